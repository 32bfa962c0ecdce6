// Puts many programs into one contract, since much of a build's cost does not depend on its size.
import { join } from "node:path";
import { project } from "../support/contracts.js";
import { buildWatched } from "./builder.js";
import { indent, render } from "./code.js";
import { FIELDS } from "./oracle/storage.js";

const PRELUDE = `
import { callContract, FastMap, i128, IterableMap, Option, serialize } from "pchain-as/assembly";
import { transaction, u128, u256, Vector, wrapping } from "pchain-as/assembly";

const seen: string[] = [];

function see<T>(value: T): T {
  seen.push(\`\${value}\`);
  return value;
}

function reenter(method: string, n: i32): i32 {
  const theirs = callContract<string[]>(transaction.currentAccount(), method, [serialize(n)]);
  for (const text of theirs) seen.push(text);
  return n;
}

function given<T>(value: T): T {
  return value;
}

function filled<List, Item>(items: Item[]): List {
  const list = instantiate<List>(items.length);
  for (let i = 0; i < items.length; i++) list[i] = items[i];
  return list;
}

class Cell {
  constructor(public value: i32, public byte: u8, public next: Cell | null) {}
}

@borsh
class Account {
  balance: u64 = 0;
  level: i16 = 0;
}

function newAccount(balance: u64, level: i16): Account {
  const account = new Account();
  account.balance = balance;
  account.level = level;
  return account;
}
`;

const FIELD_LINES = Object.entries(FIELDS).map(
  ([name, { type, source }]) => `${name}: ${type} = ${source};\n`,
);

/** A program's own text, to show. */
export const sourceOf = ({ declarations, methods, edits }, met = []) =>
  indent(render([declarations, methods], "contract", edits, met));

/** The source, and the program that each of its lines belongs to. */
function assemble(programs) {
  const fixed = (text) => text.split("\n").map((line) => ({ line }));
  const part = (name) =>
    programs.flatMap((program, number) =>
      indent(render(program[name], "contract", program.edits))
        .split("\n")
        .map((line) => ({ line: line.replaceAll(/_N\b/g, `_${number}`), program })),
    );
  const lines = [
    ...fixed(PRELUDE),
    ...part("declarations"),
    ...fixed(`@contract\nexport class Programs {\n${FIELD_LINES.join("")}`),
    ...part("methods"),
    ...fixed("}"),
  ];
  return {
    source: lines.map(({ line }) => line).join("\n"),
    owners: lines.map((one) => one.program),
  };
}

/**
 * Gives `contracts`, each with its `artifacts` and `programs`, and `refusals`, which maps the
 * programs that do not build to the reason.
 */
export function build(programs, result = { contracts: [], refusals: new Map() }) {
  if (programs.length === 0) return result;
  const { source, owners } = assemble(programs);
  try {
    const artifacts = buildWatched(join(project(source), "index.ts"));
    result.contracts.push({ artifacts, programs });
    return result;
  } catch (error) {
    for (const { line, column, message, excerpt, file } of error.diagnostics ?? []) {
      const owner = file.endsWith("index.ts") && owners[line - 1];
      const reason = `${message}\n${excerpt}\n${"^".padStart(column)}`;
      if (owner && !result.refusals.has(owner)) result.refusals.set(owner, reason);
    }
    const rest = programs.filter((program) => !result.refusals.has(program));
    if (rest.length < programs.length) return build(rest, result);
    if (programs.length === 1) {
      result.refusals.set(programs[0], error.diagnostics ? error.message : error.stack);
      return result;
    }
    // No line says whose fault it is.
    const half = programs.length >> 1;
    build(programs.slice(0, half), result);
    return build(programs.slice(half), result);
  }
}
