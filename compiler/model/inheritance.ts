// An encoding lists the fields of one class. With inheritance some would be dropped in silence.
import { CommonFlags, NodeKind } from "assemblyscript";
import type { ClassDeclaration, ClassPrototype } from "assemblyscript";
import type { Unit } from "../unit.js";
import { isDataEnum } from "./declarations.js";
import type { Declarations, DecoratedClass } from "./declarations.js";
import { isStoredRole } from "./stored-classes.js";

export function checkInheritance(unit: Unit, { classes, decorated }: Declarations): void {
  for (const declaration of classes) {
    if (!declaration.extendsType) continue;
    const { range } = declaration.extendsType;
    const role = decorated.get(declaration)?.role;
    const name = declaration.name.text;
    const prototype = unit.program.getElementByDeclaration(declaration) as ClassPrototype | null;
    if (isStoredRole(role)) {
      checkBasesFound(unit, decorated.get(declaration)!);
      continue;
    }
    const seen = new Set<ClassPrototype>();
    for (let base = prototype?.basePrototype; base && !seen.has(base); base = base.basePrototype) {
      seen.add(base);
      const baseDeclaration = base.declaration as ClassDeclaration;
      const baseClass = decorated.get(baseDeclaration);
      const baseRole = baseClass?.role;
      if (baseClass && isDataEnum(baseClass)) {
        if (role === "variant" && base === prototype!.basePrototype) continue;
        unit.error(
          range,
          `${base.name} is an enum with data, so only its variants can extend it, and only directly. Write \`@variant(n) class ${name} extends ${base.name}\`.`,
        );
        break;
      }
      const hasFields = baseDeclaration.members.some(
        (member) => member.kind === NodeKind.FieldDeclaration && !member.is(CommonFlags.Static),
      );
      if (baseRole) {
        unit.error(
          range,
          `${name} cannot extend the @${baseRole} class ${base.name}: stored as a ${base.name}, it would lose its own fields and methods. Give it a field of type ${base.name} instead.`,
        );
        break;
      }
      const stored = [...decorated.values()].find(({ bases }) => bases.includes(baseDeclaration));
      if (role && stored) {
        unit.error(
          range,
          `The @${role} class ${name} cannot extend ${base.name}, which is a base of the @${stored.role} class ${stored.declaration.name.text}. Move what both need to a function or another class.`,
        );
        break;
      }
      if (role && hasFields) {
        unit.error(
          range,
          `The @${role} class ${name} cannot extend ${base.name}: only its own fields would be stored. Make ${base.name} a @borsh class, and give ${name} a field of that type.`,
        );
        break;
      }
    }
  }
}

/** A base that `bases.ts` has not found still has fields in memory, and not in storage. */
function checkBasesFound(unit: Unit, { role, declaration, bases }: DecoratedClass): void {
  const lineage = [...bases, declaration];
  lineage.forEach((one, index) => {
    const { basePrototype } = unit.program.getElementByDeclaration(one) as ClassPrototype;
    if (!one.extendsType || basePrototype?.declaration === lineage[index - 1]) return;
    unit.error(
      one.extendsType.range,
      `The @${role} class ${declaration.name.text} cannot extend ${one.extendsType.range.toString()}. A base is a class that is declared in, or imported from, your own files or a package.`,
    );
  });
}
