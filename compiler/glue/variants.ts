// An enum with data has the methods of any @borsh class, which hand the work to its variants.
import type { DecoratedClass } from "../model/declarations.js";
import { variantNumber } from "../model/variants.js";
import { code } from "../sources/parser.js";
import type { Unit } from "../unit.js";
import { addFieldMethods } from "./borsh.js";
import { addMember, ownType } from "./members.js";

const VARIANT_METHODS = { read: "__readVariant", write: "__writeVariant", keeps: "__keepsVariant" };

export function addDataEnumMethods(unit: Unit, { declaration }: DecoratedClass): void {
  const type = ownType(declaration);
  const members = [
    code`__read(): void { __pchain.readVariant<${type}>(this); }`,
    code`__write(): void {
      __pchain.checkVariant(changetype<usize>(this));
      __pchain.writeVariant<${type}>(this);
    }`,
    // Another variant has other fields, so it is no successor.
    code`__keepsFields(__fresh: usize): bool {
      if (__pchain.classIdOf(changetype<usize>(this)) == __pchain.classIdOf(__fresh)) {
        return __pchain.keepsVariant<${type}>(this, __fresh);
      }
      __pchain.retire<${type}>(this);
      return false;
    }`,
  ];
  for (const member of members) addMember(unit, declaration, declaration.name.range, member);
}

export function addVariantMethods(unit: Unit, target: DecoratedClass): void {
  // A bad number is reported with the enum's other mistakes, once its variants are known.
  const prefix = `__pchain.putByte(${variantNumber(target) ?? 0});`;
  addFieldMethods(unit, target, VARIANT_METHODS, prefix);
}
