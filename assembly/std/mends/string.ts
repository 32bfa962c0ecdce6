import { clampIndex } from "pchain-as/assembly/internal/items";
import { lowerCase, upperCase } from "pchain-as/assembly/internal/letter-case";
import { decodeLoosely, paddingFor, replaceIn } from "pchain-as/assembly/internal/strings";
import { appendUnit, beginText, endText } from "pchain-as/assembly/internal/text-builder";

export class String {
  /** The original drops a second unit that is 0. */
  static fromCharCode(first: i32, second: i32 = -1): string {
    const text = beginText();
    appendUnit(first);
    if (second != -1) appendUnit(second);
    return endText(text);
  }

  /** The originals of these two ignore `start` if the search is empty. */
  indexOf(search: string, start: i32 = 0): i32 {
    const last = this.length - search.length;
    for (let index = min(max(start, 0), this.length); index <= last; index++) {
      if (!compareImpl(this, index, search, 0, search.length)) return index;
    }
    return -1;
  }

  lastIndexOf(search: string, start: i32 = i32.MAX_VALUE): i32 {
    for (let index = min(max(start, 0), this.length - search.length); index >= 0; index--) {
      if (!compareImpl(this, index, search, 0, search.length)) return index;
    }
    return -1;
  }

  /** The original overflows on a far start, and reads outside the string. */
  substr(start: i32, length: i32 = i32.MAX_VALUE): string {
    start = clampIndex(start, this.length);
    return this.slice(start, start + min(max(length, 0), this.length - start));
  }

  /** The original stops half way through the spaces at the start. */
  trim(): string {
    let start = 0;
    let end = this.length;
    while (isSpace(this.charCodeAt(start))) start++;
    while (isSpace(this.charCodeAt(end - 1))) end--;
    return this.slice(start, end);
  }

  /** The originals of these two take a negative length for a huge one. */
  padStart(length: i32, pad: string = " "): string {
    return paddingFor(this, length, pad) + this;
  }

  padEnd(length: i32, pad: string = " "): string {
    return this + paddingFor(this, length, pad);
  }

  /** The original has no `$` patterns. */
  replace(search: string, replacement: string): string {
    return replaceIn(this, search, replacement, false);
  }

  /** The original also writes past its result. */
  replaceAll(search: string, replacement: string): string {
    return replaceIn(this, search, replacement, true);
  }

  /** The originals of these two misplace the final sigma, lack newer letters, and are far larger. */
  toLowerCase(): string {
    return lowerCase(this);
  }

  toUpperCase(): string {
    return upperCase(this);
  }
}

export namespace String {
  export namespace UTF8 {
    /** The original makes up characters from invalid bytes, such as "/" from C0 AF. */
    export function decodeUnsafe(start: usize, size: usize, nullTerminated: bool = false): string {
      return decodeLoosely(start, start + size, nullTerminated);
    }
  }
}
