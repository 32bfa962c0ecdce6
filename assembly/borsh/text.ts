// Strings are UTF-16 in memory and UTF-8 everywhere else.
import { cast } from "../internal/blob";
import { alloc, reserve, setSize, setTop, sizeOf } from "../internal/heap";

/** Appends `text` to the output. Half a surrogate pair becomes U+FFFD, as with TextEncoder. */
export function putUtf8(text: string): void {
  let from = changetype<usize>(text);
  const end = from + sizeOf(from);
  let to = reserve(sizeOf(from) << 1);
  while (from < end) {
    let point = <u32>load<u16>(from);
    from += 2;
    if (point < 0x80) {
      store<u8>(to++, point);
      continue;
    }
    if (point >> 11 == 0x1b) {
      const low = from < end ? <u32>load<u16>(from) : 0;
      if (point < 0xdc00 && low >> 10 == 0x37) {
        point = (point << 10) + low - ((0xd800 << 10) + 0xdc00 - 0x10000);
        from += 2;
      } else {
        point = 0xfffd;
      }
    }
    let continuations = 1 + u32(point > 0x7ff) + u32(point > 0xffff);
    store<u8>(to++, (-0x80 >> continuations) | (point >> (6 * continuations)));
    do store<u8>(to++, 0x80 | ((point >> (6 * --continuations)) & 0x3f));
    while (continuations);
  }
  setTop(to);
}

/** Fails the call unless the bytes are valid UTF-8, by the same rules as Rust's `str`. */
export function decodeUtf8(from: usize, size: usize): string {
  const end = from + size;
  const text = alloc(size << 1);
  let to = text;
  while (from < end) {
    let point = <u32>load<u8>(from++);
    if (point > 0x7f) {
      assert(point - 0xc2 <= 0xf4 - 0xc2, "Invalid UTF-8");
      // Follows the lead byte's run of ones as continuation bytes push it left.
      let marker: u32 = 0x40;
      do {
        assert(from < end, "Invalid UTF-8");
        const bits = (<u32>load<u8>(from++)) ^ 0x80;
        assert(bits < 0x40, "Invalid UTF-8");
        point = (point << 6) | bits;
      } while (point & (marker <<= 5));
      point &= marker - 1;
      const isShortest = point >= marker >> 5;
      assert(isShortest && point <= 0x10ffff && point >> 11 != 0x1b, "Invalid UTF-8");
      if (point > 0xffff) {
        store<u16>(to, 0xd7c0 + (point >> 10));
        to += 2;
        point = 0xdc00 | (point & 0x3ff);
      }
    }
    store<u16>(to, point);
    to += 2;
  }
  setSize(text, to - text);
  return cast<string>(text);
}
