// Lets a release build hold its strings as UTF-8, which spares it both conversions, if no code can
// tell. Code reaches a string's bytes, or makes a string of bytes, only by going round the types.
// So UTF-16 is needed if
//
// - a library changes a type to or from `string`, outside the files that suit both forms;
// - any other code changes a type, touches memory, imports a function or has an address;
// - any other code has a plain `Object`, which shows whether two strings share their bytes; or
// - a literal has half a surrogate pair, which is the only other way to get one.
import { CommonFlags, Type } from "assemblyscript";
import type { Constraints, Expression, ExpressionRef, Function, Node } from "assemblyscript";
import { toUtf8 } from "../../runtime/protocol/bytes.js";
import { LIBRARY, SDK } from "../sources/source-set.js";
import { long } from "./base.js";
import type { BuiltInCall, Overridable, SourceCall } from "./base.js";
import { ChangesLayer } from "./changes.js";

/**
 * Each of these takes a string for an object of some size, or asks `holdsUtf8`. A file that is
 * missing here costs only bytes, so there are no patterns for whole folders.
 */
const SUIT_BOTH = [
  `${SDK}borsh/(read|text|write)`,
  `${SDK}fields/(fallback|field|objects|refresh|renew|stale|stand-ins)`,
  `${SDK}(events|option|result)`,
  `${SDK}internal/(arrays|base64|blob|bytes-like|items|lean-library)`,
  `${SDK}std/mends/(any-array|array|truth)`,
  `${LIBRARY}(array|staticarray|map|set|util/hash)`,
];
const SUITS_BOTH = new RegExp(`^(${SUIT_BOTH.join("|")})$`);

/** What a UTF-16 build has in the place of the branches for `holdsUtf8`. */
const CONVERSIONS = `${SDK}borsh/utf16`;

const CHANGETYPE = "~lib/builtins/changetype";
const CAST = `${SDK}internal/blob/cast`;
const ROUND_THE_TYPES = /changetype|load|store|memory|atomic|call_indirect/;
const DEBUG_ONLY = `${SDK}internal/report/`;
const HALF_A_PAIR = /\p{Surrogate}/u;

export class TextLayer extends ChangesLayer {
  /**
   * In a release build, whether any code can tell. A debug build is always UTF-16, and says so only
   * where the release build is sure to, which saves that build a try.
   */
  needsUtf16 = false;
  /** Whether the release build may lack the code that is being compiled. */
  private mayBeDebugOnly = false;
  private readonly retyped = new WeakMap<Expression, Node>();

  override compileCallExpressionBuiltin(...[callee, node, type]: BuiltInCall): ExpressionRef {
    const changesType = callee.internalName === CHANGETYPE;
    if (changesType && node.args[0]) this.retyped.set(node.args[0], node);
    if (ROUND_THE_TYPES.test(callee.internalName) && this.inOwnCode(node)) this.requireUtf16();
    const result = super.compileCallExpressionBuiltin(callee, node, type);
    if (changesType) this.noteRetyping(node);
    return result;
  }

  override compileExpression(node: Expression, type: Type, c?: Constraints): ExpressionRef {
    const result = super.compileExpression(node, type, c);
    const change = this.retyped.get(node);
    if (change) this.noteRetyping(change);
    if (this.isUntyped(this.currentType) && this.inOwnCode(node)) this.requireUtf16();
    return result;
  }

  override compileCallDirect(...[instance, args, node, ...rest]: SourceCall): ExpressionRef {
    const result = super.compileCallDirect(instance, args, node, ...rest);
    if (instance.prototype.internalName === CAST) this.noteRetyping(node);
    return result;
  }

  override compileFunction(instance: Function, force?: boolean): boolean {
    if (instance.is(CommonFlags.Ambient) && this.inOwnCode(instance.declaration)) {
      this.requireUtf16();
    }
    const compile = (): boolean => super.compileFunction(instance, force);
    return instance.internalName.startsWith(DEBUG_ONLY) ? this.debugOnly(compile) : compile();
  }

  override ensureStaticStringPtr(text: string): ReturnType<Overridable["ensureStaticStringPtr"]> {
    if (HALF_A_PAIR.test(text)) this.requireUtf16();
    if (!this.unit.mode.utf8) return super.ensureStaticStringPtr(text);
    return long.i64_new(this.constant(toUtf8(text), this.program.stringInstance));
  }

  protected override aside<T>(compile: () => T): T {
    return this.debugOnly(() => super.aside(compile));
  }

  /** What is compiled after the exports is overrides, which perhaps only a message calls. */
  protected finishExports(): void {
    this.mayBeDebugOnly = this.unit.mode.debug;
  }

  private debugOnly<T>(compile: () => T): T {
    const outer = this.mayBeDebugOnly;
    this.mayBeDebugOnly = this.unit.mode.debug;
    const result = compile();
    this.mayBeDebugOnly = outer;
    return result;
  }

  /** `currentType` is one side of a change of type at `node`. */
  private noteRetyping({ range }: Node): void {
    if (this.currentType.getClass() !== this.program.stringInstance) return;
    const file = this.unit.files.get(range.source)?.name ?? "";
    if (file === CONVERSIONS && !this.unit.mode.utf8) return;
    if (!SUITS_BOTH.test(file)) this.requireUtf16();
  }

  /** Whatever reads memory for its caller, such as `memory.compare`, takes a `usize`. */
  private isUntyped(type: Type): boolean {
    return type === Type.usize32 || type.getClass() === this.program.objectInstance;
  }

  private requireUtf16(): void {
    if (!this.mayBeDebugOnly) this.needsUtf16 = true;
  }
}
