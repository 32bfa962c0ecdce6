import { holdsUtf8 } from "./intrinsics";

/**
 * Expands the contract's static data when it starts, which the network does not charge for.
 * A token from 0 to 127 is that ASCII character, as a string holds it. A negative one copies that
 * many bytes from the 16-bit address after it.
 */
export function unpack(to: usize, token: usize, end: usize): void {
  do {
    const value = <i32>load<i8>(token);
    if (value < 0) {
      memory.copy(to, load<u16>(token, 1), -value);
      to -= value;
      token += 2;
    } else {
      store<u8>(to, value);
      to += holdsUtf8() ? 1 : 2;
    }
  } while (++token < end);
}
