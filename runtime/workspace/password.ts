import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import { UsageError } from "./usage-error.js";

const VARIABLE = "PCHAIN_AS_PASSWORD";

/** Asks each question on the terminal, and shows nothing of the answers. */
async function askHidden(...questions: string[]): Promise<string[]> {
  if (!process.stdin.isTTY) {
    throw new UsageError(`A key needs a password. Run this in a terminal, or set ${VARIABLE}.`);
  }
  const output = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({
    input: process.stdin,
    output,
    terminal: true,
    historySize: 0,
  });
  const lines = terminal[Symbol.asyncIterator]();
  try {
    const answers: string[] = [];
    for (const question of questions) {
      process.stderr.write(question);
      // Ctrl+C and Ctrl+D end the lines.
      const line = await lines.next();
      process.stderr.write("\n");
      if (line.done) throw new UsageError("No password was given.");
      answers.push(line.value);
    }
    return answers;
  } finally {
    terminal.close();
  }
}

/** `name` must be printable. */
export async function askPassword(name: string): Promise<string> {
  return process.env[VARIABLE] || (await askHidden(`Password of ${name}: `))[0]!;
}

export async function askNewPassword(name: string): Promise<string> {
  if (process.env[VARIABLE]) return process.env[VARIABLE];
  const [first, second] = await askHidden(`New password for ${name}: `, "The same again: ");
  if (first !== second) throw new UsageError("The two passwords differ. Nothing was saved.");
  if (!first) throw new UsageError("A password cannot be empty: keys are always encrypted.");
  return first;
}
