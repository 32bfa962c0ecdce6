import { appendUnit, beginText, endText } from "pchain-as/assembly/internal/text-builder";

/**
 * `unsafe` has a flag for each character from "!" to "~". The original reads past a text that ends
 * in half a surrogate pair.
 */
export function encode(source: usize, _length: usize, unsafe: usize): usize {
  const utf8 = String.UTF8.encode(changetype<string>(source), false, String.UTF8.ErrorMode.ERROR);
  const text = beginText();
  for (let index = 0; index < utf8.byteLength; index++) {
    const byte = <i32>load<u8>(changetype<usize>(utf8) + index);
    if (byte >= 0x21 && byte <= 0x7e && !load<bool>(unsafe + byte - 0x21)) {
      appendUnit(byte);
      continue;
    }
    appendUnit(CharCode.PERCENT);
    for (let shift = 4; shift >= 0; shift -= 4) {
      const digit = (byte >> shift) & 15;
      appendUnit(digit + (digit < 10 ? CharCode._0 : CharCode.A - 10));
    }
  }
  return changetype<usize>(endText(text));
}
