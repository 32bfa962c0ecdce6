// TypeScript that AssemblyScript's parser refuses or misreads, and that a contract may have.
import { Node, Parser, Precedence, Token, Tokenizer } from "assemblyscript";
import type {
  ExportMember,
  Expression,
  ImportDeclaration,
  ImportStatement,
  NamespaceDeclaration,
  Statement,
  TypeNode,
} from "assemblyscript";
import { moveTo, sees, tokenStart } from "./lookahead.js";

/** The `type` of `import type`, as opposed to a default import of that name. */
const TYPE_IMPORT = /type(?=\s*[{*]|\s+(?!from\s*["'])[\p{ID_Start}_$])/uy;
const TYPE_EXPORT = /export\s+type(?=\s*[{*])/y;
/** The `type` of `{ type X }`, as opposed to `{ type }` and `{ type as X }`. */
const TYPE_MEMBER = /type(?=\s+(?!as\s+[^\s,}]+\s*[,}])[\p{ID_Start}_$])/uy;
/** No comparison looks like this, though the types in it may be ones that do not parse. */
const SURELY_TYPE_ARGUMENTS = /(?<=\w)<(?:[\w\s,.:;"'<>[\]{}]|\|(?!\|))*\S>\(/y;

export class GrammarParser extends Parser {
  /** Set while the parser tries out a reading. Its errors then only show that the guess is wrong. */
  protected guess: { isWrong: boolean } | undefined;

  override emitDiagnostic(...args: Parameters<Parser["emitDiagnostic"]>): void {
    if (this.guess) this.guess.isWrong = true;
    else super.emitDiagnostic(...args);
  }

  /** After a name, `<` may start type arguments or a comparison. */
  override tryParseTypeArgumentsBeforeArguments(tokens: Tokenizer): TypeNode[] | null {
    if (!sees(tokens, /</y)) return null;
    const parse = (from: Tokenizer): TypeNode[] | null =>
      super.tryParseTypeArgumentsBeforeArguments(from);
    if (this.parses(tokens, parse)) return parse(tokens);
    if (sees(tokens, SURELY_TYPE_ARGUMENTS)) this.reportTypeArguments(tokens);
    return null;
  }

  /** A quiet caller is guessing, as at the `(b) : c.get(d)` of a conditional. */
  override parseType(tokens: Tokenizer, parenthesized?: boolean, quiet?: boolean): TypeNode | null {
    const isWrongGuess =
      quiet && !this.guess && !this.parses(tokens, (from) => this.parseType(from, parenthesized));
    return isWrongGuess ? null : super.parseType(tokens, parenthesized, quiet);
  }

  /** AssemblyScript takes the `d` of `a ? b : c, d` for a part of the last branch. */
  override parseExpression(tokens: Tokenizer, precedence = Precedence.Comma): Expression | null {
    if (precedence > Precedence.Comma) return super.parseExpression(tokens, precedence);
    const parts: Expression[] = [];
    do {
      const part = this.parseExpression(tokens, Precedence.Comma + 1);
      if (!part) return null;
      parts.push(part);
    } while (tokens.skip(Token.Comma));
    if (parts.length === 1) return parts[0]!;
    return Node.createCommaExpression(parts, tokens.range(parts[0]!.range.start, tokens.pos));
  }

  override parseImport(tokens: Tokenizer): ImportStatement | null {
    skip(tokens, TYPE_IMPORT);
    return super.parseImport(tokens);
  }

  override parseImportDeclaration(tokens: Tokenizer): ImportDeclaration | null {
    skip(tokens, TYPE_MEMBER);
    return super.parseImportDeclaration(tokens);
  }

  override parseExportMember(tokens: Tokenizer): ExportMember | null {
    skip(tokens, TYPE_MEMBER);
    return super.parseExportMember(tokens);
  }

  override parseTopLevelStatement(
    tokens: Tokenizer,
    namespace?: NamespaceDeclaration | null,
  ): Statement | null {
    const start = tokenStart(tokens.source.text, tokens.pos);
    if (skip(tokens, TYPE_EXPORT)) return this.parseExport(tokens, start, false);
    return super.parseTopLevelStatement(tokens, namespace);
  }

  /** Whether `parse` would succeed here. Nothing is consumed or reported. */
  private parses(tokens: Tokenizer, parse: (from: Tokenizer) => unknown): boolean {
    const outer = this.guess;
    const guess = (this.guess = { isWrong: false });
    const result = parse(copyOf(tokens));
    this.guess = outer;
    return Boolean(result) && !guess.isWrong;
  }

  private reportTypeArguments(tokens: Tokenizer): void {
    const ahead = copyOf(tokens);
    ahead.skip(Token.LessThan);
    while (this.parseType(ahead) && ahead.skip(Token.Comma));
  }
}

function copyOf({ source, pos }: Tokenizer): Tokenizer {
  const copy = new Tokenizer(source, []);
  copy.pos = pos;
  return copy;
}

function skip(tokens: Tokenizer, pattern: RegExp): boolean {
  const end = sees(tokens, pattern);
  if (end) moveTo(tokens, end);
  return end !== undefined;
}
