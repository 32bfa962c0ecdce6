// Takes the message of a `throw` from the value that is thrown. The release build does not compile
// that value, so nothing in it may stop the debug build either: it is no part of any check, and if
// it does not compile, the failure goes without its message.
import { AssertionKind, FlowFlags, isError, LiteralKind, Node, NodeKind } from "assemblyscript";
import type { Class, Expression, ExpressionRef, Function, NewExpression } from "assemblyscript";
import type { Range, ThrowStatement, Type } from "assemblyscript";
import { HOST_MODULE, isHostName } from "../../../runtime/wasm/host-imports.js";
import { libraryClassName, typeName, withoutPaths } from "../../model/type-names.js";
import { SDK } from "../../sources/source-set.js";
import { changeBody } from "../scope/bodies.js";
import { unparenthesized } from "../../sources/tree.js";
import { StaleLayer } from "./stale.js";

export class ThrownLayer extends StaleLayer {
  /** The function in which a thrown value is being compiled. */
  private thrower: Function | undefined;
  /** What has gone wrong in thrown values so far. */
  private readonly faults: string[] = [];
  /** The fault of each function that only a thrown value needs, and that cannot be used. */
  private readonly broken = new Map<string, string>();

  override compileThrowStatement(statement: ThrowStatement): ExpressionRef {
    const value = unparenthesized(statement.value);
    const { debug } = this.unit.mode;
    const written = debug ? this.writtenText(value) : null;
    const isPlain = written !== null && (written === value || this.isStandard(value));
    const text = debug && !isPlain ? this.tryMessageOf(value) : undefined;
    const failure = text
      ? this.makeStaticAbort(text, statement)
      : this.makeAbort(written, statement);
    this.currentFlow.set(FlowFlags.Throws | FlowFlags.Terminates);
    return failure;
  }

  override compileFunction(instance: Function, force?: boolean): boolean {
    if (!this.thrower) return super.compileFunction(instance, force);
    const [compiled, fault] = this.attempt(() => super.compileFunction(instance, force));
    if (fault) {
      // If other code needs it too, the release build reports the fault.
      this.broken.set(instance.internalName, fault);
      changeBody(this.module, instance, () => this.module.unreachable());
    }
    return compiled;
  }

  protected override record(callee: string, range: Range): void {
    const fault = this.thrower && this.broken.get(callee);
    if (fault) this.faults.push(fault);
    if (this.thrower !== this.currentFlow.targetFunction) super.record(callee, range);
  }

  /** The text in `throw "…"` and `throw new Any("…")`. */
  private writtenText(value: Expression): Expression | null {
    const isText = [LiteralKind.String, LiteralKind.Template].some((kind) =>
      value.isLiteralKind(kind),
    );
    if (isText) return value;
    const [first] = value.kind === NodeKind.New ? (value as NewExpression).args : [];
    return first && (this.isStandard(value) || this.isString(this.typeOf(first))) ? first : null;
  }

  private isStandard(value: Expression): boolean {
    const type = this.typeOf(value);
    return type !== null && /Error$/.test(libraryClassName(type) ?? "");
  }

  private isString(type: Type | null): boolean {
    return type?.getClass() === this.program.stringInstance;
  }

  private tryMessageOf(value: Expression): ExpressionRef | undefined {
    const outer = this.thrower;
    this.thrower = this.currentFlow.targetFunction;
    const [text, fault] = this.attempt(() => this.aside(() => this.messageOf(value)));
    this.thrower = outer;
    if (!fault) return text;
    this.unit.warn(
      value.range,
      `The call fails here as it should, but cannot show this message, which does not compile: ${fault}`,
    );
    return undefined;
  }

  private messageOf(value: Expression): ExpressionRef | undefined {
    const type = this.typeOf(value);
    const instance = type?.getClass();
    if (!type || !instance) return this.concatenate([value]);
    const { range } = value;
    const present = type.isNullableReference
      ? Node.createAssertionExpression(AssertionKind.NonNull, value, null, range)
      : value;
    if (!instance.getMember("message")) {
      return instance.getMember("toString") ? this.concatenate([present]) : undefined;
    }
    const name = Node.createIdentifierExpression("message", range);
    const message = this.concatenate([Node.createPropertyAccessExpression(present, name, range)]);
    return this.callSdk("internal/report/messageOr", null, [message, this.nameOf(instance)]);
  }

  /** An error class of the user's says something even with no message. */
  private nameOf({ type }: Class): ExpressionRef {
    return this.ensureStaticString(libraryClassName(type) ? "" : typeName(type));
  }

  /** Gives the first fault that `compile` ran into, and keeps all of them from failing the build. */
  private attempt<T>(compile: () => T): [result: T, fault: string | undefined] {
    const [faults, reported, floats] = [this.faults, this.diagnostics, this.floats].map(
      ({ length }) => length,
    ) as [number, number, number];
    const imported = new Set(this.imports.keys());
    const result = compile();

    for (const diagnostic of this.diagnostics.splice(reported)) {
      if (isError(diagnostic)) this.faults.push(withoutPaths(diagnostic.message));
      else this.diagnostics.push(diagnostic);
    }
    if (this.floats.splice(floats).some(({ isDirect }) => isDirect)) {
      this.faults.push("It uses a floating-point value.");
    }
    for (const instance of this.imports.keys()) {
      if (!imported.has(instance)) this.dropIfForeign(instance);
    }
    return [result, this.faults[faults]];
  }

  private dropIfForeign(instance: Function): void {
    const { internalName, signature } = instance;
    if (internalName.startsWith(SDK)) return;
    for (const [from, members] of this.program.moduleImports) {
      for (const [name, element] of members) {
        if (element !== instance || (from === HOST_MODULE && isHostName(name))) continue;
        const { module } = this;
        const { paramRefs, resultRefs } = signature;
        members.delete(name);
        module.removeFunction(internalName);
        module.addFunction(internalName, paramRefs, resultRefs, null, module.unreachable());
        this.faults.push(`It needs ${from}.${name}, which the network does not provide.`);
      }
    }
  }
}
