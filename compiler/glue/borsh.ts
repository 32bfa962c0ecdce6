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
  const comparisons = fields.map(
    ({ name, type }) => code`if (!__pchain.keepsPart<${type!}>(
      changetype<usize>(this),
      __fresh,
      offsetof<${ownType(declaration)}>("${name.text}")
    )) __isKept = false;`,
  );
  const keepsFields = code`__keepsFields(__fresh: usize): bool {
    let __isKept = true;
    ${joinCode(comparisons)}
    return __isKept;
  }`;
  const origin = declaration.name.range;
  addMember(unit, declaration, origin, code`__write(): void { ${joinCode(writes)} }`);
  addMember(unit, declaration, origin, code`__read(): void { ${joinCode(reads)} }`);
  addMember(unit, declaration, origin, keepsFields);
}
