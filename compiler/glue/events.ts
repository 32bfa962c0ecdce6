import type { FieldDeclaration } from "assemblyscript";
import type { DecoratedClass } from "../model/declarations.js";
import { readEventLayout } from "../model/event-layout.js";
import { code, joinCode } from "../sources/parser.js";
import type { Code } from "../sources/parser.js";
import type { Unit } from "../unit.js";
import { addMember } from "./members.js";

export function addEventMethods(unit: Unit, target: DecoratedClass): void {
  const { declaration, fields } = target;
  const { tag, topic = [] } = readEventLayout(unit, target) ?? {};
  const each = (put: string, list: FieldDeclaration[]): Code =>
    joinCode(list.map(({ name, type }) => code`__pchain.${put}<${type!}>(this.${name.text});`));
  const begin =
    tag === undefined ? `beginNamedTopic("${declaration.name.text}")` : `beginTaggedTopic(${tag})`;
  const others = fields.filter((field) => !topic.includes(field));
  const method = code`__emit(): void {
    __pchain.${begin};
    ${each("putInTopic", topic)}
    const __valueStart = __pchain.beginValue();
    ${each("write", others)}
    __pchain.sendEvent(__valueStart);
  }`;
  addMember(unit, declaration, declaration.name.range, method);
}
