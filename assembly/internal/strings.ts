// The longer routines behind std/mends/string.ts.
import { appendCodePoint, appendPart, appendUnit, beginText, endText } from "./text-builder";

const DOLLAR = 0x24;
const AMPERSAND = 0x26;
const APOSTROPHE = 0x27;
const BACKTICK = 0x60;
const REPLACEMENT_CHARACTER = 0xfffd;

/** The limit of `repeat` too. */
const MAX_PADDED_LENGTH = 1 << 28;

/** What `text` lacks to have this length, made of `pad`. */
export function paddingFor(text: string, length: i32, pad: string): string {
  const padding = beginText();
  if (pad.length) {
    assert(length <= MAX_PADDED_LENGTH, "Invalid length");
    for (let reached = text.length; reached < length; reached += pad.length) {
      appendPart(pad, 0, min(length - reached, pad.length));
    }
  }
  return endText(padding);
}

export function replaceIn(text: string, search: string, replacement: string, all: bool): string {
  const result = beginText();
  let copied = 0;
  // An empty search matches at every position, once.
  for (let from = 0; from <= text.length; from = copied + i32(!search.length)) {
    const start = text.indexOf(search, from);
    if (start < 0) break;
    appendPart(text, copied, start);
    copied = start + search.length;
    appendReplacement(replacement, text, start, copied);
    if (!all) break;
  }
  appendPart(text, copied, text.length);
  return endText(result);
}

/** Expands the patterns `$$`, `$&`, `` $` `` and `$'` for the match from `start` to `end`. */
function appendReplacement(replacement: string, text: string, start: i32, end: i32): void {
  for (let index = 0; index < replacement.length; index++) {
    const unit = replacement.charCodeAt(index);
    const pattern = unit == DOLLAR ? replacement.charCodeAt(++index) : 0;
    if (pattern == AMPERSAND) appendPart(text, start, end);
    else if (pattern == BACKTICK) appendPart(text, 0, start);
    else if (pattern == APOSTROPHE) appendPart(text, end, text.length);
    else {
      appendUnit(unit);
      // Before anything else, a dollar is only itself.
      if (unit == DOLLAR && pattern != DOLLAR) index--;
    }
  }
}

/** As TextDecoder, but half a surrogate pair passes, since `String.UTF8.encode` writes those. */
export function decodeLoosely(from: usize, end: usize, stopsAtZero: bool): string {
  const text = beginText();
  while (from < end) {
    let point = <i32>load<u8>(from++);
    if (stopsAtZero && !point) break;
    if (point >= 0xc2 && point <= 0xf4) {
      let missing = 1 + i32(point >= 0xe0) + i32(point >= 0xf0);
      // The second byte decides whether the form is the shortest, and the point within Unicode.
      let lowest = point == 0xe0 ? 0xa0 : point == 0xf0 ? 0x90 : 0x80;
      let highest = point == 0xf4 ? 0x8f : 0xbf;
      for (point &= 0x3f >> missing; missing && from < end; missing--, from++) {
        const byte = <i32>load<u8>(from);
        if (byte < lowest || byte > highest) break;
        point = (point << 6) | (byte & 0x3f);
        lowest = 0x80;
        highest = 0xbf;
      }
      if (missing) point = REPLACEMENT_CHARACTER;
    } else if (point > 0x7f) {
      point = REPLACEMENT_CHARACTER;
    }
    appendCodePoint(point);
  }
  return endText(text);
}
