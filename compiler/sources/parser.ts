import { Node, NodeKind, Source, SourceKind, Token, Tokenizer } from "assemblyscript";
import type {
  ClassDeclaration,
  DeclarationStatement,
  Expression,
  IdentifierExpression,
  NamedTypeNode,
  Precedence,
  Range,
  Statement,
  TypeNode,
} from "assemblyscript";
import { LazyParser } from "./lazy.js";

/** Generated source. Nodes of the user's own tree can be spliced in, and keep their places. */
export interface Code {
  text: string;
  nodes: Node[];
}

type CodePart = string | number | Code | Node;

/** A template tag. Strings go in as source text, so they must be identifiers or the like. */
export function code(strings: TemplateStringsArray, ...parts: CodePart[]): Code {
  return joinCode(strings.flatMap((text, index) => [text, parts[index] ?? ""]));
}

export function joinCode(parts: CodePart[], separator = ""): Code {
  const nodes: Node[] = [];
  const texts = parts.map((part) => {
    if (part instanceof Node) return `__node${nodes.push(part) - 1}`;
    if (typeof part !== "object") return String(part);
    const first = nodes.push(...part.nodes) - part.nodes.length;
    return part.text.replace(/\b__node(\d+)\b/g, (_, index) => `__node${first + Number(index)}`);
  });
  return { text: texts.join(separator), nodes };
}

/** AssemblyScript's parser, plus numbers as types (`FixedBytes<32>`) and generated code. */
export class ContractParser extends LazyParser {
  /** For each piece of generated code, the place in the user's source that it stands for. */
  readonly origins = new Map<Source, Range>();
  private spliced: Node[] = [];

  parseMember(member: Code, parent: ClassDeclaration, origin: Range): DeclarationStatement {
    return this.parseGenerated(member, origin, (tokens) =>
      this.parseClassMember(tokens, parent),
    ) as DeclarationStatement;
  }

  parseTopLevel(statement: Code, origin: Range): Statement {
    this.currentSource = origin.source;
    return this.parseGenerated(statement, origin, (tokens) => this.parseTopLevelStatement(tokens));
  }

  override parseType(tokens: Tokenizer, parenthesized?: boolean, quiet?: boolean): TypeNode | null {
    if (tokens.skip(Token.IntegerLiteral)) {
      const start = tokens.tokenPos;
      tokens.readInteger();
      const range = tokens.range(start, tokens.pos);
      const name = Node.createSimpleTypeName(range.toString().replaceAll("_", ""), range);
      return Node.createNamedType(name, [], false, range);
    }
    const type = super.parseType(tokens, parenthesized, quiet);
    if (type?.kind !== NodeKind.NamedType) return type;
    return this.splice<TypeNode>((type as NamedTypeNode).name.identifier) ?? type;
  }

  override parseExpression(tokens: Tokenizer, precedence?: Precedence): Expression | null {
    const expression = super.parseExpression(tokens, precedence);
    if (expression?.kind !== NodeKind.Identifier) return expression;
    return this.splice<Expression>(expression as IdentifierExpression) ?? expression;
  }

  private splice<T extends Node>({ text }: IdentifierExpression): T | undefined {
    return text.startsWith("__node") ? (this.spliced[Number(text.slice(6))] as T) : undefined;
  }

  private parseGenerated<T>(
    { text, nodes }: Code,
    origin: Range,
    parse: (tokens: Tokenizer) => T | null,
  ): T {
    const source = new Source(SourceKind.User, origin.source.normalizedPath, text);
    this.origins.set(source, origin);
    this.spliced = nodes;
    const node = parse(new Tokenizer(source, this.diagnostics));
    this.spliced = [];
    if (!node) throw new Error(`Generated code does not parse: ${text}`);
    return node;
  }
}
