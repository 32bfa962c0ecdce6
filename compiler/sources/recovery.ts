// Gives up a statement or a member at its first syntax error, and goes on after its end.
// AssemblyScript goes on at the next line, and reports all that then makes no sense to it.
import { CommonFlags, DiagnosticCategory, DiagnosticMessage, Node } from "assemblyscript";
import type {
  DiagnosticCode,
  Expression,
  Precedence,
  Range,
  Statement,
  Tokenizer,
  TypeNode,
} from "assemblyscript";
import { describeCrash } from "../errors.js";
import { moveTo, statementEnd, tokenStart } from "./lookahead.js";
import { OmittedTypesParser } from "./omitted-types.js";

/** The problem has been reported. */
class GivenUp extends Error {}

export class RecoveringParser extends OmittedTypesParser {
  override skipStatement(tokens: Tokenizer): void {
    this.giveUp();
    super.skipStatement(tokens);
  }

  override parseExpression(tokens: Tokenizer, precedence?: Precedence): Expression | null {
    return super.parseExpression(tokens, precedence) ?? this.giveUp();
  }

  override parseType(tokens: Tokenizer, parenthesized?: boolean, quiet?: boolean): TypeNode | null {
    return super.parseType(tokens, parenthesized, quiet) ?? (quiet ? null : this.giveUp());
  }

  /** Reports `message` at `range`, and gives up the statement. */
  protected refuse(range: Range, message: string): null {
    if (this.guess) this.guess.isWrong = true;
    else this.report(range, message);
    return this.giveUp();
  }

  protected recoveringStatement(
    tokens: Tokenizer,
    parse: () => Statement | null,
    isOutermost = false,
  ): Statement | null {
    if (!this.isAuthored) return parse();
    return this.recovering(tokens, parse, isOutermost) ?? Node.createEmptyStatement(tokens.range());
  }

  protected recoveringMember(tokens: Tokenizer, parse: () => Node | null): Node | null {
    if (!this.isAuthored) return parse();
    const member = this.recovering(tokens, parse, false);
    if (member) return member;
    const name = Node.createEmptyIdentifierExpression(tokens.range());
    return Node.createFieldDeclaration(name, null, CommonFlags.None, null, null, name.range);
  }

  private recovering<T>(tokens: Tokenizer, parse: () => T | null, isOutermost: boolean): T | null {
    const { source, pos: start } = tokens;
    try {
      const node = parse();
      if (node) return node;
    } catch (error) {
      this.guess = undefined;
      if (!(error instanceof GivenUp)) this.report(tokens.range(), describeCrash(error));
    }
    moveTo(tokens, statementEnd(source.text, start));
    tokens.readingTemplateString = false;
    // The blocks around it would each miss their end.
    if (tokenStart(source.text, tokens.pos) === source.text.length && !isOutermost) this.giveUp();
    return null;
  }

  private giveUp(): null {
    if (this.isAuthored && !this.guess) throw new GivenUp();
    return null;
  }

  private report(range: Range, message: string): void {
    const diagnostic = DiagnosticMessage.create(0 as DiagnosticCode, DiagnosticCategory.Error);
    diagnostic.message = message;
    this.diagnostics.push(diagnostic.withRange(range));
  }
}
