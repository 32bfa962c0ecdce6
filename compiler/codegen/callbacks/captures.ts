// Lets a callback use the variables of the function around it, if it cannot outlive the call that it
// is passed to. While it runs nothing else can reach those variables, so copies behave just as the
// variables would: the host puts their values in wasm globals, the callback works on locals of its
// own and writes each assignment through, and the host takes the new values back after the call.
// The host restores the globals too, which makes nesting and recursion work.
import { ArrowKind, Flow, LocalFlags, NodeKind, Type } from "assemblyscript";
import type { Constraints, Expression, ExpressionRef, Function } from "assemblyscript";
import type { FunctionExpression, IdentifierExpression, Local, Node } from "assemblyscript";
import { unparenthesized } from "../../sources/tree.js";
import { mentionsOf } from "./mentions.js";
import type { Mentions } from "./mentions.js";
import { ScopeLayer } from "../scope/scope.js";

declare module "../base.js" {
  interface Overridable {
    compileAssignment(target: Expression, value: Expression, type: Type): ExpressionRef;
    compileFunctionBody(instance: Function, statements: ExpressionRef[]): boolean;
    compileFunctionExpression(n: FunctionExpression, t: Type, c: Constraints): ExpressionRef;
    compileIdentifierExpression(n: IdentifierExpression, t: Type, c: Constraints): ExpressionRef;
  }
}

/** A function that is written inside another, its host. */
export interface Nested {
  node: FunctionExpression;
  /** The host's state at that place. */
  host: Flow;
  /** Why it may not capture, unless it may. */
  obstacle: string | undefined;
  /** The host's variables that it could mean. */
  visible: Set<Local>;
  /** Those that it does use, each with the global that carries its value. */
  captured: Map<Local, string>;
  assigned: Set<Local>;
}

const ESCAPES =
  "Only a callback that is written right in the call of an array's method (map, filter, forEach, sort…) can do that.";

export class CapturesLayer extends ScopeLayer {
  protected readonly nested = new Map<Function, Nested>();
  /** The function expression whose body is compiled next. */
  private pending: Nested | undefined;

  override compileFunctionExpression(
    node: FunctionExpression,
    type: Type,
    constraints: Constraints,
  ): ExpressionRef {
    if (this.pending?.node !== node) this.expectNested(node, ESCAPES);
    const result = super.compileFunctionExpression(node, type, constraints);
    this.pending = undefined;
    return result;
  }

  override compileFunctionBody(instance: Function, statements: ExpressionRef[]): boolean {
    const { pending: nested, module } = this;
    if (!nested || nested.node.declaration.body !== instance.prototype.bodyNode) {
      return super.compileFunctionBody(instance, statements);
    }
    this.pending = undefined;
    this.nested.set(instance, nested);
    const giveBack = this.lend(nested, instance);
    const isCompiled = super.compileFunctionBody(instance, statements);
    for (const [{ index, type }, global] of nested.captured) {
      statements.unshift(module.local_set(index, module.global_get(global, type.toRef()), false));
    }
    giveBack();
    return isCompiled;
  }

  override compileIdentifierExpression(
    node: IdentifierExpression,
    type: Type,
    constraints: Constraints,
  ): ExpressionRef {
    const flow = this.currentFlow;
    const isSuper = node.kind === NodeKind.Super;
    const local = flow.lookupLocal(isSuper ? "this" : node.text);
    if (!local || !this.nested.get(flow.sourceFunction)?.visible.has(local)) {
      return super.compileIdentifierExpression(node, type, constraints);
    }
    if (!this.capture(local, node)) {
      this.currentType = local.type;
      return this.module.unreachable();
    }
    if (node.kind === NodeKind.Identifier) {
      return super.compileIdentifierExpression(node, type, constraints);
    }
    this.currentType = (isSuper && local.type.getClass()?.base?.type) || local.type;
    return this.module.local_get(local.index, local.type.toRef());
  }

  override compileAssignment(target: Expression, value: Expression, type: Type): ExpressionRef {
    const { kind, text } = unparenthesized(target) as IdentifierExpression;
    const local = kind === NodeKind.Identifier && this.currentFlow.lookupLocal(text);
    const isRefused =
      local && this.currentNested?.visible.has(local) && !this.capture(local, target);
    return isRefused ? this.module.unreachable() : super.compileAssignment(target, value, type);
  }

  override makeLocalAssignment(
    local: Local,
    value: ExpressionRef,
    type: Type,
    keepsValue: boolean,
  ): ExpressionRef {
    if (!this.currentNested?.visible.has(local) || !this.capture(local, this.site!)) {
      return super.makeLocalAssignment(local, value, type, keepsValue);
    }
    const { module } = this;
    const steps = [super.makeLocalAssignment(local, value, type, false), this.writeThrough(local)];
    if (keepsValue) steps.push(module.local_get(local.index, local.type.toRef()));
    this.currentType = keepsValue ? local.type : Type.void;
    return module.block(null, steps, this.currentType.toRef());
  }

  /** The nested function whose own source is being compiled. */
  protected get currentNested(): Nested | undefined {
    return this.nested.get(this.currentFlow.sourceFunction);
  }

  /** To be called just before the function is compiled. */
  protected expectNested(node: FunctionExpression, obstacle: string | undefined): Nested {
    const [visible, assigned] = [new Set<Local>(), new Set<Local>()];
    const host = this.currentFlow;
    return (this.pending = { node, host, obstacle, visible, captured: new Map(), assigned });
  }

  /** What the host must do before and after the call that the callback is passed to. */
  protected exchange({ node, captured, assigned }: Nested): [ExpressionRef[], ExpressionRef[]] {
    const { module, currentFlow: flow } = this;
    const before: ExpressionRef[] = [];
    const restore: ExpressionRef[] = [];
    const takeBack: ExpressionRef[] = [];
    for (const [local, global] of captured) {
      const { index, type } = local;
      const keep = (steps: ExpressionRef[]): ExpressionRef => {
        const kept = flow.getTempLocal(type).index;
        steps.push(module.local_set(kept, module.global_get(global, type.toRef()), false));
        return module.local_get(kept, type.toRef());
      };
      // The host may be a callback itself.
      if (this.currentNested?.visible.has(local)) this.capture(local, node);
      const saved = keep(before);
      before.push(this.copyTo(global, local));
      if (assigned.has(local)) {
        const hadValue = flow.isLocalFlag(index, LocalFlags.Initialized);
        takeBack.push(this.makeLocalAssignment(local, keep(restore), type, false));
        // The array may be empty.
        if (!hadValue) flow.unsetLocalFlag(index, LocalFlags.Initialized);
      }
      restore.push(module.global_set(global, saved));
    }
    return [before, [...restore, ...takeBack]];
  }

  /**
   * Puts the host's variables in a scope around the nested function. They stay the same objects, so
   * that what the other layers know about them still holds. Gives a function that undoes it.
   */
  private lend(nested: Nested, instance: Function): () => void {
    const { node, host, obstacle, visible } = nested;
    const mentions = mentionsOf(node);
    const scope = (instance.flow.parent = Flow.createDefault(instance));
    scope.scopedLocals = new Map();
    const names = [...mentions.names];
    if (node.declaration.arrowKind !== ArrowKind.None) names.push("this");
    const lent: [Local, Local["parent"], number][] = [];
    for (const name of mentions.types) {
      const alias = host.lookupTypeAlias(name);
      if (alias) scope.addScopedTypeAlias(name, alias);
    }
    for (const name of names) {
      const local = host.lookupLocal(name);
      if (!local) continue;
      scope.scopedLocals.set(name, local);
      // A constant that the compiler knows has no index, and needs no capturing.
      const { parent, index } = local;
      if (index >= 0) visible.add(local);
      if (index >= 0 && (obstacle || parent !== host.targetFunction)) continue;
      lent.push([local, parent, index]);
      local.parent = instance;
      if (index < 0) continue;
      local.index = instance.localsByIndex.push(local) - 1;
      instance.flow.setLocalFlag(local.index, flagsOnEntry(host, index, name, mentions));
    }
    return () => {
      for (const [local, parent, index] of lent) Object.assign(local, { parent, index });
    };
  }

  /** Notes that the current function uses this variable of its host, or reports that it cannot. */
  private capture(local: Local, node: Node): boolean {
    const { captured } = this.currentNested!;
    if (local.parent !== this.currentFlow.targetFunction) {
      this.refuseCapture(local, node);
      return false;
    }
    if (!captured.has(local)) captured.set(local, this.carrier(local.type, captured.size));
    return true;
  }

  private refuseCapture(local: Local, { range }: Node): void {
    let nested = this.currentNested;
    while (nested && !nested.obstacle) nested = this.nested.get(nested.host.sourceFunction);
    this.refuse(
      `This closure captures \`${local.name}\` from the function around it. ${nested?.obstacle ?? ESCAPES} Pass the value as an argument, or use a for loop.`,
      range,
    );
  }

  /** Callbacks share the globals, so a contract has no more than its largest callback needs. */
  private carrier(type: Type, position: number): string {
    const name = `~captured ${type.toRef()} ${position}`;
    if (!this.module.getGlobal(name)) {
      this.module.addGlobal(name, type.toRef(), true, this.makeZero(type));
    }
    return name;
  }

  private writeThrough(local: Local): ExpressionRef {
    const { captured, assigned } = this.currentNested!;
    assigned.add(local);
    return this.copyTo(captured.get(local)!, local);
  }

  private copyTo(global: string, { index, type }: Local): ExpressionRef {
    return this.module.global_set(global, this.module.local_get(index, type.toRef()));
  }
}

/** What the callback may assume each time that it starts. */
function flagsOnEntry(host: Flow, index: number, name: string, mentions: Mentions): LocalFlags {
  const kept = LocalFlags.Constant | LocalFlags.Initialized;
  const narrowing = mentions.assigned.has(name) ? LocalFlags.None : LocalFlags.NonNull;
  return (host.localFlags[index] ?? 0) & (kept | narrowing);
}
