// Sends the SDK's work on an enum with data to the object's own variant: see borsh/variants.ts there.
// A virtual call would not do, as some of that work is compiled after those have been finished.
import { BinaryOp, CommonFlags, Node, NodeKind, Type } from "assemblyscript";
import type { Class, ClassDeclaration, ClassPrototype, CompiledExpression } from "assemblyscript";
import type { Compiler, ExpressionRef, InstanceOfExpression } from "assemblyscript";
import { encode } from "../../../runtime/protocol/borsh.js";
import { isDataEnum } from "../../model/declarations.js";
import { typeName } from "../../model/type-names.js";
import { SDK } from "../../sources/source-set.js";
import type { CompiledCall, SourceCall } from "../base.js";
import { VariantCastsLayer } from "./variant-casts.js";

type Instantiation = Parameters<Compiler["compileInstantiate"]>;

declare module "../base.js" {
  interface Overridable {
    compileInstantiate(...args: Instantiation): ExpressionRef;
  }
}

const STEPS = new Set(
  ["readVariant", "writeVariant", "keepsVariant"].map((name) => `${SDK}borsh/variants/${name}`),
);

export class VariantsLayer extends VariantCastsLayer {
  /** If so, objects have to carry their class. */
  usesVariants = false;

  override compileCallDirect(...[instance, args, node, ...rest]: SourceCall): ExpressionRef {
    if (!STEPS.has(instance.prototype.internalName)) {
      return super.compileCallDirect(instance, args, node, ...rest);
    }
    const { module } = this;
    // The arguments are locals, so each use may evaluate them again.
    const operands = (): ExpressionRef[] =>
      args.map((one) => this.compileExpression(one, Type.auto));
    const calls = this.variantsOf(instance.typeArguments![0]!).map((variant) => {
      const method = variant.getMethod(`__${instance.prototype.name}`)!;
      const id = this.callSdk("borsh/variants/classIdOf", null, operands().slice(0, 1));
      const test = module.binary(BinaryOp.EqI32, id, module.i32(variant.id));
      return { test, call: this.makeCallDirect(method, operands(), node) };
    });
    this.currentType = instance.signature.returnType;
    const last = calls.pop()?.call ?? module.unreachable();
    return calls.reduceRight((others, { test, call }) => module.if(test, call, others), last);
  }

  /** `new` refuses an abstract class, but `instantiate` would make an object of no variant. */
  override compileInstantiate(...args: Instantiation): ExpressionRef {
    const { type } = args[0].parent as Class;
    if (!this.isEnum(type)) return super.compileInstantiate(...args);
    this.currentType = type;
    return this.refuse(`${typeName(type)} has no default. Start with one of its variants.`);
  }

  override makeInstanceofType(node: InstanceOfExpression, type: Type): ExpressionRef {
    return super.makeInstanceofType(this.withCheck(node), type);
  }

  override makeInstanceofClass(node: InstanceOfExpression, generic: ClassPrototype): ExpressionRef {
    return super.makeInstanceofClass(this.withCheck(node), generic);
  }

  /** A virtual call comes here as the call of a stub. */
  override makeCallDirect(...[instance, args, ...rest]: CompiledCall): ExpressionRef {
    if (instance.is(CommonFlags.Stub) && args?.[0] && this.isEnum(instance.signature.thisType)) {
      args = [this.checked(args[0]), ...args.slice(1)];
    }
    return super.makeCallDirect(instance, args, ...rest);
  }

  protected variantTable(type: Type): number {
    const words = this.variantsOf(type).flatMap(({ nextMemoryOffset, id }) => [
      nextMemoryOffset,
      id,
    ]);
    return this.blob(encode((writer) => words.forEach((word) => writer.u32(word))));
  }

  /** The layer of subtypes has compiled the value of each test in a contract. */
  private withCheck(node: InstanceOfExpression): InstanceOfExpression {
    const { kind, expr, type, range } = node.expression as CompiledExpression;
    if (kind !== NodeKind.Compiled || !this.isEnum(type)) return node;
    const value = Node.createCompiledExpression(this.checked(expr), type, range);
    return Node.createInstanceOfExpression(value, node.isType, node.range);
  }

  private checked(object: ExpressionRef): ExpressionRef {
    return this.callSdk("borsh/variants/checkVariant", null, [object]);
  }

  private isEnum(type: Type | null): boolean {
    const declaration = type?.getClass()?.declaration as ClassDeclaration;
    const source = this.model.declarations.decorated.get(declaration);
    return source !== undefined && isDataEnum(source);
  }

  private variantsOf(type: Type): Class[] {
    this.usesVariants = true;
    const { types } = this.model;
    const variants = types.attempt(this.userRange, () => {
      const shape = types.shape(type);
      return shape.kind === "Union" ? types.variantsOf(shape) : [];
    });
    return (variants ?? []).map(({ instance }) => instance);
  }
}
