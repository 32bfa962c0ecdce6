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

/** At most `max` characters, and no half of a mark. */
export function cutMarked(marked: string, max: number): string {
  const start = marked.slice(0, max);
  const isInMark = start.split(MARK).length % 2 === 0;
  return isInMark ? start.slice(0, start.lastIndexOf(MARK)) : start;
}

export function toText(marked: string, refOf: (address: string) => Ref, max: number): Text {
  const size = max < MAX_VALUE ? "" : ` (cut from ${formatNumber(marked.length)} characters)`;
  const shown = marked.length > max ? `${cutMarked(marked, max)}…${size}` : marked;
  return shown
    .split(MARKED)
    .map((part, at) => (at % 2 === 1 ? refOf(part) : visible(part)))
    .filter(Boolean);
}

/** A comment keeps its paragraphs and lists. Its other line breaks are where its source wrapped. */
export function clipDocs(docs: string | undefined): string | undefined {
  const lines = docs?.slice(0, MAX_VALUE).split(/\n\s*\n|\n(?=\s*- )/);
  return lines?.map((line) => clip(line.replace(/\s+/g, " ").trim(), MAX_VALUE)).join("\n");
}
