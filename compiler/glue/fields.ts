// Replaces each field of a @contract or @contractField class, and of its bases, with accessors on its slot.
import { CommonFlags } from "assemblyscript";
import type { ClassDeclaration, FieldDeclaration } from "assemblyscript";
import type { DecoratedClass } from "../model/declarations.js";
import { accessOf } from "../model/stored-classes.js";
import { code, joinCode } from "../sources/parser.js";
import type { Code } from "../sources/parser.js";
import { isWithin } from "../sources/tree.js";
import type { Unit } from "../unit.js";
import { addMember, ownType } from "./members.js";

export const INITIALISER_PREFIX = "__initial_";

export function addFieldAccessors(unit: Unit, target: DecoratedClass): void {
  const { declaration, fields, role, bases } = target;
  let first = 0;
  for (const owner of [...bases, declaration]) {
    const own = fields.filter(({ range }) => isWithin(range, owner.range));
    const level = { owner, fields: own, first };
    first += own.length;
    if (owner !== declaration) addBaseMembers(unit, level, bases.indexOf(owner));
    else if (role === "contract") replaceFields(unit, level, "__pchain.contractSlots()", "false");
    else addGroupMembers(unit, level, bases);
  }
}

/** One class of a lineage, its own fields, and the number of the first of them. */
interface Level {
  owner: ClassDeclaration;
  fields: FieldDeclaration[];
  first: number;
}

function replaceFields(unit: Unit, level: Level, slots: string, mayBeLoose: string): void {
  const { owner, fields, first } = level;
  // `declare static get_age: () => u32` only tells editors about a generated member.
  owner.members = owner.members.filter(
    (member) => !fields.includes(member as FieldDeclaration) && !member.is(CommonFlags.Declare),
  );
  fields.forEach((field, index) => {
    for (const member of accessors(field, slotAt(slots, first + index), mayBeLoose)) {
      addMember(unit, owner, field.name.range, member);
    }
  });
}

/** A base may serve the contract and groups alike. Its fields' types are known only in its own scope. */
function addBaseMembers(unit: Unit, level: Level, depth: number): void {
  const { owner } = level;
  if (owner.members.some(({ name }) => name.text === `__fill${depth}`)) return;
  const self = ownType(owner);
  const slots = `__pchain.slotsOfBase<${self}>(this)`;
  replaceFields(unit, level, slots, `!__pchain.isOnlyContract<${self}>()`);
  const members = [
    code`__prepare${depth}(slots: usize): usize { return ${prepared(level, code`slots`)}; }`,
    code`__fill${depth}(source: ${self}, sharing: __pchain.Sharing): void { ${copied(level, slots)} }`,
  ];
  for (const member of members) addMember(unit, owner, owner.name.range, member);
}

function addGroupMembers(unit: Unit, level: Level, bases: ClassDeclaration[]): void {
  const { owner, fields, first } = level;
  replaceFields(unit, level, "this.__slots", "true");
  const slots = bases.reduce(
    (made, _, depth) => code`this.__prepare${depth}(${made})`,
    code`__pchain.newSlots(${first + fields.length})`,
  );
  const inherited = bases.map((_, depth) => `this.__fill${depth}(source, sharing);`);
  const members = [
    // An initialiser, since a class with a constructor cannot be made from an object literal.
    code`private __slots: usize = ${prepared(level, slots)}`,
    code`__fill(source: ${ownType(owner)}, sharing: __pchain.Sharing): void {
      ${joinCode(inherited)} ${copied(level, "this.__slots")}
    }`,
  ];
  for (const member of members) addMember(unit, owner, owner.name.range, member);
}

function prepared({ fields, first }: Level, slots: Code): Code {
  return fields.reduce(
    (made, { type }, index) =>
      code`__pchain.prepareLooseField<${type!}>(${made}, ${first + index})`,
    slots,
  );
}

function copied({ fields, first }: Level, slots: string): Code {
  return joinCode(
    fields.map(
      ({ name, type }, index) =>
        code`__pchain.assignMember<${type!}>(${slotAt(slots, first + index)}, source.${name.text}, sharing);`,
    ),
  );
}

/** Spelt out, so that it is a constant wherever `slots` is. */
function slotAt(slots: string, index: number): string {
  return `changetype<__pchain.Slot>(${slots} + ${index} * offsetof<__pchain.Slot>())`;
}

function accessors(field: FieldDeclaration, slot: string, mayBeLoose: string): Code[] {
  const name = field.name.text;
  const type = field.type!;
  const access = accessOf(field);
  const initial = field.initializer ?? code`__pchain.zero<${type}>()`;
  const getter = code`${access} get ${name}(): ${type} {
    if (__pchain.hasHandle<${type}>()) return __pchain.current<${type}>(${slot});
    if (__pchain.isMutable<${type}>() && __pchain.holdsObject(${slot})) return __pchain.current<${type}>(${slot});
    return __pchain.getField<${type}>(${slot}, this.${INITIALISER_PREFIX}${name}());
  }`;
  const setter = code`${access} set ${name}(value: ${type}) {
    if (${mayBeLoose}) __pchain.assignMember<${type}>(${slot}, value, __pchain.Sharing.Values);
    else __pchain.assignField<${type}>(${slot}, value);
  }`;
  const initialiser = code`${INITIALISER_PREFIX}${name}(): ${type} { return ${initial}; }`;
  return field.is(CommonFlags.Readonly) ? [getter, initialiser] : [getter, setter, initialiser];
}
