// The lowest layer of the code generator: knows whose code is being compiled, and calls the SDK.
// Each layer above it overrides the few methods of one concern; `generator.ts` lists them.
import {
  Constraints,
  ExpressionId,
  getExpressionId,
  Node,
  NodeKind,
  ReportMode,
  Type,
} from "assemblyscript";
import type {
  DiagnosticMessage,
  Element,
  Expression,
  ExpressionRef,
  Function,
  FunctionPrototype,
  Range,
} from "assemblyscript";
import type { Model } from "../model/model.js";
import { unparenthesized } from "../sources/tree.js";
import type { Unit } from "../unit.js";
import { OpenCompiler } from "./base.js";

/** Whether this is the function that runs a file's top level, and not one that is declared there. */
export function isStart(name: string): boolean {
  return name === "~start" || (name.startsWith("start:") && !/~\w+\|\d+$/.test(name));
}

export class CoreLayer extends OpenCompiler {
  /** The innermost expression that is being compiled. */
  protected site: Expression | undefined;
  /** The innermost place in the user's source that led here. */
  protected userRange: Range;
  /** For each problem in a library, the user's line that ran into it. */
  readonly blame = new Map<DiagnosticMessage, Range>();
  private isWritten = false;
  private temporaries = 0;

  constructor(
    readonly unit: Unit,
    readonly model: Model,
  ) {
    super(unit.program);
    this.userRange = model.declarations.contract.declaration.name.range;
  }

  override compileExpression(
    node: Expression,
    type: Type,
    constraints = Constraints.None,
  ): ExpressionRef {
    // Code that is compiled already has no source of its own.
    if (node.kind === NodeKind.Compiled) return super.compileExpression(node, type, constraints);
    const { site, userRange, isWritten } = this;
    this.site = unparenthesized(node);
    const origin = this.unit.originOf(node.range);
    // A line that the user wrote says more than the declaration that an accessor was made from.
    if (this.unit.isUsers(origin) && (origin === node.range || !isWritten)) {
      this.userRange = origin;
      this.isWritten = origin === node.range;
    }
    const reported = this.diagnostics.length;
    const result = super.compileExpression(node, type, constraints);
    for (let index = reported; index < this.diagnostics.length; index++) {
      const diagnostic = this.diagnostics[index]!;
      if (!this.blame.has(diagnostic)) this.blame.set(diagnostic, this.userRange);
    }
    this.site = site;
    this.userRange = userRange;
    this.isWritten = isWritten;
    return result;
  }

  override addDebugLocation(expr: ExpressionRef, range: Range): void {
    super.addDebugLocation(expr, this.unit.originOf(range));
  }

  /** Whether the user wrote the expression that is being compiled. */
  protected get inUserCode(): boolean {
    return this.site !== undefined && this.unit.isUsers(this.site.range);
  }

  /** Whether the code that is being compiled is outside any function. */
  protected get isTopLevel(): boolean {
    return isStart(this.currentFlow.targetFunction.internalName);
  }

  protected typeOf(node: Expression): Type | null {
    return this.resolver.resolveExpression(node, this.currentFlow, Type.auto, ReportMode.Swallow);
  }

  protected lookUp(node: Expression): Element | null {
    return this.resolver.lookupExpression(node, this.currentFlow, Type.auto, ReportMode.Swallow);
  }

  /** Reports an error at the user's line, and gives an expression to go on with. */
  protected refuse(message: string, range = this.userRange): ExpressionRef {
    this.unit.error(range, message);
    return this.module.unreachable();
  }

  protected sdkFunction(path: string, typeArguments: Type[] | null = null): Function {
    return this.resolver.resolveFunction(this.unit.sdk<FunctionPrototype>(path), typeArguments)!;
  }

  protected callSdk(path: string, types: Type[] | null, args: ExpressionRef[]): ExpressionRef {
    const reportNode = this.site ?? this.model.declarations.contract.declaration;
    return this.makeCallDirect(this.sdkFunction(path, types), args, reportNode);
  }

  /** Evaluates `node` once, into a new local. The statement that does so is added to `setup`. */
  protected hold(node: Expression, setup: ExpressionRef[]): Expression {
    const value = this.compileExpression(node, Type.auto);
    // An error has been reported, and the type is not to be trusted.
    if (getExpressionId(value) === ExpressionId.Unreachable) return node;
    const name = this.temporaryName();
    const local = this.currentFlow.addScopedLocal(name, this.currentType);
    const target = Node.createIdentifierExpression(name, node.range);
    setup.push(this.makeAssignment(local, value, this.currentType, node, null, null, false));
    return target;
  }

  /** No identifier in a source can spell it. */
  protected temporaryName(): string {
    return `~${this.temporaries++}`;
  }
}
