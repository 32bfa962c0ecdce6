// A method and the methods that it overrides, whose decorators it inherits.
import { CommonFlags, NodeKind } from "assemblyscript";
import type { ClassDeclaration, ClassPrototype, MethodDeclaration } from "assemblyscript";
import { findDecorator } from "./decorators.js";
import type { DecoratorName } from "./decorators.js";

/** The declarations of one method in a class and its bases, from the root. */
export type Versions = MethodDeclaration[];

/** The methods that a class has, in the order in which they are first declared. */
export function methodsOf(prototype: ClassPrototype | null): Versions[] {
  if (!prototype) return [];
  const methods = methodsOf(prototype.basePrototype);
  const byName = new Map(methods.map((versions) => [keyOf(versions[0]!), versions]));
  for (const member of (prototype.declaration as ClassDeclaration).members) {
    if (member.kind !== NodeKind.MethodDeclaration) continue;
    const method = member as MethodDeclaration;
    byName.set(keyOf(method), [...(byName.get(keyOf(method)) ?? []), method]);
  }
  return [...byName.values()];
}

/** The one of `names` that is on the latest version to have any. */
export function inheritedDecorator<Name extends DecoratorName>(
  versions: Versions,
  names: readonly Name[],
): ReturnType<typeof findDecorator<Name>> {
  return versions.map((version) => findDecorator(version, names)).findLast(Boolean);
}

function keyOf(method: MethodDeclaration): string {
  return `${method.is(CommonFlags.Static) ? "static " : ""}${method.name.text}`;
}
