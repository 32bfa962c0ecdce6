// `instanceof` and casts ask the object wherever some class could be of both types. AssemblyScript
// answers no unless it has already compiled such a class, and one type is below the other.
import { ElementKind, Node, Type, TypeRef } from "assemblyscript";
import type { Class, ClassPrototype, ExpressionRef, InstanceOfExpression } from "assemblyscript";
import { descendsFrom } from "../../model/classes.js";
import type { Overridable } from "../base.js";
import { StaticsLayer } from "./statics.js";

declare module "../base.js" {
  interface Overridable {
    makeInstanceofType(node: InstanceOfExpression, type: Type): ExpressionRef;
    makeInstanceofClass(node: InstanceOfExpression, generic: ClassPrototype): ExpressionRef;
    prepareInstanceOf(instance: Class): string;
    prepareAnyInstanceOf(generic: ClassPrototype): string;
  }
}

export class SubtypesLayer extends StaticsLayer {
  override makeInstanceofType(node: InstanceOfExpression, type: Type): ExpressionRef {
    const expected = type.getClass();
    if (!expected || !this.isAuthored(node.range)) return super.makeInstanceofType(node, type);
    const value = this.compileExpression(node.expression, type);
    const actual = this.currentType;
    return this.isUndecided(actual, expected)
      ? this.askObject(value, actual, this.prepareInstanceOf(expected))
      : super.makeInstanceofType(withValue(node, value, actual), type);
  }

  override makeInstanceofClass(node: InstanceOfExpression, generic: ClassPrototype): ExpressionRef {
    if (!this.isAuthored(node.range)) return super.makeInstanceofClass(node, generic);
    const value = this.compileExpression(node.expression, Type.auto);
    const actual = this.currentType;
    const known = actual.getClass();
    return known && !known.extendsPrototype(generic) && this.mayBe(known, generic)
      ? this.askObject(value, actual, this.prepareAnyInstanceOf(generic))
      : super.makeInstanceofClass(withValue(node, value, actual), generic);
  }

  override convertExpression(...args: Parameters<Overridable["convertExpression"]>): ExpressionRef {
    const [value, from, to, explicit, node] = args;
    const target = to.getClass();
    if (!explicit || !target || !this.isAuthored(node.range) || !this.isUndecided(from, target)) {
      return super.convertExpression(...args);
    }
    // Every class is below Object, and a cast downwards is checked.
    const { type } = this.program.objectInstance;
    const object = from.isNullableReference ? type.asNullable() : type;
    return super.convertExpression(value, object, to, true, node);
  }

  /** Whether only the object can tell if it is an `expected`, with an interface on either side. */
  private isUndecided(type: Type, expected: Class): boolean {
    const known = type.getClass();
    if (!known || known.isAssignableTo(expected)) return false;
    return (known.isInterface || expected.isInterface) && this.mayBe(known, expected.prototype);
  }

  /** Generic code relies on a plain no, which keeps the other branch from being compiled. */
  private mayBe(known: Class, expected: ClassPrototype): boolean {
    if (!known.type.isManaged) return false;
    return [...this.program.elementsByDeclaration.values()].some(
      (element) =>
        element.kind === ElementKind.ClassPrototype &&
        element !== known.prototype &&
        descendsFrom(element as ClassPrototype, known.prototype) &&
        descendsFrom(element as ClassPrototype, expected),
    );
  }

  private askObject(value: ExpressionRef, type: Type, test: string): ExpressionRef {
    const { module } = this;
    const { index } = this.currentFlow.getTempLocal(type);
    this.currentType = Type.bool;
    return module.if(
      module.local_tee(index, value, false, TypeRef.I32),
      module.call(test, [module.local_get(index, TypeRef.I32)], TypeRef.I32),
      module.i32(0),
    );
  }
}

function withValue(
  { expression, isType, range }: InstanceOfExpression,
  value: ExpressionRef,
  type: Type,
): InstanceOfExpression {
  const compiled = Node.createCompiledExpression(value, type, expression.range);
  return Node.createInstanceOfExpression(compiled, isType, range);
}
