// Unicode's default case conversion, which depends on no language.
import * as tables from "./case-tables";
import { findRun, RUN_BYTES, valueIn } from "./runs";
import { appendCodePoint, appendUnit, beginText, endText } from "./text-builder";

const CAPITAL_SIGMA = 0x3a3;
const FINAL_SIGMA = 0x3c2;
/** The one letter whose lower case is longer: an i and a combining dot. */
const DOTTED_CAPITAL_I = 0x130;
const COMBINING_DOT = 0x307;

export function lowerCase(text: string): string {
  const result = beginText();
  for (let index = 0; index < text.length; index++) {
    const point = text.codePointAt(index);
    if (point < 0x80) {
      appendUnit(<u32>point - 0x41 < 26 ? point + 0x20 : point);
    } else if (
      point == CAPITAL_SIGMA &&
      meetsLetter(text, index, -1) &&
      !meetsLetter(text, index, 1)
    ) {
      appendUnit(FINAL_SIGMA);
    } else {
      appendCodePoint(shifted(point, tables.lowerShifts()));
      if (point == DOTTED_CAPITAL_I) appendUnit(COMBINING_DOT);
      if (point > 0xffff) index++;
    }
  }
  return endText(result);
}

export function upperCase(text: string): string {
  const result = beginText();
  for (let index = 0; index < text.length; index++) {
    const point = text.codePointAt(index);
    if (point < 0x80) {
      appendUnit(<u32>point - 0x61 < 26 ? point - 0x20 : point);
    } else {
      appendCodePoint(shifted(point, tables.upperShifts()));
      if (appendFrom(tables.upperSeconds(), point)) appendFrom(tables.upperThirds(), point);
      if (point > 0xffff) index++;
    }
  }
  return endText(result);
}

function appendFrom(table: usize, point: i32): bool {
  const unit = valueIn(table, point);
  if (unit) appendUnit(unit);
  return unit != 0;
}

/** No letter leaves its plane, so 16 bits hold any distance. */
function shifted(point: i32, shifts: usize): i32 {
  return (point & ~0xffff) | ((point + valueIn(shifts, point)) & 0xffff);
}

/** Whether a letter that has case is next in this direction, past accents and the like. */
function meetsLetter(text: string, index: i32, step: i32): bool {
  let point: i32;
  do {
    index += step;
    // Both halves of a pair stand for the whole.
    const pair = text.codePointAt(index - 1);
    point = pair > 0xffff ? pair : text.codePointAt(index);
  } while (findRun(tables.caseIgnorable(), RUN_BYTES, point));
  return findRun(tables.cased(), RUN_BYTES, point) != 0;
}
