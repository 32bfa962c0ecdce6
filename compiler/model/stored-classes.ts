// Checks a class whose fields are storage, together with the classes that it extends.
import { CommonFlags, NodeKind } from "assemblyscript";
import type { ClassDeclaration, DeclarationStatement, FieldDeclaration } from "assemblyscript";
import type { Unit } from "../unit.js";
import { ENTRY_DECORATORS, findDecorator } from "./decorators.js";
import type { ClassRole } from "./decorators.js";

/** A field's number is one byte of its key. */
const MAX_FIELDS = 256;

export function isStoredRole(role: ClassRole | undefined): boolean {
  return role === "contract" || role === "contractField";
}

export function isInstanceField(member: DeclarationStatement): member is FieldDeclaration {
  return member.kind === NodeKind.FieldDeclaration && !member.is(CommonFlags.Static);
}

/** @param lineage The class's bases from the root, and then the class. */
export function checkStoredClass(unit: Unit, role: ClassRole, lineage: ClassDeclaration[]): void {
  const stored = lineage.at(-1)!;
  const fields = lineage.flatMap(({ members }) => members.filter(isInstanceField));
  if (fields.length > MAX_FIELDS) {
    unit.error(
      fields[MAX_FIELDS]!.name.range,
      `A @${role} class has at most ${MAX_FIELDS} fields, as a field's number is one byte of its key. Group some in a @contractField class.`,
    );
  }
  if (role === "contract" && stored.isGeneric) {
    unit.error(stored.name.range, "A @contract cannot have type parameters. Remove them.");
  }
  if (lineage.length > 1 && stored.is(CommonFlags.Abstract)) {
    unit.error(
      stored.name.range,
      `A @${role} class is the class of an object, so it cannot be abstract. Remove \`abstract\`, or remove @${role} to make it a base.`,
    );
  }
  checkNames(unit, lineage);
  warnOfSeemingOverrides(unit, lineage);
  for (const declaration of lineage) {
    const subject =
      declaration === stored
        ? `A @${role} class`
        : `${declaration.name.text} is a base of the @${role} class ${stored.name.text}, so it`;
    for (const member of declaration.members) checkMember(unit, member, subject);
  }
}

/** A method can be overridden, and a field cannot: it has one key and one initialiser. */
function checkNames(unit: Unit, lineage: ClassDeclaration[]): void {
  const earlier = new Map<string, { owner: ClassDeclaration; isField: boolean; access: string }>();
  for (const owner of lineage) {
    for (const member of owner.members.filter((one) => !one.is(CommonFlags.Static))) {
      if (member.is(CommonFlags.Constructor)) continue;
      const { range, text } = member.name;
      const isField = isInstanceField(member);
      const access = accessOf(member);
      const first = earlier.get(text);
      // A setter may be less visible than its getter.
      const keepsAccess = first?.access === access || member.is(CommonFlags.Set);
      if (!first) {
        earlier.set(text, { owner, isField, access });
      } else if (first.owner === owner && (isField || first.isField)) {
        unit.error(range, `There is a field or method called ${text} already. Rename one of them.`);
      } else if (first.isField) {
        unit.error(
          range,
          `${first.owner.name.text} has a stored field called ${text} already, which cannot be declared again. To give it another value, set it in an @init method; otherwise rename this.`,
        );
      } else if (isField) {
        unit.error(
          range,
          `${first.owner.name.text} has a method or accessor called ${text}, which a stored field cannot override. Rename the field.`,
        );
      } else if (first.owner !== owner && (first.access === "private" || !keepsAccess)) {
        // A method that can be called from outside must stay public.
        const mayOverride = first.access !== "private" && !findDecorator(member, ENTRY_DECORATORS);
        const other = mayOverride ? `, or make it ${first.access} to override it` : "";
        unit.error(
          range,
          `${first.owner.name.text} has a ${first.access} member called ${text} already. Rename this one${other}.`,
        );
      }
    }
  }
}

/** A static method and an instance's are two methods, so a rule in the later one would never run. */
function warnOfSeemingOverrides(unit: Unit, lineage: ClassDeclaration[]): void {
  const methods = lineage.flatMap((owner) =>
    owner.members
      .filter(({ kind }) => kind === NodeKind.MethodDeclaration)
      .map((member) => ({ owner, name: member.name, isStatic: member.is(CommonFlags.Static) })),
  );
  for (const { owner, name, isStatic } of methods) {
    const inherited = methods.filter(
      (one) => one.name.text === name.text && lineage.indexOf(one.owner) < lineage.indexOf(owner),
    );
    if (inherited.length === 0 || inherited.some((one) => one.isStatic === isStatic)) continue;
    unit.warn(
      name.range,
      `This does not override ${inherited[0]!.owner.name.text}.${name.text}, as only one of the two is static. ${isStatic ? "Remove" : "Add"} \`static\`, or rename it.`,
    );
  }
}

export function accessOf(member: DeclarationStatement): "public" | "protected" | "private" {
  if (member.is(CommonFlags.Private)) return "private";
  return member.is(CommonFlags.Protected) ? "protected" : "public";
}

function checkMember(unit: Unit, member: DeclarationStatement, subject: string): void {
  const { range } = member.name;
  if (member.is(CommonFlags.Constructor)) {
    unit.error(
      range,
      `${subject} cannot have a constructor, because a deploy runs no code. Give its fields initialisers, and set anything else in an @init method.`,
    );
  }
  if (member.kind !== NodeKind.FieldDeclaration) return;
  if (member.is(CommonFlags.Abstract)) {
    unit.error(range, "A stored field cannot be abstract. Make it an abstract method or getter.");
  }
  if (member.is(CommonFlags.Static) && !member.isAny(CommonFlags.Readonly | CommonFlags.Declare)) {
    unit.error(
      range,
      "A static field is not stored, so it forgets its value after each call. Remove `static` to store it, or add `readonly`.",
    );
  }
}
