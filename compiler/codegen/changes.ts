// Finds the changes in place that can be seen in the user's source, for the checks. The SDK stops
// the rest as they run.
import { CommonFlags, NodeKind } from "assemblyscript";
import type {
  AssertionExpression,
  BinaryExpression,
  CallExpression,
  Constraints,
  DeclaredElement,
  Element,
  Expression,
  ExpressionRef,
  Function,
  Node,
  PropertyAccessExpression,
  Range,
  Type,
  UnaryPrefixExpression,
  VariableStatement,
} from "assemblyscript";
import { isAssignment } from "../integers/flags.js";
import { libraryClassName } from "../model/type-names.js";
import { SDK } from "../sources/source-set.js";
import { unparenthesized } from "../sources/tree.js";
import { ASSIGNS } from "./recording.js";
import { ReceiversLayer } from "./parts/receivers.js";
import { STEPS } from "./integers/updates.js";

/** A node of the call graph that is not a function. */
export const CHANGES_IN_PLACE = "~changes in place";

const SDK_EFFECT = /^(internal\/intrinsics\/writesStorage|env\/(set|transfer|_log|defer_\w+))$/;
/** It writes only what something else has changed. */
const SAVE_SLOTS = `${SDK}fields/slot/saveSlots`;

const IN_MEMORY = ["Array", "Uint8Array", "Map", "Set"];
const CHANGERS =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set|add|delete|clear)$/;
const GETTERS = /^(get|getOr|unwrap|unwrapOr|unwrapErr|at)$/;

export class ChangesLayer extends ReceiversLayer {
  private readonly storedLocals = new WeakSet<Element>();
  /** While the message of an `assert` is compiled: the function that it is in, and what it calls. */
  private message: { owner: Function; callees: string[] } | undefined;

  /** JavaScript evaluates the message of an `assert` also when it holds. */
  override makeAbort(message: Expression | null, node: Node): ExpressionRef {
    const isAssert = node.kind === NodeKind.Call && message === (node as CallExpression).args[1];
    if (!message || !isAssert || !this.unit.isUsers(node.range))
      return super.makeAbort(message, node);
    const outer = this.message;
    const callees: string[] = [];
    this.message = { owner: this.currentFlow.targetFunction, callees };
    const failure = super.makeAbort(message, node);
    this.message = outer;
    if (callees.some((callee) => this.hasEffect(callee))) {
      this.unit.warn(
        message.range,
        "The message of an assert is never evaluated in a call that succeeds, so this change never happens. Move it to a statement before the assert.",
      );
    }
    return failure;
  }

  override compileExpression(node: Expression, type: Type, c?: Constraints): ExpressionRef {
    if (this.unit.isUsers(node.range)) this.recordChange(unparenthesized(node));
    return super.compileExpression(node, type, c);
  }

  override compileVariableStatement(statement: VariableStatement): ExpressionRef {
    const result = super.compileVariableStatement(statement);
    if (!this.unit.isUsers(statement.range)) return result;
    for (const declaration of statement.declarations) {
      const { name, initializer } = declaration;
      const isAlias =
        declaration.is(CommonFlags.Const) && initializer && this.isStored(initializer);
      const local = this.currentFlow.lookupLocal(name.text);
      if (isAlias && local) this.storedLocals.add(local);
    }
    return result;
  }

  protected override record(callee: string, range: Range): void {
    this.messageCallees?.push(callee);
    super.record(callee, range);
  }

  private get messageCallees(): string[] | undefined {
    return this.message?.owner === this.currentFlow.targetFunction
      ? this.message.callees
      : undefined;
  }

  private hasEffect(callee: string): boolean {
    const isEffect = (name: string): boolean =>
      name === CHANGES_IN_PLACE ||
      (name.startsWith(SDK) && SDK_EFFECT.test(name.slice(SDK.length)));
    if (callee === ASSIGNS || isEffect(callee)) return true;
    return this.graph.findPath(callee, isEffect, (name) => name === SAVE_SLOTS) !== undefined;
  }

  private recordChange(node: Expression): void {
    const target = assignedBy(node);
    const container = target ? ownerOf(target) : this.changedByCall(node);
    // Sorting a list that was made for the purpose changes nothing else.
    const isFresh =
      !target && (container?.kind === NodeKind.Call || container?.kind === NodeKind.Literal);
    if ((target || container) && !isFresh) {
      if (this.isPrinting) this.record(ASSIGNS, node.range);
      else this.messageCallees?.push(ASSIGNS);
    }
    if (!container || !this.isStored(container)) return;
    this.record(CHANGES_IN_PLACE, node.range);
    for (let part: Expression | undefined = container; part; part = innerOf(part)) {
      if (propertyName(part) !== "unwrapOr") continue;
      const advice = "Keep the value in a const, change it, and store it.";
      this.refuse(
        `If this changes the fallback of unwrapOr, nothing saves it. ${advice}`,
        node.range,
      );
    }
  }

  private changedByCall(node: Expression): Expression | undefined {
    if (node.kind !== NodeKind.Call) return undefined;
    const callee = (node as CallExpression).expression;
    const owner = CHANGERS.test(propertyName(callee)) ? ownerOf(callee) : undefined;
    const type = owner && this.typeOf(owner);
    return type && IN_MEMORY.includes(libraryClassName(type) ?? "") ? owner : undefined;
  }

  /** Whether the expression names an object that the SDK will save. */
  private isStored(expression: Expression): boolean {
    const node = unparenthesized(expression);
    if (node.kind === NodeKind.Call) {
      const callee = (node as CallExpression).expression;
      return GETTERS.test(propertyName(callee)) && this.isStored(ownerOf(callee)!);
    }
    if (node.kind === NodeKind.Identifier || node.kind === NodeKind.PropertyAccess) {
      const element = this.lookUp(node);
      if (!element) return false;
      if (this.storedLocals.has(element)) return true;
      const { declaration } = element as DeclaredElement;
      if (declaration && this.unit.parser.origins.has(declaration.range.source)) return true;
      // A getter of the user's may well make a new object.
      const isPlain = (element as { isField?: boolean }).isField;
      if (!isPlain && !element.internalName.startsWith(SDK)) return false;
    }
    const inner = innerOf(node);
    return inner !== undefined && this.isStored(inner);
  }
}

function assignedBy(node: Expression): Expression | undefined {
  if (node.kind === NodeKind.Binary) {
    return isAssignment(node as BinaryExpression) ? (node as BinaryExpression).left : undefined;
  }
  if (node.kind !== NodeKind.UnaryPrefix && node.kind !== NodeKind.UnaryPostfix) return undefined;
  const { operator, operand } = node as UnaryPrefixExpression;
  return STEPS.has(operator) ? operand : undefined;
}

/** The `a` of `a.b` and `a[b]`. */
function ownerOf(expression: Expression): Expression | undefined {
  const node = unparenthesized(expression);
  const isAccess = node.kind === NodeKind.PropertyAccess || node.kind === NodeKind.ElementAccess;
  return isAccess ? (node as PropertyAccessExpression).expression : undefined;
}

/** The same, and the `a` of `a()`, `a!` and `<T>a`. */
function innerOf(expression: Expression): Expression | undefined {
  const node = unparenthesized(expression);
  const isWrapper = node.kind === NodeKind.Call || node.kind === NodeKind.Assertion;
  return isWrapper ? (node as AssertionExpression).expression : ownerOf(node);
}

function propertyName(node: Expression): string {
  const isProperty = node.kind === NodeKind.PropertyAccess;
  return isProperty ? (node as PropertyAccessExpression).property.text : "";
}
