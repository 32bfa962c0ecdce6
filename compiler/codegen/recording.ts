// Records what the checks need to know about the generated code, and changes none of it.
import { CommonFlags, ElementKind, NodeKind } from "assemblyscript";
import type { Constraints, Expression, ExpressionRef, Function, Global } from "assemblyscript";
import type { Flow, Node, Range, Type } from "assemblyscript";
import { CallGraph } from "../checks/call-graph.js";
import type { CompiledCall, SourceCall, Overridable } from "./base.js";
import type { Nested } from "./callbacks/captures.js";
import { IdentityLayer } from "./identity.js";
import { isConsoleMethod } from "./sdk/messages.js";

/** Nodes of the call graph that are not functions start with these. */
export const PRINT = "~print ";
export const ASSIGNS = "~assigns";
const VALUE_OF = "~value of ";

export class RecordingLayer extends IdentityLayer {
  readonly graph = new CallGraph();
  /** Where the user's code leads to a floating-point value, and whether it is written there. */
  readonly floats: { range: Range; isDirect: boolean }[] = [];
  /** The user's line that first needs each imported function. */
  readonly imports = new Map<Function, Range>();
  /** While the arguments of a `console.log` are compiled, they are a caller of their own. */
  private readonly printing = new Map<Function, string>();
  /** The global whose initialiser is being compiled. */
  private global: Global | undefined;

  override compileFunction(instance: Function, force?: boolean): boolean {
    const isImport = instance.is(CommonFlags.Ambient) && !instance.prototype.bodyNode;
    if (isImport && !this.imports.has(instance)) this.imports.set(instance, this.userRange);
    return super.compileFunction(instance, force);
  }

  override compileGlobal(global: Global): boolean {
    const outer = this.global;
    this.global = global;
    const compiled = super.compileGlobal(global);
    this.global = outer;
    return compiled;
  }

  override compileExpression(node: Expression, type: Type, c?: Constraints): ExpressionRef {
    const result = super.compileExpression(node, type, c);
    if (this.currentType.isFloatValue) this.recordFloat(node);
    // A global may hold a function, which whoever reads it may call.
    const isName = node.kind === NodeKind.Identifier || node.kind === NodeKind.PropertyAccess;
    const element =
      isName && this.currentType.isReference && this.inOwnCode(node) && this.lookUp(node);
    if (element && element.kind === ElementKind.Global) {
      this.record(VALUE_OF + element.internalName, node.range);
    }
    return result;
  }

  override convertExpression(...args: Parameters<Overridable["convertExpression"]>): ExpressionRef {
    const [, from, , , node] = args;
    if (from.isFloatValue) this.recordFloat(node);
    return super.convertExpression(...args);
  }

  override compileCallDirect(...[instance, args, node, ...rest]: SourceCall): ExpressionRef {
    const { targetFunction } = this.currentFlow;
    const prints = isConsoleMethod(instance);
    const callee = prints ? `${PRINT}${this.temporaryName()}` : instance.internalName;
    this.record(callee, node.range);
    if (prints) this.printing.set(targetFunction, callee);
    const result = super.compileCallDirect(instance, args, node, ...rest);
    if (prints) this.printing.delete(targetFunction);
    return result;
  }

  override makeCallDirect(...[instance, args, node, dropped]: CompiledCall): ExpressionRef {
    this.record(instance.internalName, node.range);
    return super.makeCallDirect(instance, args, node, dropped);
  }

  /** Whoever takes a function as a value may call it, unless that only gives it a name. */
  override ensureRuntimeFunction(
    instance: Function,
  ): ReturnType<Overridable["ensureRuntimeFunction"]> {
    const { global, site } = this;
    if (global && this.isTopLevel && site === global.initializerNode) {
      this.graph.add(VALUE_OF + global.internalName, instance.internalName);
    } else {
      this.record(instance.internalName, site?.range ?? this.userRange);
    }
    return super.ensureRuntimeFunction(instance);
  }

  /** The stub evaluates default arguments. */
  override ensureVarargsStub(original: Function): Function {
    const stub = super.ensureVarargsStub(original);
    this.record(stub.internalName, this.site?.range ?? this.userRange);
    return stub;
  }

  protected get isPrinting(): boolean {
    return this.printer !== undefined;
  }

  /** The function whose `console.log` the current code is written in, if only in a callback there. */
  private get printer(): Function | undefined {
    let flow: Flow | undefined = this.currentFlow;
    while (flow && !this.printing.has(flow.targetFunction)) {
      flow = this.nested.get(flow.sourceFunction)?.host;
    }
    return flow?.targetFunction;
  }

  /** A callback among the arguments of `console.log` may change only what it has declared. */
  private changesOutside(printer: Function, change: Range): boolean {
    const name = /[\p{ID_Start}_$][\p{ID_Continue}$]*/u.exec(change.toString())?.[0] ?? "";
    const local = this.currentFlow.lookupLocal(name);
    const isPrinters = (one: Nested): boolean => one.host.targetFunction === printer;
    return (
      !local || [...this.nested.values()].some((one) => isPrinters(one) && one.visible.has(local))
    );
  }

  protected record(callee: string, range: Range): void {
    const { targetFunction } = this.currentFlow;
    const printer = callee === ASSIGNS ? this.printer : undefined;
    const owner = printer && this.changesOutside(printer, range) ? printer : targetFunction;
    const caller = this.printing.get(owner) ?? owner.internalName;
    const written = this.unit.isUsers(range) ? range : undefined;
    this.graph.add(caller, callee, written);
    if (this.global && this.isTopLevel) {
      this.graph.add(VALUE_OF + this.global.internalName, callee, written);
    }
  }

  /** The user's code, or a package's. */
  protected inOwnCode({ range }: Node): boolean {
    const file = this.unit.files.get(range.source);
    return file !== undefined && !this.unit.sources.isBuiltIn(file);
  }

  private recordFloat(node: Node): void {
    const isDirect = this.unit.isUsers(node.range);
    this.floats.push({ range: isDirect ? node.range : this.userRange, isDirect });
  }
}
