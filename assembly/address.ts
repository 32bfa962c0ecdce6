import { ByteValue, fixedFrom } from "./fixed-bytes";
import { decodeBase64 } from "./internal/base64";
import { cast } from "./internal/blob";
import { alloc, sizeOf } from "./internal/heap";

/** An account's 32 bytes. Addresses never change, and `==` compares their bytes. */
@final
export class Address extends ByteValue<Address> {
  /** The address of 32 zeros. */
  constructor() {
    super();
    return cast<Address>(alloc(32));
  }

  /** Fails the call unless there are exactly 32 bytes. */
  static fromBytes(bytes: Uint8Array): Address {
    return fixedFrom<Address>(bytes.dataStart, bytes.length);
  }

  /** Reads base64url. A literal is checked and decoded by the build, and costs nothing. */
  static fromString(text: string): Address {
    const bytes = decodeBase64(text, true);
    return fixedFrom<Address>(bytes, sizeOf(bytes));
  }
}
