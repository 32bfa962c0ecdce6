// Text on its way to the page: short enough, and with nothing in it that cannot be seen.
import { printable } from "../runtime/protocol/text.js";
import { formatNumber } from "../testkit/style.js";
import type { Ref, Text } from "./api.js";

export const MAX_NAME = 100;
export const MAX_LINE = 400;
export const MAX_VALUE = 2000;

/** A line separator, which `printable` escapes, so that no contract's text can hold one. */
const MARK = "\u2028";
const MARKED = /\u2028([\w-]{43})\u2028/;

/** A terminal shows these as nothing. Here they could make one name pass for another. */
const INVISIBLE = /(?!\u200d(?=\p{Extended_Pictographic}))\p{Cf}/gu;

function visible(text: string): string {
  return printable(text).replace(INVISIBLE, (it) => `\\u{${it.codePointAt(0)!.toString(16)}}`);
}

export function clip(text: string, max = MAX_NAME): string {
  return visible(text.slice(0, max)) + (text.length > max ? "…" : "");
}

/** Stands for an account in what the testkit formats, until `toText` makes it a link. */
export function mark(address: string): string {
  return MARK + address + MARK;
}

export function toText(marked: string, refOf: (address: string) => Ref, max: number): Text {
  const text: Text = [];
  let used = 0;
  for (const [at, part] of marked.split(MARKED).entries()) {
    const isAccount = at % 2 === 1;
    if (used + part.length > max) {
      const shown = isAccount ? "" : part.slice(0, max - used);
      const size = max < MAX_VALUE ? "" : ` (cut from ${formatNumber(marked.length)} characters)`;
      return [...text, `${visible(shown)}…${size}`];
    }
    used += part.length;
    if (part) text.push(isAccount ? refOf(part) : visible(part));
  }
  return text;
}

/** A comment's line breaks are only where its source was wrapped. */
export function clipDocs(docs: string | undefined): string | undefined {
  return docs && clip(docs.replace(/\s*\n\s*/g, " "), MAX_LINE);
}
