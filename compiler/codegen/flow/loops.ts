// Loops, `switch`, `break` and `continue`, in all code. AssemblyScript forgets what happened before
// a jump, so it takes null for an object and live code for dead. Here each jump records its path,
// and the place that it leads to knows only what holds on every path there.
import { ConditionKind, Constraints, FlowFlags, LocalFlags, NodeKind, Type } from "assemblyscript";
import type {
  BlockStatement,
  BreakStatement,
  ContinueStatement,
  DoStatement,
  Expression,
  ExpressionRef,
  Flow,
  ForStatement,
  Function,
  IfStatement,
  Range,
  Statement,
  SwitchStatement,
  WhileStatement,
} from "assemblyscript";
import { NarrowingLayer } from "./narrowing.js";
import { arrive, fallingOut, nullOnlyOn, pathOf } from "./paths.js";
import type { Path } from "./paths.js";

interface Loop {
  /** Tested before the body, and after it. */
  before?: Expression | null;
  body: Statement;
  step?: Expression | null;
  after?: Expression;
}

/** Where jumps lead. AssemblyScript overlooks those that are under a condition. */
interface Target {
  depth: number;
  plain: Path[];
  overlooked: Path[];
}

interface Round {
  code: ExpressionRef;
  /** The paths back to the start, and those of them that skipped no part of the body. */
  repeats: Path[];
  bodyEnds: Path[];
  exits: Target;
}

/** The variables that a loop may leave null, and whether each is then doubted. */
type Forgotten = Map<string, boolean>;

export class LoopsLayer extends NarrowingLayer {
  private breaks: Target | undefined;
  private continues: Target | undefined;
  /** How many `if` and `switch` statements are open. */
  private depth = 0;
  private loops = 0;
  private readonly labels = new WeakSet<Expression>();
  private readonly forgotten = new WeakMap<Function, Map<Range, Forgotten>>();

  override compileWhileStatement({ condition, body }: WhileStatement): ExpressionRef {
    return this.compileLoop(null, { before: condition, body });
  }

  override compileDoStatement({ condition, body }: DoStatement): ExpressionRef {
    return this.compileLoop(null, { body, after: condition });
  }

  override compileForStatement(loop: ForStatement): ExpressionRef {
    const { initializer, condition, incrementor, body } = loop;
    return this.compileLoop(initializer, { before: condition, body, step: incrementor });
  }

  override compileBreakStatement(node: BreakStatement): ExpressionRef {
    return this.jump(super.compileBreakStatement(node), this.breaks);
  }

  override compileContinueStatement(node: ContinueStatement): ExpressionRef {
    return this.jump(super.compileContinueStatement(node), this.continues);
  }

  override compileIfStatement(node: IfStatement): ExpressionRef {
    this.depth++;
    const result = super.compileIfStatement(node);
    this.depth--;
    return result;
  }

  override compileSwitchStatement(node: SwitchStatement): ExpressionRef {
    const outer = this.breaks;
    this.depth++;
    const exits = (this.breaks = this.newTarget());
    for (const { label } of node.cases) if (label) this.labels.add(label);
    const code = super.compileSwitchStatement(node);
    this.depth--;
    this.breaks = outer;
    exits.plain.push(...fallingOut(this.currentFlow));
    return this.leave(code, exits);
  }

  /** An earlier case may be taken, so what a label assigns is not sure. */
  override compileExpression(node: Expression, type: Type, c?: Constraints): ExpressionRef {
    const skipped = this.labels.has(node) && pathOf(this.currentFlow);
    const result = super.compileExpression(node, type, c);
    if (skipped) arrive(this.currentFlow, [skipped, pathOf(this.currentFlow)]);
    return result;
  }

  /** To the rest of the analysis a jump is like a `return`: nothing follows it. */
  private jump(code: ExpressionRef, target: Target | undefined): ExpressionRef {
    const flow = this.currentFlow;
    target?.[this.depth > target.depth ? "overlooked" : "plain"].push(pathOf(flow));
    flow.unset(FlowFlags.Breaks | FlowFlags.Continues);
    flow.set(FlowFlags.Terminates);
    return code;
  }

  private compileLoop(initializer: Statement | null, loop: Loop): ExpressionRef {
    const { currentFlow: outer, breaks, continues } = this;
    const { localsByIndex, flow: functionFlow } = outer.targetFunction;
    const firstOwn = localsByIndex.length;
    const start = (this.currentFlow = outer.fork());
    const setup = initializer ? [this.compileStatement(initializer)] : [];
    const declared = [...(functionFlow.scopedLocals ?? [])];

    // A round may undo what was known at its start. It is then compiled again, knowing less.
    const forgotten = this.forgottenIn(loop.body);
    let round: Round;
    for (;;) {
      for (const [name, isDoubted] of forgotten) {
        const local = start.lookupLocal(name);
        if (!local || !start.isLocalFlag(local.index, LocalFlags.NonNull)) continue;
        start.unsetLocalFlag(local.index, LocalFlags.NonNull);
        if (isDoubted) this.doubted.add(local);
      }
      round = this.compileRound(start, loop);
      const lost = nullOnlyOn(round.repeats, [pathOf(start)], start);
      if (lost.length === 0) break;
      const overlooked = nullOnlyOn(round.repeats, round.bodyEnds, start);
      for (const local of lost) {
        start.unsetLocalFlag(local.index, LocalFlags.NonNull);
        const isDoubted = local.index >= firstOwn || overlooked.includes(local);
        if (isDoubted) this.doubted.add(local);
        if (start.lookupLocal(local.name) === local) forgotten.set(local.name, isDoubted);
      }
      // A `var` would otherwise be declared twice.
      functionFlow.scopedLocals = new Map(declared);
    }
    Object.assign(this, { currentFlow: outer, breaks, continues });
    outer.set(start.flags);
    return this.module.flatten([...setup, this.leave(round.code, round.exits)]);
  }

  /** An inner loop starts with what it learnt before, or each level would double the work. */
  private forgottenIn({ range }: Statement): Forgotten {
    const { isInline, targetFunction } = this.currentFlow;
    const loops = this.forgotten.get(targetFunction) ?? new Map<Range, Forgotten>();
    this.forgotten.set(targetFunction, loops);
    // Each use of an inlined function has its own arguments.
    if (isInline || !loops.has(range)) loops.set(range, new Map());
    return loops.get(range)!;
  }

  private compileRound(start: Flow, { before, body, step, after }: Loop): Round {
    const { module } = this;
    const [again, next, out] = ["again", "next", "out"].map((name) => `${name}|${this.loops}`) as [
      string,
      string,
      string,
    ];
    this.loops++;
    const exits = this.newTarget();
    this.currentFlow = start.fork();
    const entry = before ? this.test(before, exits) : undefined;
    if (entry?.kind === ConditionKind.False) {
      return { code: module.drop(entry.code), repeats: [], bodyEnds: [], exits };
    }

    const flow = (this.currentFlow = this.currentFlow.fork());
    const continues = this.newTarget();
    Object.assign(flow, { breakLabel: out, continueLabel: next });
    Object.assign(this, { breaks: exits, continues });
    // In a scope of its own, which the step does not see.
    const bodyFlow = (this.currentFlow = flow.fork());
    const statements = body.kind === NodeKind.Block ? (body as BlockStatement).statements : [body];
    const parts = [module.block(next, this.compileStatements(statements))];
    if (after) this.showUnlessShadowing(bodyFlow, flow);
    const bodyEnds = fallingOut(bodyFlow);
    this.currentFlow = flow;
    continues.plain.push(...bodyEnds);
    this.arriveAt(continues);

    let repeats: Path[] = [];
    if (!flow.is(FlowFlags.Terminates)) {
      if (step) parts.push(this.compileExpression(step, Type.void, Constraints.ConvImplicit));
      const repeat = after && this.test(after, exits);
      parts.push(module.br(again, repeat?.code));
      if (repeat?.kind !== ConditionKind.False) repeats = [pathOf(this.currentFlow)];
    }
    for (const inner of [bodyFlow, this.currentFlow]) {
      start.set(inner.deriveConditionalFlags() | (inner.flags & FlowFlags.MayReturnNonThis));
    }
    // AssemblyScript takes the end of an endless loop's body for its exit.
    if (exits.plain.length === 0) this.doubt(exits.overlooked, bodyEnds);
    const once = entry ? module.if(entry.code, module.flatten(parts)) : module.flatten(parts);
    return { code: module.block(out, [module.loop(again, once)]), repeats, bodyEnds, exits };
  }

  /** In AssemblyScript the test of `do … while` sees the body's variables, and such code builds. */
  private showUnlessShadowing({ scopedLocals }: Flow, flow: Flow): void {
    flow.scopedLocals = new Map([...(scopedLocals ?? [])].filter(([name]) => !flow.lookup(name)));
  }

  /** Goes on where the condition holds. Where it does not, the loop is left. */
  private test(condition: Expression, exits: Target): { code: ExpressionRef; kind: ConditionKind } {
    const value = this.compileExpression(condition, Type.bool);
    const code = this.makeIsTrueish(value, this.currentType, condition);
    const kind = this.evaluateCondition(code);
    if (kind !== ConditionKind.True) exits.plain.push(pathOf(this.currentFlow.forkElse(value)));
    this.currentFlow = this.currentFlow.forkThen(value);
    return { code, kind };
  }

  private leave(code: ExpressionRef, exits: Target): ExpressionRef {
    this.arriveAt(exits);
    const isEndless = this.currentFlow.is(FlowFlags.Terminates);
    return isEndless ? this.module.block(null, [code, this.module.unreachable()]) : code;
  }

  private arriveAt({ plain, overlooked }: Target): void {
    this.doubt(overlooked, plain);
    arrive(this.currentFlow, [...plain, ...overlooked]);
  }

  private doubt(overlooked: Path[], seen: Path[]): void {
    for (const local of nullOnlyOn(overlooked, seen, this.currentFlow)) this.doubted.add(local);
  }

  private newTarget(): Target {
    return { depth: this.depth, plain: [], overlooked: [] };
  }
}
