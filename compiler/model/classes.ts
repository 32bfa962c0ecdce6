// Questions about classes, their members and their ancestry.
import { CommonFlags, ElementKind } from "assemblyscript";
import type { Class, ClassPrototype, Property, PropertyPrototype } from "assemblyscript";

/** The class, then its base, and so on. */
export function lineageOf(instance: Class | null): Class[] {
  return instance ? [instance, ...lineageOf(instance.base)] : [];
}

/** The instance fields that the class itself declares, in order. */
export function ownFields(instance: Class): Property[] {
  return [...(instance.prototype.instanceMembers?.keys() ?? [])].flatMap((name) => {
    const field = fieldNamed(instance, name);
    return field?.parent === instance ? [field] : [];
  });
}

/** A field of the class, which may be inherited. An accessor is none. */
export function fieldNamed(instance: Class | null, name: string): Property | undefined {
  const member = instance?.getMember(name);
  if (member?.kind !== ElementKind.PropertyPrototype) return undefined;
  const { instance: property, isField } = member as PropertyPrototype;
  return isField && property?.parent.kind === ElementKind.Class ? property : undefined;
}

/** The classes known so far that an object of this type can have. */
export function objectClassesOf(owner: Class): Class[] {
  return [...owner.program.managedClasses.values()].filter(
    (one) => !one.isInterface && !one.is(CommonFlags.Abstract) && one.isAssignableTo(owner),
  );
}

/** Whether `prototype` is `ancestor`, extends it or implements it, whatever the type arguments. */
export function descendsFrom(prototype: ClassPrototype, ancestor: ClassPrototype): boolean {
  if (prototype === ancestor || ancestor === prototype.program.objectInstance.prototype)
    return true;
  const parents = [prototype.basePrototype, ...(prototype.interfacePrototypes ?? [])];
  return parents.some((parent) => parent !== null && descendsFrom(parent, ancestor));
}
