// Failure messages and `console.log` exist in the debug build alone. In the release build a failure
// is a bare trap, and the expressions that make the text are not even compiled.
import { Constraints, NodeKind, Type } from "assemblyscript";
import type { Expression, ExpressionRef, Function, Module, Node } from "assemblyscript";
import type { SourceCall } from "../base.js";
import { IntrinsicsLayer } from "./intrinsics.js";

const CONSOLE_METHOD = /^~lib\/console\/console\.(log|debug|info|warn|error)$/;

/** AssemblyScript puts these in static data before it asks for the failure. */
const BUILT_IN_MESSAGES = ["Unexpected 'null' (not assigned or failed cast)", "invalid downcast"];

export function isConsoleMethod(instance: Function): boolean {
  return CONSOLE_METHOD.test(instance.internalName);
}

export class MessagesLayer extends IntrinsicsLayer {
  /** AssemblyScript locates whole expressions, which leaves the calls inside them with no line. */
  override compile(): Module {
    const { module } = this;
    const located = (call: ExpressionRef): ExpressionRef => {
      this.addDebugLocation(call, this.userRange);
      return call;
    };
    if (this.unit.mode.debug) {
      const [direct, indirect] = [module.call.bind(module), module.call_indirect.bind(module)];
      module.call = (...args) => located(direct(...args));
      module.call_indirect = (...args) => located(indirect(...args));
    }
    return super.compile();
  }

  override makeAbort(message: Expression | null, node: Node): ExpressionRef {
    if (!this.unit.mode.debug) return this.module.unreachable();
    const type = this.program.stringInstance.type.asNullable();
    const text = message
      ? this.aside(() => this.compileExpression(message, type, Constraints.ConvImplicit))
      : this.makeZero(type);
    return this.makeStaticAbort(text, node);
  }

  override makeStaticAbort(text: ExpressionRef, node: Node): ExpressionRef {
    const { module, currentType } = this;
    if (!this.unit.mode.debug) return module.unreachable();
    const report = this.callSdk("internal/report/reportFailure", null, [text]);
    const trap = module.unreachable();
    for (const expr of [report, trap]) this.addDebugLocation(expr, node.range);
    this.currentType = currentType;
    return module.block(null, [report, trap]);
  }

  override ensureStaticString(text: string): ExpressionRef {
    const isUnused = !this.unit.mode.debug && BUILT_IN_MESSAGES.includes(text);
    const isLiteral = this.site?.kind === NodeKind.Literal;
    return isUnused && !isLiteral ? this.module.i32(0) : super.ensureStaticString(text);
  }

  override compileCallDirect(...[instance, args, node, ...rest]: SourceCall): ExpressionRef {
    let result: ExpressionRef;
    if (instance === this.program.abortInstance) result = this.makeAbort(args[0] ?? null, node);
    else if (isConsoleMethod(instance)) result = this.print(args);
    else return super.compileCallDirect(instance, args, node, ...rest);
    this.currentType = Type.void;
    return result;
  }

  /** Takes any values that have a `toString`, as in JavaScript. */
  private print(args: Expression[]): ExpressionRef {
    if (!this.unit.mode.debug) return this.module.nop();
    const parts = args.flatMap((argument, index) => (index ? [" ", argument] : [argument]));
    const text = this.aside(() => this.concatenate(parts));
    return this.callSdk("internal/report/reportText", null, [text]);
  }

  /** What only the debug build compiles must not change how it compiles the code that follows. */
  protected aside<T>(compile: () => T): T {
    const flow = this.currentFlow;
    this.currentFlow = flow.fork();
    const result = compile();
    this.currentFlow = flow;
    return result;
  }

  protected concatenate(parts: (string | Expression)[]): ExpressionRef {
    const stringType = this.program.stringInstance.type;
    const [first = this.ensureStaticString(""), ...rest] = parts
      .filter((part) => part !== "")
      .map((part) =>
        typeof part === "string"
          ? this.ensureStaticString(part)
          : this.makeToString(this.compileExpression(part, stringType), this.currentType, part),
      );
    const joined = rest.reduce(
      (left, right) => this.callSdk("internal/lean-library/concat", null, [left, right]),
      first,
    );
    this.currentType = stringType;
    return joined;
  }
}
