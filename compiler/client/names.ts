// Nothing from a contract enters generated source unescaped.
import { printable } from "../../runtime/protocol/text.js";

const KEYWORDS = `any arguments await bigint boolean break case catch class const continue debugger
  default delete do else enum eval export extends false finally for function if implements import in
  infer instanceof interface keyof let never new null number object package private protected public
  readonly return static string super switch symbol this throw true try typeof undefined unique
  unknown var void while with yield`.split(/\s+/);

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** Gives out identifiers that are valid, and distinct from each other and from `taken`. */
export class Scope {
  private readonly taken: Set<string>;

  constructor(taken: string[] = []) {
    this.taken = new Set([...KEYWORDS, ...taken]);
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }

  release(names: string[]): void {
    for (const name of names) this.taken.delete(name);
  }

  declare(wanted: string): string {
    let name = wanted.replace(/[^\p{ID_Continue}$]+$/u, "").replace(/[^\p{ID_Continue}$]+/gu, "_");
    if (!/^[\p{ID_Start}_$]/u.test(name)) name = `_${name}`;
    while (this.taken.has(name)) name += "_";
    this.taken.add(name);
    return name;
  }
}

/** Unquoted, `new()` in an interface would be a constructor's signature. */
export function propertyName(name: string): string {
  return IDENTIFIER.test(name) && name !== "new" ? name : JSON.stringify(name);
}

export function docComment(...paragraphs: (string | undefined)[]): string[] {
  const text = paragraphs.filter(Boolean).join("\n\n").replaceAll("*/", "*\\/");
  if (!text) return [];
  const lines = text
    // TypeScript obeys `@ts-expect-error` and the like in any comment.
    .replaceAll("@ts-", "@ts\\-")
    .split(/\r\n|[\n\r\u2028\u2029]/)
    .map((line) => printable(line.replaceAll("\t", "  ")));
  if (lines.length === 1) return [`/** ${lines[0]} */`];
  return ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"];
}

export function block(opening: string, lines: string[], closing = "}"): string[] {
  return [`${opening} {`, ...lines.map((line) => `  ${line}`), closing];
}
