import type { DecoratedClass } from "../model/declarations.js";
import { code, joinCode } from "../sources/parser.js";
import type { Unit } from "../unit.js";
import { addMember, ownType } from "./members.js";

export function addBorshMethods(unit: Unit, { declaration, fields }: DecoratedClass): void {
  const writes = fields.map(({ name, type }) => code`__pchain.write<${type!}>(this.${name.text});`);
  // Stored by offset, which also fills fields that are readonly.
  const reads = fields.map(
    ({ name, type }) => code`store<${type!}>(
      changetype<usize>(this),
      __pchain.read<${type!}>(),
      offsetof<${ownType(declaration)}>("${name.text}")
    );`,
  );
  const origin = declaration.name.range;
  addMember(unit, declaration, origin, code`__write(): void { ${joinCode(writes)} }`);
  addMember(unit, declaration, origin, code`__read(): void { ${joinCode(reads)} }`);
}
