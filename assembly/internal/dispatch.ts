// The start and end of a call. The generated entry point only names the methods in between.
import { openInput, position, takeU32 } from "../borsh/input";
import { read } from "../borsh/read";
import { encode } from "../borsh/write";
import * as env from "../env";
import { Blob, OUT, reply } from "./blob";
import { sizeOf } from "./heap";
import { methodTable, requireBorsh } from "./intrinsics";

/**
 * Finds the called method and opens its arguments. The table has an entry per method: the size of
 * its name, the name in UTF-8 and its number of parameters. A zero ends it.
 */
export function selectMethod(): i32 {
  let table = methodTable();
  const size = <usize>env.method(OUT);
  const name = reply();
  let index = 0;
  while (true) {
    const entrySize = <usize>load<u8>(table++);
    assert(entrySize, `Unknown method "${String.UTF8.decodeUnsafe(name, size)}"`);
    if (entrySize == size) {
      let matched: usize = 0;
      while (load<u8>(table + matched) == load<u8>(name + matched)) {
        if (++matched == size) {
          openArguments(load<u8>(table + size));
          return index;
        }
      }
    }
    table += entrySize + 1;
    index++;
  }
}

function openArguments(expected: u32): void {
  env.arguments_(OUT);
  const list = reply();
  // When the arguments are None, this reads the zeros that follow the empty blob.
  const given = load<u32>(list);
  assert(given == expected, `Wrong number of arguments: expected ${expected}, got ${given}`);
  openInput(list + 4, list + sizeOf(list));
}

export function nextArgument<T>(): T {
  requireBorsh<T>();
  const end = takeU32() + position;
  const value = read<T>();
  assert(position == end, "Malformed argument: its size does not match its type");
  return value;
}

export function returnValue<T>(value: T): void {
  const bytes: Blob = encode<T>(value);
  env.return_value(bytes, sizeOf(bytes));
}
