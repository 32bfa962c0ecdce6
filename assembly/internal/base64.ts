// RFC 4648. The standard alphabet goes with padding, and the URL alphabet without.
import { beginOutput, endOutput, putByte } from "../borsh/output";
import { Blob, cast } from "./blob";
import { sizeOf } from "./heap";
import { appendAscii } from "./text-builder";

const PADDING = 0x3d;

/** Arithmetic is smaller than a table. */
function characterOf(digit: u32, url: bool): u32 {
  if (digit < 26) return digit + 0x41;
  if (digit < 52) return digit + 0x61 - 26;
  if (digit < 62) return digit + 0x30 - 52;
  if (digit == 62) return url ? 0x2d : 0x2b;
  return url ? 0x5f : 0x2f;
}

function digitOf(character: u32, url: bool): u32 {
  if (character - 0x41 < 26) return character - 0x41;
  if (character - 0x61 < 26) return character - 0x61 + 26;
  if (character - 0x30 < 10) return character - 0x30 + 52;
  if (character == characterOf(62, url)) return 62;
  assert(character == characterOf(63, url), "Invalid base64: unexpected character");
  return 63;
}

export function encodeBase64(bytes: Blob, url: bool): string {
  const bits = sizeOf(bytes) << 3;
  beginOutput();
  let bit: usize = 0;
  for (; bit < bits; bit += 6) {
    const at = bytes + (bit >> 3);
    const pair = ((<u32>load<u8>(at)) << 8) | (bit + 6 < bits ? load<u8>(at, 1) : 0);
    appendAscii(characterOf((pair >> (10 - <u32>(bit & 7))) & 63, url));
  }
  for (; !url && bit & 7; bit += 6) appendAscii(PADDING);
  return cast<string>(endOutput());
}

/** Only the text that {@link encodeBase64} would give is accepted. */
export function decodeBase64(text: string, url: bool): Blob {
  let length = text.length;
  if (!url) {
    assert(length % 4 == 0, "Invalid base64: the length is not a multiple of four");
    if (text.charCodeAt(length - 1) == PADDING) length--;
    if (text.charCodeAt(length - 1) == PADDING) length--;
  }
  let pending: u32 = 0;
  let bits: u32 = 0;
  beginOutput();
  for (let index = 0; index < length; index++) {
    pending = (pending << 6) | digitOf(text.charCodeAt(index), url);
    if ((bits += 6) >= 8) putByte(pending >> (bits -= 8));
  }
  assert(bits < 6 && !(pending & ((1 << bits) - 1)), "Invalid base64: bits are left over");
  return endOutput();
}
