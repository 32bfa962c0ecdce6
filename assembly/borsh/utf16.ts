// Converts between UTF-8 and strings that are UTF-16 in memory.
import { Blob, cast, same, seal } from "../internal/blob";
import { alloc, reserve, setTop, sizeOf } from "../internal/heap";

/**
 * Appends the UTF-8 of `text` after its size, which makes it both a blob and a Borsh string.
 * Half a surrogate pair becomes U+FFFD, as with TextEncoder.
 */
export function putUtf8(text: string): Blob {
  let from = changetype<usize>(text);
  const end = from + sizeOf(from);
  const blob = reserve((sizeOf(from) << 1) + 4) + 4;
  let to = blob;
  for (; from < end; from += 2) {
    let point = <u32>load<u16>(from);
    const first = to;
    if (point > 0x7f) {
      if (point >> 11 == 0x1b) {
        // Ten bits from each half, and nothing else if the halves are the right ones.
        const pair = load<u32>(from) ^ 0xdc00d800;
        point = 0xfffd;
        if (!(pair & 0xfc00fc00) && from + 2 < end) {
          point = (((pair << 16) >> 6) | (pair >> 16)) + 0x10000;
          from += 2;
        }
      }
      // Each continuation byte leaves the first byte room for one bit less.
      let room: u32 = 0x40;
      let tail: u32 = 0;
      do {
        tail = (tail | (point & 0x3f) | 0x80) << 8;
        to += 1;
      } while ((point >>= 6) >= (room >>= 1));
      point |= tail | (0x100 - (room << 1));
    }
    store<u32>(first, point);
    to += 1;
  }
  setTop(to);
  return seal(blob);
}

/** Fails the call unless the bytes are valid UTF-8. */
export function fromUtf8(bytes: Blob): string {
  const end = bytes + sizeOf(bytes);
  const text = alloc(sizeOf(bytes) << 1);
  let to = text;
  let isAscii = true;
  for (let from = bytes; from < end; from += 1) {
    let point = <u32>load<u8>(from);
    if (point > 0x7f) {
      // Follows the first byte's run of ones as continuation bytes push it left.
      isAscii = false;
      let marker: u32 = 0x40;
      do point = (point << 6) | (load<u8>(++from) & 0x3f);
      while (point & (marker <<= 5));
      point &= marker - 1;
      if (point > 0xffff) {
        store<u16>(to, 0xd7c0 + (point >> 10));
        to += 2;
        point = 0xdc00 | (point & 0x3ff);
      }
    }
    store<u16>(to, point);
    to += 2;
  }
  setTop(to);
  seal(text);
  // The encoder gives only valid UTF-8, so a round trip is a whole check, and takes little code.
  if (!isAscii) assert(same(putUtf8(changetype<string>(text)), bytes), "Invalid UTF-8");
  return cast<string>(text);
}
