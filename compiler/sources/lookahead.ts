// Looks at the source ahead of the parser, without moving it or reporting anything.
import type { Tokenizer } from "assemblyscript";

const BLANK = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;
/** A string, or any one character. */
const PIECE = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\[^]|[^`\\])*`|[^]/y;
const ENDS_WITH_LINE = /[ \t\r]*(\/\/.*\r?)?\n(?!\s*(else|catch|finally)\b)/y;

function endOf(pattern: RegExp, text: string, start: number): number | undefined {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/** Where the first token from `position` on starts. */
export function tokenStart(text: string, position: number): number {
  return endOf(BLANK, text, position)!;
}

/** If the next tokens match the sticky pattern, where they end. */
export function sees(
  { source, pos }: Tokenizer,
  pattern: RegExp,
  position = pos,
): number | undefined {
  return endOf(pattern, source.text, tokenStart(source.text, position));
}

export function moveTo(tokens: Tokenizer, position: number): void {
  tokens.pos = position;
  tokens.clearNextToken();
}

/** Each piece of the text from `position` on, with the number of brackets that are open after it. */
function* pieces(text: string, position: number): Generator<[string, number, number]> {
  const open: string[] = [];
  for (let start; (start = tokenStart(text, position)) < text.length;) {
    position = endOf(PIECE, text, start)!;
    const piece = text[start]!;
    if ("([{".includes(piece)) open.push(piece);
    // A brace also ends the other brackets that were left open in it.
    while (piece === "}" && open.length > 0 && open.at(-1) !== "{") open.pop();
    const isStray = ")]}".includes(piece) && !open.pop();
    yield [piece, position, isStray ? -1 : open.length];
  }
}

/** Where the bracket that comes next is closed. */
export function bracketEnd({ source: { text }, pos }: Tokenizer): number {
  for (const [, end, depth] of pieces(text, pos)) if (depth === 0) return end;
  return text.length;
}

/** Where a statement or a member that does not parse probably ends. */
export function statementEnd(text: string, start: number): number {
  for (const [piece, end, depth] of pieces(text, start)) {
    // This closes the block around the statement, unless it is all there is.
    if (depth < 0 && piece === "}") return end - 1 > tokenStart(text, start) ? end - 1 : end;
    if (depth > 0) continue;
    if (piece === ";") return end;
    if (piece === "}" && endOf(ENDS_WITH_LINE, text, end)) return end;
  }
  return text.length;
}

/** Where each item starts of the list whose bracket comes next. */
export function itemStarts({ source: { text }, pos }: Tokenizer): number[] {
  const starts: number[] = [];
  for (const [piece, end, depth] of pieces(text, pos)) {
    if (depth === 0) break;
    if (starts.length === 0 || (depth === 1 && piece === ",")) starts.push(end);
  }
  return starts;
}
