// What `throw`, `assert` and `console.log` call in the debug build. The release build has neither.
import * as debug from "./debug";
import { sizeOf } from "./heap";

export function reportFailure(message: string | null): void {
  const text = changetype<usize>(message);
  debug.fail(text, text ? sizeOf(text) : 0);
}

export function messageOr(message: string | null, name: string): string {
  return message && message.length ? message : name;
}

export function reportText(message: string): void {
  const text = changetype<usize>(message);
  debug.print(text, sizeOf(text));
}
