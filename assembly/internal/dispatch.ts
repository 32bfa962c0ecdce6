// The start and end of a call. The generated entry point only names the methods in between.
import { decode } from "../borsh/read";
import { encode } from "../borsh/write";
import * as env from "../env";
import { Blob, OUT, reply, same } from "./blob";
import { sizeOf } from "./heap";
import { methodCount, methodTable } from "./intrinsics";

/** The end of the last blob that was read from the method table, or from the arguments. */
let position: usize = 0;

/**
 * Finds the called method and fetches its arguments. The table has a byte for each method, which is
 * its number of parameters, and then the name of each as a blob.
 */
export function selectMethod(): i32 {
  env.method(OUT);
  const name = reply();
  position = methodTable() + methodCount();
  let index: u32 = 0;
  while (!same(nextBlob(), name)) {
    assert(
      ++index < methodCount(),
      `Unknown method "${String.UTF8.decodeUnsafe(name, sizeOf(name))}"`,
    );
  }

  env.arguments_(OUT);
  const list = reply();
  position = list + 4;
  // When the arguments are None, this reads the zeros that follow the empty blob.
  const given = load<u32>(list);
  const expected = <u32>load<u8>(index, methodTable());
  assert(given == expected, `Wrong number of arguments: expected ${expected}, got ${given}`);
  return index;
}

/** Each name or argument follows its size, which makes it a blob where it lies. */
function nextBlob(): Blob {
  const blob = position + 4;
  position = blob + sizeOf(blob);
  return blob;
}

export function nextArgument<T>(): T {
  return decode<T>(nextBlob());
}

export function returnValue<T>(value: T): void {
  const bytes = encode<T>(value);
  env.return_value(bytes, sizeOf(bytes));
}
