// Objects that are compared by identity, where their values were surely meant. A library's generic
// code is compiled once for many callers, so it is only noted, and each call of it is warned of.
import { NodeKind, OperatorKind, operatorTokenToString } from "assemblyscript";
import type { CallExpression, ClassDeclaration, Expression, ExpressionRef } from "assemblyscript";
import type { Function, Module, Node, Range, Type } from "assemblyscript";
import { libraryClassName, typeName } from "../model/type-names.js";
import type { CompiledCall, EqualityParts, SourceCall } from "./base.js";
import { CallbacksLayer } from "./callbacks/callbacks.js";
import { unparenthesized } from "../sources/tree.js";

const CONTAINERS = /^(.*Array|ArrayBuffer|Map|Set)$/;
const SEARCHES = ["includes", "indexOf", "lastIndexOf"];
const INSERTIONS = ["add", "set"];

export class IdentityLayer extends CallbacksLayer {
  /** The type whose objects each function of a library compares by identity. */
  private readonly comparers = new Map<Function, Type>();
  /** For each class of Map or Set: where keys go in, and whether any are looked up. */
  private readonly insertions: { owner: Type; range: Range; message: string }[] = [];
  private readonly lookedUp = new Set<Type>();
  /** The call or comparison, if any, that has null or None on one side. */
  private withNothing: Node | undefined;

  /** The mistake shows where a key is looked up. If none is, then where one is put in. */
  override compile(): Module {
    const module = super.compile();
    for (const { owner, range, message } of this.insertions) {
      if (!this.lookedUp.has(owner)) this.unit.warn(range, message);
    }
    return module;
  }

  override compileCommutativeCompareBinaryExpressionFromParts(
    ...parts: EqualityParts
  ): ExpressionRef {
    const [operator, left, , leftType, right, , rightType, , node] = parts;
    const kind = OperatorKind.fromBinaryToken(operator);
    const types = [leftType, rightType].map((type) => type.nonNullableType);
    const isOverloaded = types.some((type) => type.getClass()?.lookupOverload(kind));
    const compared = isOverloaded ? undefined : types.find((type) => this.isData(type));
    if ([left, right].some(isNothing)) this.withNothing = node;
    else if (compared && this.isUsersCall(node)) {
      // A `case` is compared outside any expression.
      const range = this.unit.isUsers(node.range) ? node.range : this.userRange;
      this.unit.warn(range, aboutOperator(operatorTokenToString(operator), compared));
    } else if (compared && this.isTypeArgument(compared)) {
      this.comparers.set(this.currentFlow.targetFunction, compared);
    }
    return super.compileCommutativeCompareBinaryExpressionFromParts(...parts);
  }

  override compileCallDirect(...[instance, args, node, ...rest]: SourceCall): ExpressionRef {
    if (args[0] && isNothing(args[0]) && this.isUsersCall(node)) this.withNothing = node;
    return super.compileCallDirect(instance, args, node, ...rest);
  }

  override makeCallDirect(...[instance, args, node, dropped]: CompiledCall): ExpressionRef {
    const hasNothing = node === this.withNothing;
    const result = super.makeCallDirect(instance, args, node, dropped);
    const compared = this.comparers.get(instance);
    if (!compared || hasNothing) return result;
    if (this.isUsersCall(node)) this.warnOfCall(instance, compared);
    else this.comparers.set(this.currentFlow.targetFunction, compared);
    return result;
  }

  private warnOfCall({ prototype, signature }: Function, compared: Type): void {
    const owner = signature.thisType;
    const ownerName = owner && libraryClassName(owner);
    const name = typeName(compared);
    let message = `This compares ${name} objects by identity, so two equal ones differ. ${fixFor(compared)}`;
    if (owner && (ownerName === "Map" || ownerName === "Set")) {
      message = `A ${ownerName} takes two equal ${name} objects for different keys. Use an integer, string, Address or FixedBytes<N> as the key, or in storage a FastMap, which compares any key by value.`;
      if (INSERTIONS.includes(prototype.name)) {
        this.insertions.push({ owner, range: this.userRange, message });
        return;
      }
      this.lookedUp.add(owner);
    } else if (ownerName && SEARCHES.includes(prototype.name)) {
      message = `${prototype.name} finds only the very same ${name} object, not an equal one. Search with some() or findIndex(). ${fixFor(compared)}`;
    }
    this.unit.warn(this.userRange, message);
  }

  /** Also where a library's function is inlined into one of the user's. */
  private isUsersCall({ range }: Node): boolean {
    const { declaration } = this.currentFlow.targetFunction;
    return this.unit.isUsers(range) || this.unit.isUsers(declaration.range);
  }

  /** A library that compares objects of a type of its own choice may well mean their identity. */
  private isTypeArgument(type: Type): boolean {
    const given = this.currentFlow.contextualTypeArguments?.values() ?? [];
    return [...given].some((argument) => mentions(argument, type));
  }

  private isData(type: Type): boolean {
    const declaration = type.getClass()?.declaration as ClassDeclaration | undefined;
    const role = declaration && this.model.declarations.decorated.get(declaration)?.role;
    return role === "borsh" || CONTAINERS.test(libraryClassName(type) ?? "");
  }
}

function mentions(outer: Type, inner: Type): boolean {
  const instance = outer.getClass();
  if (instance === inner.getClass()) return true;
  return instance?.typeArguments?.some((argument) => mentions(argument, inner)) ?? false;
}

/** `null` or `Option.none()`, which are equal to no object. */
function isNothing(expression: Expression): boolean {
  const node = unparenthesized(expression);
  if (node.kind !== NodeKind.Call) return node.kind === NodeKind.Null;
  return (node as CallExpression).expression.range.toString() === "Option.none";
}

function aboutOperator(operator: string, type: Type): string {
  const problem = `${operator} asks if two ${typeName(type)} objects are the same one, not if they are equal.`;
  const hasEquals = operator.startsWith("!") && type.getClass()!.lookupOverload(OperatorKind.Eq);
  return `${problem} ${hasEquals ? 'Write !(a == b), or give the class an @operator("!=") too.' : fixFor(type)}`;
}

function fixFor(type: Type): string {
  const name = libraryClassName(type);
  const byEncoding = "bytesEqual(serialize(a), serialize(b))";
  if (name === undefined) {
    return `Compare their fields or use ${byEncoding}, or give the class an @operator("==").`;
  }
  const hasEncoding = ["Array", "Map", "Set"].includes(name);
  return `Compare their items one by one${hasEncoding ? `, or use ${byEncoding}` : ""}.`;
}
