// An event is written straight into the form that the host takes: the topic and then the value,
// each after its size. The compiler gives each @event class an `__emit` that calls these in order.
import { beginOutput, endOutput, outputSize, patchSize, putByte, putU32 } from "./borsh/output";
import { encodeUtf8 } from "./borsh/text";
import { putUtf8 } from "./borsh/utf16";
import { write } from "./borsh/write";
import * as env from "./env";
import { appendBlob } from "./internal/blob";
import { blobOf } from "./internal/bytes-like";
import { setSize, setTop, sizeOf, top } from "./internal/heap";
import { holdsUtf8, Kind, kindOf, requireEvent } from "./internal/intrinsics";

/**
 * Logs an object of an `@event` class, and lists the class in the contract's ABI.
 *
 * @example emit(new Minted(to, amount));
 */
export function emit<T>(event: T): void {
  // @ts-expect-error: an @event class has the method
  if (requireEvent<T>()) event.__emit();
}

export function beginNamedTopic(name: Utf8Text): void {
  beginOutput();
  appendBlob(blobOf(name));
}

export function beginTaggedTopic(tag: i32): void {
  beginOutput();
  putByte(tag);
}

export function putInTopic<T>(value: T): void {
  if (kindOf<T>() == Kind.String) putBareText(changetype<string>(value));
  else write<T>(value);
}

function putBareText(text: string): void {
  if (holdsUtf8()) return appendBlob(encodeUtf8(text));
  const bytes = putUtf8(text);
  memory.copy(bytes - 4, bytes, sizeOf(bytes));
  setTop(top - 4);
  store<u32>(top, 0);
}

/** Gives where the value starts. It is an offset, since writing a Map moves the output. */
export function beginValue(): usize {
  putU32(0);
  return outputSize();
}

export function sendEvent(valueStart: usize): void {
  patchSize(valueStart);
  const topic = endOutput();
  // The output's own header serves as the topic's size.
  setSize(topic, valueStart - 4);
  env._log(topic - 4, top - (topic - 4));
}
