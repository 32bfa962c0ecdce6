import { LimitError, PchainError } from "../protocol/errors.js";
import { quote } from "../protocol/text.js";

/** Bounds on one transaction or view, where gas alone does not protect this process. */
export interface Limits {
  /** Time spent in contracts. Some instructions do any amount of work for a fixed price. */
  milliseconds: number;
  /** Memories and tables of all the contracts that are running. */
  memoryBytes: number;
  /** Storage writes, logs and deferred commands of contracts. */
  outputBytes: number;
  /** One contract's call stack, at 128 bytes a frame and 8 for each variable and operand. */
  stackBytes: number;
  /** Contracts calling contracts. */
  callDepth: number;
  /** Code to deploy. A block has gas for only 100,000 bytes, but the code is compiled first. */
  codeBytes: number;
  /** What a start function may spend. The network runs it for free. */
  startGas: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  milliseconds: 5_000,
  memoryBytes: 256 * 2 ** 20,
  outputBytes: 64 * 2 ** 20,
  stackBytes: 512 * 2 ** 10,
  callDepth: 128,
  codeBytes: 2 ** 20,
  startGas: 250_000_000,
};

export function resolveLimits(overrides: Partial<Limits> = {}): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries(overrides)) {
    if (!Object.hasOwn(limits, name)) {
      const known = Object.keys(limits).join(", ");
      throw new PchainError(`There is no limit ${quote(name)}. The limits are ${known}.`);
    }
    if (value === undefined) continue;
    if (typeof value !== "number" || !(value > 0)) {
      throw new PchainError(`limits.${name} must be a number above zero, got ${quote(value)}.`);
    }
    limits[name as keyof Limits] = value;
  }
  return limits;
}

/** What the host keeps for an output besides its bytes. */
const OUTPUT_OVERHEAD = 256;

let millisecondsWaited = 0;

/** Runs `wait` without counting its time against the contract that is running. */
export function offTheClock<T>(wait: () => T): T {
  const start = performance.now();
  try {
    return wait();
  } finally {
    millisecondsWaited += performance.now() - start;
  }
}

/** How much of its limits one transaction has used. */
export class Budget {
  private deadline: number | undefined;
  private memoryBytes = 0;
  private outputBytes = 0;

  constructor(readonly limits: Limits) {}

  /** The clock starts at the first check, so a short call never reads it. */
  checkClock(): void {
    const { milliseconds } = this.limits;
    const now = performance.now() - millisecondsWaited;
    if (now > (this.deadline ??= now + milliseconds)) {
      throw new LimitError("milliseconds", `The contract ran for more than ${milliseconds} ms.`);
    }
  }

  claimMemory(bytes: number): void {
    const { memoryBytes } = this.limits;
    if (this.memoryBytes + bytes > memoryBytes) {
      throw new LimitError(
        "memoryBytes",
        `The contract needs over ${memoryBytes} bytes of memory.`,
      );
    }
    this.memoryBytes += bytes;
  }

  releaseMemory(bytes: number): void {
    this.memoryBytes -= bytes;
  }

  claimOutput(bytes: number): void {
    const { outputBytes } = this.limits;
    if ((this.outputBytes += bytes + OUTPUT_OVERHEAD) > outputBytes) {
      throw new LimitError("outputBytes", `The contract put out over ${outputBytes} bytes.`);
    }
  }
}
