// Replaces each field of a @contract or @contractField class with accessors on its slot.
import { CommonFlags } from "assemblyscript";
import type { FieldDeclaration } from "assemblyscript";
import type { DecoratedClass } from "../model/declarations.js";
import { code, joinCode } from "../sources/parser.js";
import type { Code } from "../sources/parser.js";
import type { Unit } from "../unit.js";
import { addMember, ownType } from "./members.js";

export const INITIALISER_PREFIX = "__initial_";

export function addFieldAccessors(unit: Unit, target: DecoratedClass): void {
  const { declaration, fields, role } = target;
  // `declare static get_age: () => u32` only tells editors about a generated member.
  declaration.members = declaration.members.filter(
    (member) => !fields.includes(member as FieldDeclaration) && !member.is(CommonFlags.Declare),
  );
  const statics = declaration.members.filter((member) => member.is(CommonFlags.Static));
  const taken = new Set(statics.map((member) => member.name.text));
  const slots = role === "contract" ? "__pchain.contractSlots()" : "this.__slots";
  fields.forEach((field, index) => {
    const members = accessors(field, slotAt(slots, index), role === "contractField");
    if (role === "contract") {
      for (const [name, member] of staticAccessors(field, ownType(declaration))) {
        if (!taken.has(name)) members.push(member);
      }
    }
    for (const member of members) addMember(unit, declaration, field.name.range, member);
  });
  if (role === "contractField") {
    for (const member of groupMembers(fields, ownType(declaration))) {
      addMember(unit, declaration, declaration.name.range, member);
    }
  }
}

/** Spelt out, so that it is a constant wherever `slots` is. */
function slotAt(slots: string, index: number): string {
  return `changetype<__pchain.Slot>(${slots} + ${index} * offsetof<__pchain.Slot>())`;
}

function accessors(field: FieldDeclaration, slot: string, inGroup: boolean): Code[] {
  const name = field.name.text;
  const type = field.type!;
  const access = field.isAny(CommonFlags.Private | CommonFlags.Protected) ? "private" : "";
  const initial = field.initializer ?? code`__pchain.zero<${type}>()`;
  const getter = code`${access} get ${name}(): ${type} {
    if (__pchain.hasHandle<${type}>()) return __pchain.current<${type}>(${slot});
    if (__pchain.isMutable<${type}>() && __pchain.holdsObject(${slot})) return __pchain.current<${type}>(${slot});
    return __pchain.getField<${type}>(${slot}, this.${INITIALISER_PREFIX}${name}());
  }`;
  const assignment = inGroup
    ? code`__pchain.assignMember<${type}>(${slot}, value, __pchain.Sharing.Values)`
    : code`__pchain.assignField<${type}>(${slot}, value)`;
  const setter = code`${access} set ${name}(value: ${type}) { ${assignment}; }`;
  const initialiser = code`${INITIALISER_PREFIX}${name}(): ${type} { return ${initial}; }`;
  return field.is(CommonFlags.Readonly) ? [getter, initialiser] : [getter, setter, initialiser];
}

/** The Rust SDK's `Self::get_x()` and `Self::set_x(value)`. */
function staticAccessors(field: FieldDeclaration, contract: string): [string, Code][] {
  const name = field.name.text;
  const type = field.type!;
  const target = `${contractInstance(contract)}.${name}`;
  const getter = code`static get_${name}(): ${type} { return ${target}; }`;
  const setter = code`static set_${name}(value: ${type}): void { ${target} = value; }`;
  const both: [string, Code][] = [
    [`get_${name}`, getter],
    [`set_${name}`, setter],
  ];
  return field.is(CommonFlags.Readonly) ? both.slice(0, 1) : both;
}

export function contractInstance(contract: string): string {
  return `changetype<${contract}>(__pchain.contractObject())`;
}

function groupMembers(fields: FieldDeclaration[], group: string): Code[] {
  // An initialiser, since a class with a constructor cannot be made from an object literal.
  const slots = fields.reduce(
    (made, { type }, index) => code`__pchain.prepareLooseField<${type!}>(${made}, ${index})`,
    code`__pchain.newSlots(${fields.length})`,
  );
  const copied = fields.map(
    ({ name, type }, index) =>
      code`__pchain.assignMember<${type!}>(${slotAt("this.__slots", index)}, source.${name.text}, sharing);`,
  );
  return [
    code`private __slots: usize = ${slots}`,
    code`__fill(source: ${group}, sharing: __pchain.Sharing): void { ${joinCode(copied)} }`,
  ];
}
