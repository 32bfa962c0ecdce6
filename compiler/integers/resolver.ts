// Answers "what type is this?" by the rules of the user's integers. AssemblyScript asks that apart
// from generating code: to find a member, to infer a type argument, and to type an array literal.
import { NodeKind, OperatorKind, ReportMode, Token, Type } from "assemblyscript";
import type {
  BinaryExpression,
  CallExpression,
  Element,
  Expression,
  Flow,
  LiteralExpression,
  Program,
  Range,
  TernaryExpression,
  UnaryPostfixExpression,
  UnaryPrefixExpression,
} from "assemblyscript";
import { OpenResolver } from "../model/open-resolver.js";
import type { Question } from "../model/open-resolver.js";
import { literalValue } from "./literals.js";
import { isInteger } from "./ranges.js";
import * as rules from "./rules.js";

export class IntegerResolver extends OpenResolver {
  /** A right operand is asked for twice, which without this would double with each nesting. */
  private ownTypes: Map<Expression, Map<Type, Type | null>> | undefined;

  constructor(
    program: Program,
    private readonly isUsers: (range: Range) => boolean,
  ) {
    super(program);
  }

  override lookupLiteralExpression(...question: Question<LiteralExpression>): Element | null {
    const [node, , expected = Type.auto] = question;
    const element = super.lookupLiteralExpression(...question);
    const type = this.literalType(node, expected);
    return type ? type.getClassOrWrapper(this.program) : element;
  }

  override resolveUnaryPrefixExpression(...question: Question<UnaryPrefixExpression>): Type | null {
    const [node, flow, expected = Type.auto, mode] = question;
    const isOurs = node.operator !== Token.Exclamation && node.operator !== Token.TypeOf;
    if (!isOurs || !this.isUsers(node.range))
      return super.resolveUnaryPrefixExpression(...question);
    const literal = this.literalType(node, expected);
    if (literal) return literal;
    const type = this.resolveExpression(node.operand, flow, expected, mode);
    if (!type) return null;
    if (!isInteger(type)) return super.resolveUnaryPrefixExpression(...question);
    return node.operator === Token.Minus ? rules.negationType(type, expected) : type;
  }

  override resolveUnaryPostfixExpression(
    ...question: Question<UnaryPostfixExpression>
  ): Type | null {
    const [{ operand, range }, flow] = question;
    const type = this.isUsers(range) && this.ownType(operand, flow);
    return type && isInteger(type) ? type : super.resolveUnaryPostfixExpression(...question);
  }

  override resolveBinaryExpression(...question: Question<BinaryExpression>): Type | null {
    const [node, flow, expected = Type.auto, mode] = question;
    const family = this.isUsers(node.range) && rules.familyOf(node.operator);
    if (!family || rules.isComparison(family)) return super.resolveBinaryExpression(...question);
    return this.remembering(() => {
      const forLeft = rules.expectedOfLeft(node, expected, (right, type) =>
        this.ownType(right, flow, type),
      );
      const left = this.resolveExpression(node.left, flow, forLeft, mode);
      if (!left) return null;
      const overload = left.lookupOverload(
        OperatorKind.fromBinaryToken(node.operator),
        this.program,
      );
      if (!isInteger(left) && overload) return overload.signature.returnType;
      const right = this.resolveExpression(
        node.right,
        flow,
        rules.expectedOfRight(node, left),
        mode,
      );
      if (!right) return null;
      const type = rules.operationType(node.operator, left.nonNullableType, right.nonNullableType);
      return type ?? super.resolveBinaryExpression(...question);
    });
  }

  override resolveTernaryExpression(...question: Question<TernaryExpression>): Type | null {
    const [node, flow, given = Type.auto, mode] = question;
    if (!this.isUsers(node.range)) return super.resolveTernaryExpression(...question);
    const expected = rules.expectedOf(node, given);
    const a = this.resolveExpression(
      node.ifThen,
      flow,
      rules.expectedOf(node.ifThen, expected),
      mode,
    );
    if (!a) return null;
    const forElse = rules.expectedOf(
      node.ifElse,
      expected === Type.auto || !isInteger(a) ? a : expected,
    );
    const b = this.resolveExpression(node.ifElse, flow, forElse, mode);
    const type = b && (rules.ternaryType(a, b, expected) ?? Type.commonType(a, b, given));
    // Asking AssemblyScript walks the branches again, so it is only left to report the error.
    return b && (type ?? super.resolveTernaryExpression(...question));
  }

  override resolveCallExpression(...question: Question<CallExpression>): Type | null {
    const [node, flow, expected = Type.auto, mode] = question;
    const isCandidate = this.isUsers(node.range) && node.expression.kind === NodeKind.Identifier;
    const callee =
      isCandidate && this.lookupExpression(node.expression, flow, Type.auto, ReportMode.Swallow);
    const name = callee && !node.typeArguments && rules.integerFunction(callee, node);
    if (!name) return super.resolveCallExpression(...question);
    const [first, second] = node.args as [Expression, Expression?];
    if (!second) {
      return this.resolveExpression(first, flow, name === "abs" ? Type.auto : expected, mode);
    }
    return this.remembering(() => {
      const forFirst = rules.expectedOfFirst(first, this.ownType(second, flow));
      const a = this.resolveExpression(first, flow, forFirst, mode);
      const b = a && this.resolveExpression(second, flow, rules.expectedOf(second, a), mode);
      return b && (rules.commonType(a, b) ?? super.resolveCallExpression(...question));
    });
  }

  private literalType(node: Expression, expected: Type): Type | undefined {
    const value = this.isUsers(node.range) ? literalValue(node) : undefined;
    if (value === undefined || expected.isFloatValue) return undefined;
    // The code generator refuses one that is too long for it.
    return rules.literalType(value, expected) ?? Type.u64;
  }

  /** The resolver knows nothing of tests for null. The code generator refuses what may be null. */
  ownType(node: Expression, flow: Flow, expected = Type.auto): Type | null {
    const known = this.ownTypes?.get(node) ?? new Map<Type, Type | null>();
    this.ownTypes?.set(node, known);
    if (!known.has(expected)) {
      known.set(expected, this.resolveExpression(node, flow, expected, ReportMode.Swallow));
    }
    return known.get(expected)?.nonNullableType ?? null;
  }

  private remembering(resolve: () => Type | null): Type | null {
    const outer = this.ownTypes;
    this.ownTypes ??= new Map();
    const type = resolve();
    this.ownTypes = outer;
    return type;
  }
}
