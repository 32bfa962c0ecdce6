import { sizeOf } from "pchain-as/assembly/internal/heap";

export class String {
  /**
   * The original asks for the length, which a build with UTF-8 does not know. It must keep its name,
   * by which AssemblyScript sees that a string is not null after `if (!text) return`.
   */
  static __not(text: string | null): bool {
    return !changetype<usize>(text) || !sizeOf(changetype<usize>(text));
  }
}
