// examples/my-little-pony without the SDK, for plain `asc` to build.
import { _log, call_arguments, get, method, return_value, set } from "./env";

const OUT = memory.data(4);
let cursor: usize = 0;

export function alloc(size: u32): usize {
  return heap.alloc(size);
}

function encode(text: string): Uint8Array {
  const utf8 = Uint8Array.wrap(String.UTF8.encode(text));
  const bytes = new Uint8Array(4 + utf8.length);
  store<u32>(bytes.dataStart, utf8.length);
  bytes.set(utf8, 4);
  return bytes;
}

function decode(at: usize): string {
  return String.UTF8.decodeUnsafe(at + 4, load<u32>(at));
}

function read(key: StaticArray<u8>): usize {
  return get(changetype<usize>(key), key.length, OUT) < 0 ? 0 : load<usize>(OUT);
}

function readText(key: StaticArray<u8>): string {
  const at = read(key);
  return at ? decode(at) : "";
}

function readAge(): u32 {
  const at = read([1]);
  return at ? load<u32>(at) : 0;
}

function writeText(key: StaticArray<u8>, text: string): void {
  const bytes = encode(text);
  set(changetype<usize>(key), key.length, bytes.dataStart, bytes.length);
}

function writeAge(age: u32): void {
  const key: StaticArray<u8> = [1];
  store<u32>(OUT, age);
  set(changetype<usize>(key), key.length, OUT, 4);
}

function nextArgument(): usize {
  const start = cursor + 4;
  cursor = start + load<u32>(cursor);
  return start;
}

function changePony(): void {
  call_arguments(OUT);
  cursor = load<usize>(OUT) + 4;
  const name = decode(nextArgument());
  writeText([0], name);
  writeAge(load<u32>(nextArgument()));
  writeText([2, 0], decode(nextArgument()));
  const description = decode(nextArgument());
  writeText([2, 1], description);

  const topic = encode("update_gender");
  const value = encode(`update name:${name} description: ${description}`);
  const log = new Uint8Array(topic.length + value.length);
  log.set(topic);
  log.set(value, topic.length);
  _log(log.dataStart, log.length);
}

export function entrypoint(): void {
  const length = method(OUT);
  const name = String.UTF8.decodeUnsafe(load<usize>(OUT), length);
  if (name == "grow_up") writeAge(readAge() + 1);
  else if (name == "change_pony") changePony();
  else if (name == "self_introduction") {
    const bytes = encode(
      `Hi, I am ${readText([0])}. Age of ${readAge()}. I am ${readText([2, 0])} that means ${readText([2, 1])}.`,
    );
    return_value(bytes.dataStart, bytes.length);
  } else unreachable();
}
