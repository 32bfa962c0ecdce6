// Fills in the types that TypeScript lets one leave out, where the syntax alone tells them. The type
// of `count = 0` is not among them: it would decide how the field is stored.
import { DiagnosticCode, isTypeOmitted, LiteralKind, Node, NodeKind } from "assemblyscript";
import type {
  AssertionExpression,
  ClassDeclaration,
  CommonFlags,
  DecoratorNode,
  Expression,
  FieldDeclaration,
  FunctionDeclaration,
  NewExpression,
  Range,
  Tokenizer,
  TypeNode,
} from "assemblyscript";
import { GrammarParser } from "./grammar.js";
import { returnedBy } from "./tree.js";

export class OmittedTypesParser extends GrammarParser {
  override parseFunction(
    ...args: [Tokenizer, CommonFlags, DecoratorNode[] | null, number]
  ): FunctionDeclaration | null {
    const declaration = super.parseFunction(...args);
    if (declaration) this.fillResult(declaration);
    return declaration;
  }

  override parseClassMember(tokens: Tokenizer, parent: ClassDeclaration): Node | null {
    const member = super.parseClassMember(tokens, parent);
    if (member?.kind === NodeKind.MethodDeclaration) this.fillResult(member as FunctionDeclaration);
    if (member?.kind === NodeKind.FieldDeclaration) this.fillField(member as FieldDeclaration);
    return member;
  }

  private fillResult({ signature, body }: FunctionDeclaration): void {
    const { returnType } = signature;
    // A constructor draws no complaint, and looking at its body would have that parsed.
    if (!body || !isTypeOmitted(returnType) || this.complaintAt(returnType.range) < 0) return;
    if (returnedBy(body).length > 0) return;
    this.forgive(returnType.range);
    signature.returnType = named("void", returnType.range);
  }

  private fillField(field: FieldDeclaration): void {
    const type = !field.type && field.initializer && evidentType(field.initializer);
    if (type && this.forgive(field.name.range)) field.type = type;
  }

  /** The index of the complaint that a type is missing there, or -1. */
  private complaintAt({ source, start }: Range): number {
    return this.diagnostics.findIndex(
      ({ code, range }) =>
        code === DiagnosticCode.Type_expected && range?.source === source && range.start === start,
    );
  }

  /** Takes back that complaint, if there is one. */
  private forgive(range: Range): boolean {
    const index = this.complaintAt(range);
    if (index >= 0) this.diagnostics.splice(index, 1);
    return index >= 0;
  }
}

function evidentType(value: Expression): TypeNode | null {
  const { kind, range } = value;
  if (kind === NodeKind.True || kind === NodeKind.False) return named("bool", range);
  if (value.isLiteralKind(LiteralKind.String)) return named("string", range);
  if (kind === NodeKind.Assertion) return (value as AssertionExpression).toType;
  if (kind !== NodeKind.New) return null;
  const { typeName, typeArguments } = value as NewExpression;
  return Node.createNamedType(typeName, typeArguments ?? [], false, range);
}

function named(name: string, range: Range): TypeNode {
  return Node.createNamedType(Node.createSimpleTypeName(name, range), [], false, range);
}
