import { NodeKind } from "assemblyscript";
import type { ClassDeclaration, NamedTypeNode, Range, TypeNode } from "assemblyscript";
import type { Code } from "../sources/parser.js";
import type { Unit } from "../unit.js";

/** Errors inside the member are reported at `origin`. */
export function addMember(unit: Unit, owner: ClassDeclaration, origin: Range, member: Code): void {
  owner.members.push(unit.parser.parseMember(member, owner, origin));
}

/** The class as a type inside itself, such as `Pair<A, B>`. */
export function ownType({ name, typeParameters }: ClassDeclaration): string {
  const parameters = typeParameters?.map((parameter) => parameter.name.text) ?? [];
  return parameters.length ? `${name.text}<${parameters.join(", ")}>` : name.text;
}

export function isVoid(type: TypeNode): boolean {
  return (
    type.kind === NodeKind.NamedType && (type as NamedTypeNode).name.identifier.text === "void"
  );
}
