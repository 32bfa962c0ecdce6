import type { DecoratedClass } from "../model/declarations.js";
import { code, joinCode } from "../sources/parser.js";
import type { Unit } from "../unit.js";
import { addMember, ownType } from "./members.js";

export function addBorshMethods(unit: Unit, target: DecoratedClass): void {
  addFieldMethods(unit, target, { read: "__read", write: "__write", keeps: "__keepsFields" });
}

/** Adds the methods that read, write and compare the fields. Writing starts with `prefix`. */
export function addFieldMethods(
  unit: Unit,
  { declaration, fields }: DecoratedClass,
  { read, write, keeps }: Record<"read" | "write" | "keeps", string>,
  prefix = "",
): void {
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
  const keepsFields = code`${keeps}(__fresh: usize): bool {
    let __isKept = true;
    ${joinCode(comparisons)}
    return __isKept;
  }`;
  const origin = declaration.name.range;
  addMember(unit, declaration, origin, code`${write}(): void { ${prefix} ${joinCode(writes)} }`);
  addMember(unit, declaration, origin, code`${read}(): void { ${joinCode(reads)} }`);
  addMember(unit, declaration, origin, keepsFields);
}
