// Records what the checks need to know about the generated code, and changes none of it.
import { CommonFlags, NodeKind, ReportMode, Type } from "assemblyscript";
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
  Signature,
  UnaryPrefixExpression,
  VariableStatement,
} from "assemblyscript";
import { CallGraph } from "../checks/call-graph.js";
import { libraryClassName } from "../model/shapes.js";
import { SDK } from "../sources/source-set.js";
import type { Overridable } from "./base.js";
import { ComparisonsLayer } from "./comparisons.js";
import { unparenthesized } from "./core.js";
import { isConsoleMethod } from "./messages.js";
import { isAssignment, STEPS } from "./updates.js";

/** Nodes of the call graph that are not functions. */
export const CHANGES_IN_PLACE = "~changes in place";
export const ASSIGNS = "~assigns";
export const INDIRECT_CALL = "~indirect call";
export const PRINT = "~print ";

const IN_MEMORY = ["Array", "Uint8Array", "Map", "Set"];
const CHANGERS =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set|add|delete|clear)$/;
const GETTERS = /^(get|getOr|unwrap|unwrapOr|unwrapErr|at)$/;

export class RecordingLayer extends ComparisonsLayer {
  readonly graph = new CallGraph();
  /** Where the user's code leads to a floating-point value, and whether it is written there. */
  readonly floats: { range: Range; isDirect: boolean }[] = [];
  /** The user's line that first needs each imported function. */
  readonly imports = new Map<Function, Range>();
  /** While the arguments of a `console.log` are compiled, they are a caller of their own. */
  private readonly printing = new Map<Function, string>();
  private readonly storedLocals = new WeakSet<Element>();

  override compileFunction(instance: Function, force?: boolean): boolean {
    const isImport = instance.is(CommonFlags.Ambient) && !instance.prototype.bodyNode;
    if (isImport && !this.imports.has(instance)) this.imports.set(instance, this.userRange);
    return super.compileFunction(instance, force);
  }

  override compileExpression(node: Expression, type: Type, c?: Constraints): ExpressionRef {
    const isUsers = this.unit.isUsers(node.range);
    if (isUsers) this.recordChange(unparenthesized(node));
    const result = super.compileExpression(node, type, c);
    if (this.currentType.isFloatValue) this.recordFloat(node);
    return result;
  }

  override convertExpression(...args: Parameters<Overridable["convertExpression"]>): ExpressionRef {
    const [, from, , , node] = args;
    if (from.isFloatValue) this.recordFloat(node);
    return super.convertExpression(...args);
  }

  override compileCallDirect(
    instance: Function,
    args: Expression[],
    node: Node,
    thisArg?: ExpressionRef,
    constraints?: Constraints,
  ): ExpressionRef {
    const { targetFunction } = this.currentFlow;
    const prints = isConsoleMethod(instance);
    const callee = prints ? `${PRINT}${this.temporaryName()}` : instance.internalName;
    this.record(callee, node.range);
    if (prints) this.printing.set(targetFunction, callee);
    const result = super.compileCallDirect(instance, args, node, thisArg, constraints);
    if (prints) this.printing.delete(targetFunction);
    return result;
  }

  override makeCallDirect(
    instance: Function,
    args: ExpressionRef[] | null,
    node: Node,
    dropped?: boolean,
  ): ExpressionRef {
    this.record(instance.internalName, node.range);
    return super.makeCallDirect(instance, args, node, dropped);
  }

  override makeCallIndirect(
    signature: Signature,
    target: ExpressionRef,
    node: Node,
    args?: ExpressionRef[] | null,
    dropped?: boolean,
  ): ExpressionRef {
    // A library's callbacks are counted where they are handed over.
    if (this.unit.isUsers(node.range)) this.record(INDIRECT_CALL, node.range);
    return super.makeCallIndirect(signature, target, node, args, dropped);
  }

  /** Whoever takes a function as a value may call it, and so may any indirect call. */
  override ensureRuntimeFunction(
    instance: Function,
  ): ReturnType<Overridable["ensureRuntimeFunction"]> {
    const isKeptInGlobal = this.currentFlow.targetFunction.internalName.startsWith("start:");
    if (isKeptInGlobal) this.graph.add(INDIRECT_CALL, instance.internalName);
    else this.record(instance.internalName, this.site?.range ?? this.userRange);
    return super.ensureRuntimeFunction(instance);
  }

  /** The stub evaluates default arguments. */
  override ensureVarargsStub(original: Function): Function {
    const stub = super.ensureVarargsStub(original);
    this.record(stub.internalName, this.site?.range ?? this.userRange);
    return stub;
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

  private recordFloat(node: Node): void {
    const isDirect = this.unit.isUsers(node.range);
    this.floats.push({ range: isDirect ? node.range : this.userRange, isDirect });
  }

  private record(callee: string, range: Range): void {
    const { targetFunction } = this.currentFlow;
    const caller = this.printing.get(targetFunction) ?? targetFunction.internalName;
    this.graph.add(caller, callee, this.unit.isUsers(range) ? range : undefined);
  }

  /** Finds the changes in place that can be seen in the source. The SDK stops the rest as they run. */
  private recordChange(node: Expression): void {
    const target = changedBy(node);
    if (target && this.printing.has(this.currentFlow.targetFunction)) {
      this.record(ASSIGNS, node.range);
    }
    let container = target && ownerOf(target);
    if (node.kind === NodeKind.Call) {
      const callee = (node as CallExpression).expression;
      const owner = CHANGERS.test(propertyName(callee)) ? ownerOf(callee) : undefined;
      const type = owner && this.typeOf(owner);
      if (type && IN_MEMORY.includes(libraryClassName(type) ?? "")) container = owner;
    }
    if (container && this.isStored(container)) this.record(CHANGES_IN_PLACE, node.range);
  }

  /** Whether the expression names an object that the SDK will save. */
  private isStored(expression: Expression): boolean {
    const node = unparenthesized(expression);
    if (node.kind === NodeKind.Assertion) {
      return this.isStored((node as AssertionExpression).expression);
    }
    if (node.kind === NodeKind.Call) {
      const callee = (node as CallExpression).expression;
      return GETTERS.test(propertyName(callee)) && this.isStored(ownerOf(callee)!);
    }
    if (node.kind === NodeKind.Identifier || node.kind === NodeKind.PropertyAccess) {
      const flow = this.currentFlow;
      const element = this.resolver.lookupExpression(node, flow, Type.auto, ReportMode.Swallow);
      if (!element) return false;
      if (this.storedLocals.has(element)) return true;
      const { declaration } = element as DeclaredElement;
      if (declaration && this.unit.parser.origins.has(declaration.range.source)) return true;
      // A getter of the user's may well make a new object.
      const isPlain = (element as { isField?: boolean }).isField;
      if (!isPlain && !element.internalName.startsWith(SDK)) return false;
    }
    const owner = ownerOf(node);
    return owner !== undefined && this.isStored(owner);
  }
}

function changedBy(node: Expression): Expression | undefined {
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

function propertyName(node: Expression): string {
  const isProperty = node.kind === NodeKind.PropertyAccess;
  return isProperty ? (node as PropertyAccessExpression).property.text : "";
}
