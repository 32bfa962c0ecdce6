import { PchainError } from "../protocol/errors.js";

/** What the user asked for, or a file that they named, is wrong. Nothing was sent. */
export class UsageError extends PchainError {}

/** Runs `read`, whose errors are all the fault of what the user gave. */
export function asUsage<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof PchainError ? new UsageError(error.message, { cause: error }) : error;
  }
}
