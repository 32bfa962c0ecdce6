/** What makes a contract's call fail. */
export class Failure extends Error {}

/** The program does so much that it could run out of gas, so it has to be changed. */
export class TooCostly extends Error {}

export function assert(condition, reason = "assert") {
  if (!condition) throw new Failure(reason);
}

/** `value!`, and `unwrap()`. */
export function present(value) {
  assert(value !== null && value !== undefined, "no value");
  return value;
}

/** Keeps strings and arrays from doubling in a loop. */
export function bounded(value) {
  if (value.length > 200) throw new TooCostly();
  return value;
}
