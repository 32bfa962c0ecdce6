// A field or a global that is read before its initialiser has run would be zero, or a null that its
// type lacks. The build refuses what it can see. Where a call may lead to such a read, a check
// fails it; other code has no checks.
import { BinaryOp, CommonFlags, Constraints, Node, NodeKind, Type, TypeRef } from "assemblyscript";
import type { Class, Element, Expression, ExpressionRef, File, Global } from "assemblyscript";
import type { Property } from "assemblyscript";
import { fieldNamed, lineageOf, ownFields } from "../../model/classes.js";
import type { CompiledCall } from "../base.js";
import { ConstructionLayer } from "./construction.js";
import { unparenthesized } from "../../sources/tree.js";
import { earlyFieldReads, isExposedEarly } from "./field-order.js";

declare module "../base.js" {
  interface Overridable {
    makeConditionalAllocation(instance: Class, thisIndex: number): ExpressionRef;
    compileFile(file: File): void;
  }
}

export class EarlyReadsLayer extends ConstructionLayer {
  /** For each field that needs a check, the global that holds the object which still lacks it. */
  private readonly fieldMarks = new Map<Property, string | undefined>();
  /** For each global that needs a check, the global that says if it is ready. */
  private readonly globalMarks = new Map<Element, string>();
  private openFiles = 0;
  private startsVirtualCalls = false;

  override makeConditionalAllocation(instance: Class, thisIndex: number): ExpressionRef {
    const { module } = this;
    const allocation = super.makeConditionalAllocation(instance, thisIndex);
    if (!this.isAuthored(instance.declaration.range)) return allocation;
    for (const { property, range } of earlyFieldReads(instance)) {
      this.refuse(
        `${property.text} has no value yet when this initialiser runs. Declare it higher up with an initialiser, or assign both fields in the constructor.`,
        range,
      );
    }
    const marks = ownFields(instance)
      .flatMap((field) => this.fieldMark(field) ?? [])
      .map((mark) => module.global_set(mark, module.local_get(thisIndex, TypeRef.I32)));
    return module.flatten([allocation, ...marks]);
  }

  override makeCallDirect(...[instance, args, node, dropped]: CompiledCall): ExpressionRef {
    const isAccessor =
      instance.isAny(CommonFlags.Get | CommonFlags.Set) && !instance.is(CommonFlags.Stub);
    const { text } = instance.identifierNode;
    const owners = isAccessor ? lineageOf(instance.getBoundClassOrInterface()) : [];
    // A field that is declared again is still the same field.
    const field = owners.map((owner) => fieldNamed(owner, text)).findLast(Boolean);
    const mark = field && this.fieldMark(field);
    if (!mark) return super.makeCallDirect(instance, args, node, dropped);

    const { module } = this;
    const [object, ...value] = args!;
    const { index } = this.currentFlow.getTempLocal(Type.usize32);
    const self = (): ExpressionRef => module.local_get(index, TypeRef.I32);
    const isMarked = module.binary(BinaryOp.EqI32, self(), module.global_get(mark, TypeRef.I32));
    const isRead = instance.is(CommonFlags.Get);
    const check = module.if(
      isMarked,
      isRead ? this.failEarly(text, node) : module.global_set(mark, module.i32(0)),
    );
    const access = super.makeCallDirect(instance, [self(), ...value], node, dropped);
    const steps = isRead ? [check, access] : [access, check];
    const result = instance.signature.returnType.toRef();
    return module.block(null, [module.local_set(index, object!, false), ...steps], result);
  }

  override compileFile(file: File): void {
    this.openFiles++;
    super.compileFile(file);
    this.openFiles--;
    if (this.openFiles === 0) this.startsVirtualCalls ||= this.overrideStubs.size > 0;
  }

  /**
   * AssemblyScript refuses a read of a global that it has not compiled yet. That misses overrides,
   * which are compiled last, and which the top level may have called by now.
   */
  override compileGlobal(global: Global): boolean {
    const { module, currentBody } = this;
    const before = currentBody.length;
    const compiled = super.compileGlobal(global);
    const mayBeLate = this.openFiles > 0 ? this.overrideStubs.size > 0 : this.startsVirtualCalls;
    if (mayBeLate && currentBody.length > before) {
      const mark = this.addMark(global);
      this.globalMarks.set(global, mark);
      currentBody.push(module.global_set(mark, module.i32(1)));
    }
    return compiled;
  }

  override compileExpression(node: Expression, type: Type, c = Constraints.None): ExpressionRef {
    const value = super.compileExpression(node, type, c);
    if (this.globalMarks.size === 0) return value;
    const name = unparenthesized(node);
    const isName = name.kind === NodeKind.Identifier || name.kind === NodeKind.PropertyAccess;
    const global = isName ? this.lookUp(name) : null;
    const mark = global && this.globalMarks.get(global);
    if (!mark) return value;
    const { module, currentType } = this;
    const isReady = module.global_get(mark, TypeRef.I32);
    const failure = this.failEarly(global.name, name);
    this.currentType = currentType;
    return module.if(isReady, value, failure);
  }

  private fieldMark(field: Property): string | undefined {
    if (!this.fieldMarks.has(field)) {
      const isChecked = this.isAuthored(field.declaration.range) && isExposedEarly(field);
      this.fieldMarks.set(field, isChecked ? this.addMark(field) : undefined);
    }
    return this.fieldMarks.get(field);
  }

  private addMark({ internalName }: Element): string {
    const name = `${internalName}~mark`;
    this.module.addGlobal(name, TypeRef.I32, true, this.module.i32(0));
    return name;
  }

  private failEarly(name: string, node: Node): ExpressionRef {
    const message = `${name} is read before it is initialised`;
    return this.makeAbort(Node.createStringLiteralExpression(message, node.range), node);
  }
}
