// The start and end of a call. The generated entry point only names the methods in between.
import { decode } from "../borsh/read";
import { encode } from "../borsh/write";
import * as env from "../env";
import { Blob, OUT, reply, same } from "./blob";
import { sizeOf } from "./heap";
import { methodTable } from "./intrinsics";

/** The end of the last argument that was read. */
let argumentsRead: usize = 0;

/**
 * Finds the called method and fetches its arguments. The table has an entry per method: its name
 * as a blob, and its number of parameters in a byte. An empty name ends it.
 */
export function selectMethod(): i32 {
  env.method(OUT);
  const name = reply();
  let index = -1;
  let next = methodTable();
  let entry: Blob;
  do {
    index += 1;
    entry = next + 4;
    const size = sizeOf(entry);
    assert(size, `Unknown method "${String.UTF8.decodeUnsafe(name, sizeOf(name))}"`);
    next = entry + size + 1;
  } while (!same(entry, name));

  env.arguments_(OUT);
  const list = reply();
  argumentsRead = list + 4;
  // When the arguments are None, this reads the zeros that follow the empty blob.
  const given = load<u32>(list);
  const expected = <u32>load<u8>(next - 1);
  assert(given == expected, `Wrong number of arguments: expected ${expected}, got ${given}`);
  return index;
}

/** Each argument follows its size, which makes it a blob where it lies. */
function nextBlob(): Blob {
  const blob = argumentsRead + 4;
  argumentsRead = blob + sizeOf(blob);
  return blob;
}

export function nextArgument<T>(): T {
  return decode<T>(nextBlob());
}

export function returnValue<T>(value: T): void {
  const bytes = encode<T>(value);
  env.return_value(bytes, sizeOf(bytes));
}
