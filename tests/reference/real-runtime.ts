import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect } from "vitest";
import type { Protocol } from "../../runtime/protocol/transaction.js";
import { CRATE } from "./build-runner.js";
import type { Exchange } from "./session.js";

const run = promisify(execFile);

/** V2 is not published as a crate, so it is compared only if a runner for it is given. */
export const PROTOCOLS: Protocol[] = process.env.PCHAIN_REFERENCE_V2 ? ["v1", "v2"] : ["v1"];

export const SEED = Number(process.env.PCHAIN_REFERENCE_SEED ?? 2);

export async function askRealRuntime(protocol: Protocol, requests: string[]): Promise<string[]> {
  const target = process.env.CARGO_TARGET_DIR ?? join(CRATE, "target");
  const program =
    protocol === "v1"
      ? join(target, "release", "pchain-reference")
      : process.env.PCHAIN_REFERENCE_V2!;
  const env = { ...process.env, RUST_BACKTRACE: "0" };
  const running = run(program, { env, maxBuffer: 2 ** 30 });
  running.child.stdin!.end(requests.map((request) => `${request}\n`).join(""));
  return (await running).stdout.split(/\r?\n/).slice(0, -1);
}

/** Returns the real runtime's answers, having checked that they are ours. */
export async function compare(protocol: Protocol, exchanges: Exchange[]): Promise<string[]> {
  const answers = await askRealRuntime(
    protocol,
    exchanges.map(({ request }) => request),
  );
  expect(answers).toHaveLength(exchanges.length);
  exchanges.forEach(({ answer, summary, request }, index) => {
    if (answer === answers[index]) return;
    expect(answer, `Step ${index} (${summary}): ${request.slice(0, 2000)}`).toBe(answers[index]);
  });
  return answers;
}
