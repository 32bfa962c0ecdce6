// JSON whose integers are exact. `JSON.parse` rounds above 2^53, and amounts go far beyond that.
// lossless-json would lose a refusal: it merges a repeated name when the values are equal, so that
// a Map argument that lists one payment twice would make it once. It also has no limit on depth.
import { PchainError } from "../protocol/errors.js";
import { printable, quote } from "../protocol/text.js";
import { readTextFile } from "./text-file.js";

const MAX_DEPTH = 128;
const MAX_DIGITS = 100;

const SPACE = /[ \t\r\n]*/y;
const NUMBER = /-?(?:0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y;
const WORD = /true|false|null/y;

type ToInteger = (digits: string) => bigint | number;

class JsonParser {
  private offset = 0;

  constructor(
    private readonly text: string,
    private readonly source: string,
    private readonly toInteger: ToInteger,
  ) {}

  document(): unknown {
    const value = this.value(0);
    if (this.peek() !== undefined) this.expected("the end");
    return value;
  }

  private value(depth: number): unknown {
    if (depth > MAX_DEPTH) this.fail(`it nests deeper than ${MAX_DEPTH} levels`);
    if (this.peek() === '"') return this.string();
    if (this.take("[")) return this.list("]", () => this.value(depth + 1));
    if (this.take("{")) return this.object(depth);
    const word = this.match(WORD);
    return word ? JSON.parse(word[0]) : this.number();
  }

  private number(): bigint | number {
    const [literal, fraction, exponent] = this.match(NUMBER) ?? this.expected("a value");
    if (literal.length > MAX_DIGITS) this.fail(`a number has over ${MAX_DIGITS} digits`);
    if (!fraction && !exponent) return this.toInteger(literal);
    // It could pass for an integer after being rounded.
    if (Number.isInteger(Number(literal))) this.fail(`write ${literal} in plain digits`);
    return Number(literal);
  }

  private string(): string {
    const { text } = this;
    if (this.peek() !== '"') this.expected("a name in double quotes");
    let end = this.offset + 1;
    while (end < text.length && text[end] !== '"') end += text[end] === "\\" ? 2 : 1;
    try {
      const value = JSON.parse(text.slice(this.offset, end + 1)) as string;
      this.offset = end + 1;
      return value;
    } catch {
      return this.fail("a string is not closed, or holds a line break or an unknown \\ escape");
    }
  }

  private object(depth: number): Record<string, unknown> {
    const names = new Set<string>();
    const entries = this.list("}", () => {
      const name = this.string();
      if (names.has(name)) this.fail(`${quote(name)} is given twice`);
      names.add(name);
      if (!this.take(":")) this.expected('":"');
      return [name, this.value(depth + 1)] as const;
    });
    return Object.fromEntries(entries);
  }

  private list<T>(close: string, item: () => T): T[] {
    const items: T[] = [];
    if (this.take(close)) return items;
    do {
      if (this.peek() === close) this.fail(`a comma may not come before "${close}"`);
      items.push(item());
    } while (this.take(","));
    return this.take(close) ? items : this.expected(`"," or "${close}"`);
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.text);
    if (match) this.offset = pattern.lastIndex;
    return match;
  }

  private peek(): string | undefined {
    this.match(SPACE);
    return this.text[this.offset];
  }

  private take(character: string): boolean {
    const isNext = this.peek() === character;
    if (isNext) this.offset++;
    return isNext;
  }

  private expected(what: string): never {
    // One character and no more, since the text may be a key file.
    const next = this.peek();
    if (next === "/") this.fail("it may hold no comments");
    return this.fail(`expected ${what}, found ${next === undefined ? "the end" : quote(next)}`);
  }

  private fail(problem: string): never {
    const lines = this.text.slice(0, this.offset).split("\n");
    const place = `line ${lines.length}, column ${lines.at(-1)!.length + 1}`;
    throw new PchainError(`${printable(this.source)} is not valid JSON at ${place}: ${problem}.`);
  }
}

/** Integers become bigints unless `toInteger` says otherwise. `source` names the text in errors. */
export function parseJson(text: string, source: string, toInteger: ToInteger = BigInt): unknown {
  return new JsonParser(text, source, toInteger).document();
}

/** Reads a JSON file through `interpret`, whose errors are given the file's name. */
export function readJsonFile<T>(
  path: string,
  interpret: (json: unknown) => T,
  toInteger?: ToInteger,
): T {
  const json = parseJson(readTextFile(path), path, toInteger);
  try {
    return interpret(json);
  } catch (error) {
    if (error instanceof PchainError) error.message = `${printable(path)}: ${error.message}`;
    throw error;
  }
}

/** Indented JSON with bigints as bare numbers, which is how pchain_client writes it. */
export function formatJson(value: unknown, indent = ""): string {
  if (typeof value === "bigint") return value.toString();
  if (typeof value !== "object" || value === null) return printable(JSON.stringify(value ?? null));
  const inner = `${indent}  `;
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  const items = Array.isArray(value)
    ? value.map((item) => formatJson(item, inner))
    : Object.entries(value)
        .filter(([, item]) => item !== undefined)
        .map(([name, item]) => `${formatJson(name)}: ${formatJson(item, inner)}`);
  if (items.length === 0) return `${open}${close}`;
  return `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
}
