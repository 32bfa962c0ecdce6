// Adds the code that names a contract's fields and methods. The logic that it calls is the SDK's.
import type { Source } from "assemblyscript";
import { isDataEnum } from "../model/declarations.js";
import type { Declarations, DecoratedClass } from "../model/declarations.js";
import { code } from "../sources/parser.js";
import type { Unit } from "../unit.js";
import { addBorshMethods } from "./borsh.js";
import { addEventMethods } from "./events.js";
import { addClientMethods } from "./external.js";
import { addFieldAccessors } from "./fields.js";
import { addDataEnumMethods, addVariantMethods } from "./variants.js";

type AddMembers = (unit: Unit, target: DecoratedClass, declarations: Declarations) => void;

const GENERATORS: Record<DecoratedClass["role"], AddMembers> = {
  contract: addFieldAccessors,
  contractField: addFieldAccessors,
  borsh: addBorshMethods,
  useContract: addClientMethods,
  event: addEventMethods,
  variant: addVariantMethods,
};

export function addGlue(unit: Unit, declarations: Declarations): void {
  const { decorated } = declarations;
  const importing = new Set<Source>();
  for (const target of decorated.values()) {
    const addMembers: AddMembers = isDataEnum(target)
      ? addDataEnumMethods
      : GENERATORS[target.role];
    addMembers(unit, target, declarations);
    for (const { name } of [target.declaration, ...target.bases]) {
      const { source } = name.range;
      if (importing.has(source)) continue;
      importing.add(source);
      const statement = code`import * as __pchain from "pchain-as/assembly/internal/glue";`;
      source.statements.unshift(unit.parser.parseTopLevel(statement, name.range));
    }
  }
}
