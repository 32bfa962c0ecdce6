// Parses the toolchain's function bodies and tables only when something reads them. They are
// half a megabyte, of which a contract uses little.
import { Node, Token, Tokenizer } from "assemblyscript";
import type { ArrayLiteralExpression, BlockStatement, Expression } from "assemblyscript";
import { moveTo, sees } from "./lookahead.js";
import { RefusingParser } from "./unsupported.js";

const LANDMARK = /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[{}[\]`]/g;

/** Where the bracket that is open at `position` ends. Undefined if it takes a parser to tell. */
function endOfBracket(text: string, position: number): number | undefined {
  LANDMARK.lastIndex = position;
  for (let depth = 1, match; (match = LANDMARK.exec(text)) && match[0] !== "`";) {
    if (match[0] === "{" || match[0] === "[") depth++;
    else if ((match[0] === "}" || match[0] === "]") && --depth === 0) return LANDMARK.lastIndex;
  }
  return undefined;
}

export class LazyParser extends RefusingParser {
  /** Whether the file that is being parsed comes with the toolchain. */
  isLazy = false;

  override parseBlockStatement(tokens: Tokenizer, topLevel: boolean): BlockStatement | null {
    const end = this.isLazy && !topLevel && endOfBracket(tokens.source.text, tokens.pos);
    if (!end) return super.parseBlockStatement(tokens, topLevel);
    const block = Node.createBlockStatement([], tokens.range(tokens.tokenPos, end));
    this.defer(block, "statements", tokens, tokens.pos, (parser, later) =>
      parser.parseBlockStatement(later, false),
    );
    tokens.token = Token.CloseBrace;
    return block;
  }

  override parseExpressionStart(tokens: Tokenizer): Expression | null {
    const inside = this.isLazy && sees(tokens, /\[/y);
    const end = inside && endOfBracket(tokens.source.text, inside);
    if (!end) return super.parseExpressionStart(tokens);
    const start = inside - 1;
    const array = Node.createArrayLiteralExpression([], tokens.range(start, end));
    this.defer(
      array,
      "elementExpressions",
      tokens,
      start,
      (parser, later) => parser.parseExpressionStart(later) as ArrayLiteralExpression | null,
    );
    tokens.token = Token.CloseBracket;
    return array;
  }

  /** Passes over `node`, whose `key` is what `parse` makes of the text from `start` on. */
  private defer<T extends Node>(
    node: T,
    key: keyof T,
    tokens: Tokenizer,
    start: number,
    parse: (parser: LazyParser, tokens: Tokenizer) => T | null,
  ): void {
    const { source } = tokens;
    const set = (value: unknown): void =>
      void Object.defineProperty(node, key, { value, writable: true });
    const get = (): unknown => {
      const later = new Tokenizer(source, this.diagnostics);
      moveTo(later, start);
      const Kind = this.constructor as typeof LazyParser;
      set(parse(new Kind(this.diagnostics), later)?.[key] ?? []);
      return node[key];
    };
    Object.defineProperty(node, key, { get, set });
    moveTo(tokens, node.range.end);
    tokens.tokenPos = node.range.end - 1;
  }
}
