// TypeScript that AssemblyScript's parser refuses or misreads, and that a contract may have.
import {
  AssertionKind,
  Node,
  NodeKind,
  Parser,
  Precedence,
  Token,
  Tokenizer,
} from "assemblyscript";
import type {
  AssertionExpression,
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
/** The shape of type arguments, though the types in it may be ones that do not parse. */
const TYPE_ARGUMENTS = /(?<=\w)<(?:[\w\s,.:;"'<>[\]{}]|\|(?!\|))*\S>\(/y;
/** But this is one, as in `a<b|c>(d)`. If it was meant as a union, hints.ts says so later. */
const MAY_BE_COMPARISON = /<+(?:[\w\s,.|]|\b\[[\w.]+\])*>+\((?!\s*\))/y;

const POSTFIXES = [Token.Plus_Plus, Token.Minus_Minus, Token.Exclamation];

export class GrammarParser extends Parser {
  /** Whether the text is the user's or a package's, and neither the toolchain's nor generated. */
  isAuthored = false;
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
    if (sees(tokens, TYPE_ARGUMENTS) && !sees(tokens, MAY_BE_COMPARISON)) {
      this.reportTypeArguments(tokens);
    }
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
    if (precedence > Precedence.Comma) {
      const operand = super.parseExpression(tokens, precedence);
      return operand && withoutConstAssertion(operand);
    }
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
    if (this.isAuthored && !Object.hasOwn(tokens, "peek")) endStatementsAtLineBreaks(tokens);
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

/** `as const` tells the editor that a value will not change, and does nothing when the code runs. */
function withoutConstAssertion(node: Expression): Expression {
  const isConst =
    node.kind === NodeKind.Assertion &&
    (node as AssertionExpression).assertionKind === AssertionKind.Const;
  return isConst ? (node as AssertionExpression).expression : node;
}

/** Without a semicolon before it, AssemblyScript takes a line's first `++` for the last line's. */
function endStatementsAtLineBreaks(tokens: Tokenizer): void {
  const peek = tokens.peek.bind(tokens);
  tokens.peek = (...args) => {
    const token = peek(...args);
    const startsLine =
      POSTFIXES.includes(token) &&
      tokens.source.text.slice(tokens.pos, tokens.nextTokenPos).includes("\n");
    return startsLine ? Token.Semicolon : token;
  };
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
