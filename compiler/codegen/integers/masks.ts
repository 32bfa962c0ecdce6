// Tells masks from numbers, through constants and variables too, so that one widens as it was meant.
import { CommonFlags, ElementKind, NodeKind, Type } from "assemblyscript";
import type { Element, Expression, ExpressionRef, IdentifierExpression } from "assemblyscript";
import type { EnumValue, Node, PropertyAccessExpression } from "assemblyscript";
import type { VariableLikeElement, VariableStatement } from "assemblyscript";
import { Variables } from "../../integers/flags.js";
import { asUntyped, literalValue } from "../../integers/literals.js";
import { bitsOf, fits, isInteger, isSigned } from "../../integers/ranges.js";
import { typeName } from "../../model/type-names.js";
import { unparenthesized } from "../../sources/tree.js";
import type { Overridable } from "../base.js";
import { ArithmeticLayer } from "./arithmetic.js";
import type { Operand } from "./conversions.js";

/**
 * What the bits above a value's `width` would be if nothing had cut it there. `~byte` has ones,
 * though it is unsigned; `1 << 31` has zeros, though as an i32 it is negative.
 */
export interface Mask {
  hasOnes: boolean;
  width: number;
}

const FLAGS: Mask = { hasOnes: false, width: 32 };
const NAMES = [NodeKind.Identifier, NodeKind.PropertyAccess];

export class MasksLayer extends ArithmeticLayer {
  /** For expressions as they were last compiled, and for variables that have no declared type. */
  private readonly masks = new WeakMap<Node | Element, Mask | undefined>();
  private readonly variables = new WeakMap<Node, Variables>();

  protected setMask(node: Node, mask: Mask | undefined): void {
    this.masks.set(node, mask);
  }

  /** Undefined for a signed value whose sign says it all. */
  protected maskOf(operand: Operand): Mask | undefined {
    const { type } = operand;
    const known = this.markOf(operand);
    if (known || !isSigned(type)) return known ?? { hasOnes: false, width: bitsOf(type) };
    const value = this.valueOfConstant(operand);
    return value === undefined ? undefined : { hasOnes: value < 0n, width: bitsOf(type) };
  }

  /** What the source says. An unsigned value that has been given a name is just its bits. */
  protected markOf({ node, type }: Operand): Mask | undefined {
    const isName = NAMES.includes(unparenthesized(node as Expression).kind);
    return isName && !isSigned(type) ? undefined : this.traced(node, type);
  }

  private traced(node: Node, type: Type): Mask | undefined {
    const inner = unparenthesized(node as Expression);
    const element = NAMES.includes(inner.kind) ? this.lookUp(inner) : null;
    if (element && this.masks.has(element)) return this.masks.get(element);
    if (element && isConstant(element)) return this.markOfConstant(element);
    if (this.masks.has(inner)) return this.masks.get(inner);
    return this.markOfValue(inner) ?? (this.hasSignFlag(type) ? FLAGS : undefined);
  }

  private markOfConstant(element: Element, aliases: Element[] = []): Mask | undefined {
    const { typeNode, initializerNode } = element as VariableLikeElement;
    if (!isConstant(element) || typeNode || !initializerNode) return undefined;
    const original = namedIn(element.parent, unparenthesized(initializerNode));
    if (!original || aliases.includes(original)) return this.markOfValue(initializerNode);
    return this.markOfConstant(original, [...aliases, element]);
  }

  private markOfValue(node: Expression): Mask | undefined {
    const value = literalValue(node);
    if (value === undefined) return this.masks.get(unparenthesized(node));
    return value >= 0n && fits(Type.i32, value) ? FLAGS : undefined;
  }

  /** An enum with a member `1 << 31` is one of flags, and so is any value of it. */
  private hasSignFlag(type: Type): boolean {
    const tag = this.unit.resolver.tags.get(type);
    if (typeof tag !== "object") return false;
    const values = [...(tag.members?.values() ?? [])].map((member) => {
      const node = member.kind === ElementKind.EnumValue && (member as EnumValue).valueNode;
      return (node && asUntyped(node)?.value) || 0n;
    });
    return values.includes(1n << 31n) && values.every((value) => value >= 0n);
  }

  override compileVariableStatement(statement: VariableStatement): ExpressionRef {
    const result = super.compileVariableStatement(statement);
    if (!this.unit.isUsers(statement.range)) return result;
    for (const declaration of statement.declarations) {
      const { name, type, initializer } = declaration;
      const local = this.currentFlow.lookupLocal(name.text);
      if (!local || !initializer || !isInteger(local.type)) continue;
      if (type && !this.hasSignFlag(local.type)) continue;
      const mask = this.traced(initializer, local.type);
      const lasts = mask && (declaration.is(CommonFlags.Const) || this.lasts(mask, name.text));
      this.masks.set(local, lasts ? mask : undefined);
    }
    return result;
  }

  /** Whether what a variable starts as holds after all that is assigned to it. */
  private lasts({ hasOnes }: Mask, name: string): boolean {
    const { declaration } = this.currentFlow.sourceFunction;
    const variables = this.variables.get(declaration) ?? new Variables(declaration);
    this.variables.set(declaration, variables);
    const outside = (node: Expression): boolean | undefined => {
      const element = this.lookUp(node);
      if (!element || element.kind === ElementKind.Local) return undefined;
      return this.markOfConstant(element)?.hasOnes === false;
    };
    return !variables.isAssigned(name) || (!hasOnes && variables.holdsFlags(name, outside));
  }

  /** Where an unsigned number is wanted, `1 << 31` is 2^31. */
  protected beside(other: Type, operand: Operand): Operand {
    const isWanted = operand.type.kind === Type.i32.kind && !isSigned(other) && bitsOf(other) >= 32;
    const isUnsigned = isWanted && this.markOf(operand)?.hasOnes === false;
    return isUnsigned ? { ...operand, type: Type.u32 } : operand;
  }

  override convertExpression(...args: Parameters<Overridable["convertExpression"]>): ExpressionRef {
    const [expr, from, to, explicit, node] = args;
    const target = to.nonNullableType;
    if (!isInteger(target) || !this.unit.isUsers(node.range))
      return super.convertExpression(...args);
    const operand = { node, expr, type: from };
    // A byte is given to many a routine that takes 32 bits.
    if (!explicit && bitsOf(target) > 32) this.warnIfCutShort(operand, target);
    return super.convertExpression(expr, this.beside(to, operand).type, to, explicit, node);
  }

  protected warnIfCutShort({ node, type }: Operand, to: Type): void {
    const isWidened = isInteger(type) && !isSigned(type) && bitsOf(type) < bitsOf(to);
    const mask = isWidened ? this.traced(node, type) : undefined;
    if (!mask?.hasOnes) return;
    const name = typeName(to);
    this.unit.warn(
      node.range,
      `Only ${mask.width} of these ${bitsOf(to)} bits were inverted. Widen first, ~<${name}>x, or cast this with <${name}> if the others are meant to be zero.`,
    );
  }
}

function isConstant({ kind }: Element): boolean {
  return kind === ElementKind.EnumValue || kind === ElementKind.Global;
}

/** What `A` or `A.B` names in `scope`. */
function namedIn(scope: Element, node: Expression): Element | null | undefined {
  if (node.kind === NodeKind.Identifier) return scope.lookup((node as IdentifierExpression).text);
  if (node.kind !== NodeKind.PropertyAccess) return undefined;
  const { expression, property } = node as PropertyAccessExpression;
  return namedIn(scope, expression)?.getMember(property.text);
}
