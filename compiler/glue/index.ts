// Adds the code that names a contract's fields and methods. The logic that it calls is the SDK's.
import type { Source } from "assemblyscript";
import type { Declarations, DecoratedClass } from "../model/declarations.js";
import { code } from "../sources/parser.js";
import type { Unit } from "../unit.js";
import { addBorshMethods } from "./borsh.js";
import { addEntryPoint } from "./entry-point.js";
import { addClientMethods } from "./external.js";
import { addFieldAccessors } from "./fields.js";

const GENERATORS: Record<DecoratedClass["role"], (unit: Unit, target: DecoratedClass) => void> = {
  contract: addFieldAccessors,
  contractField: addFieldAccessors,
  borsh: addBorshMethods,
  useContract: addClientMethods,
};

export function addGlue(unit: Unit, { decorated, contract }: Declarations): void {
  const importing = new Set<Source>();
  for (const target of decorated.values()) {
    GENERATORS[target.role](unit, target);
    const { range } = target.declaration.name;
    if (importing.has(range.source)) continue;
    importing.add(range.source);
    const statement = code`import * as __pchain from "pchain-as/assembly/internal/glue";`;
    range.source.statements.unshift(unit.parser.parseTopLevel(statement, range));
  }
  addEntryPoint(unit, contract);
}
