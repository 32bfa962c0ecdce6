// The contract's static members name inherited and exposed ones, so they wait for the model.
import { CommonFlags } from "assemblyscript";
import type { Class } from "assemblyscript";
import { lineageOf } from "../model/classes.js";
import type { Model } from "../model/model.js";
import type { StoredField } from "../model/storage.js";
import { code } from "../sources/parser.js";
import type { Unit } from "../unit.js";
import { addEntryPoint, contractObject } from "./entry-point.js";
import { LateMembers } from "./late-members.js";

export function addStaticMembers(unit: Unit, model: Model): void {
  const members = new LateMembers(unit);
  for (const field of model.fields) {
    const { text } = field.declaration.name;
    const owner = lineageOf(model.contract).findLast((one) => one.getMember(text))!;
    // A base's rules may depend on its private fields, so reaching them in this way is warned of too.
    const isHidden = owner !== model.contract && field.declaration.is(CommonFlags.Private);
    addStaticAccessors(members, owner, field, isHidden ? "private static" : "static");
  }
  addEntryPoint(members, model);
}

/** The Rust SDK's `Self::get_x()` and `Self::set_x(value)`. Subclasses inherit them. */
function addStaticAccessors(
  members: LateMembers,
  owner: Class,
  field: StoredField,
  modifiers: string,
): void {
  const { text: name, range } = field.declaration.name;
  const type = members.nameOf(field.type);
  const target = `${contractObject(members, owner)}.${name}`;
  if (!owner.prototype.getMember(`get_${name}`)) {
    members.add(owner, range, code`${modifiers} get_${name}(): ${type} { return ${target}; }`);
  }
  if (!owner.prototype.getMember(`set_${name}`) && !field.declaration.is(CommonFlags.Readonly)) {
    members.add(
      owner,
      range,
      code`${modifiers} set_${name}(value: ${type}): void { ${target} = value; }`,
    );
  }
}
