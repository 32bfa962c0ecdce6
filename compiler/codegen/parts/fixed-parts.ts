// A part is reached through its field's slot, and its own slots through its object, since a class can
// have many objects and a field can be assigned. Most exposed parts have one, which never changes.
// Once all code has been compiled that is known, and those reads are replaced by their results.
import { CommonFlags } from "assemblyscript";
import type { Class, ExpressionRef, Function } from "assemblyscript";
import { lineageOf } from "../../model/classes.js";
import type { Overridable } from "../base.js";
import { changeBody } from "../scope/bodies.js";
import { BasesLayer } from "./bases.js";

export class FixedPartsLayer extends BasesLayer {
  /** Assigning a group makes an object of its class too. */
  private readonly instantiated = new Set<Class>();

  override compileInstantiate(
    ...args: Parameters<Overridable["compileInstantiate"]>
  ): ExpressionRef {
    for (const made of lineageOf(args[0].parent as Class)) this.instantiated.add(made);
    return super.compileInstantiate(...args);
  }

  override initDefaultMemory(): void {
    for (const { field, instance, isExposed } of this.model.parts) {
      const addresses = this.groups.get(field);
      if (!isExposed || !addresses || !this.hasOneObject(instance)) continue;
      for (const getter of [...this.compiledFunctions].filter((one) => one.is(CommonFlags.Get))) {
        const owner = getter.parent as Class;
        const { range, text } = getter.declaration.name;
        if (text === "__slots" && owner === instance) this.fix(getter, addresses.slots);
        const isOfField = this.unit.originOf(range) === field.declaration.name.range;
        if (isOfField && getter.signature.returnType === field.type && this.hasOneObject(owner)) {
          this.fix(getter, addresses.object);
        }
      }
    }
    super.initDefaultMemory();
  }

  private hasOneObject(type: Class): boolean {
    const { contract, parts } = this.model;
    const objects = [contract, ...parts.map(({ instance }) => instance)];
    const count = objects.filter((one) => lineageOf(one).includes(type)).length;
    return count === 1 && !this.instantiated.has(type);
  }

  private fix(getter: Function, address: number): void {
    changeBody(this.module, getter, () => this.module.i32(address));
  }
}
