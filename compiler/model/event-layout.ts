// Reads `@event({ tag: 0, topic: ["owner"] })`.
import { CommonFlags, LiteralKind } from "assemblyscript";
import type {
  ArrayLiteralExpression,
  Expression,
  FieldDeclaration,
  ObjectLiteralExpression,
  StringLiteralExpression,
} from "assemblyscript";
import { nearest, quote } from "../../runtime/protocol/text.js";
import type { Unit } from "../unit.js";
import { byteLiteral } from "./byte-literal.js";
import type { DecoratedClass } from "./declarations.js";

const EXAMPLE = '@event({ tag: 0, topic: ["owner"] })';

export interface EventLayout {
  tag: number;
  topic: FieldDeclaration[];
}

/** Undefined for an event whose topic is its name, and after an error. */
export function readEventLayout(unit: Unit, event: DecoratedClass): EventLayout | undefined {
  const { declaration, decorator } = event;
  if (declaration.is(CommonFlags.Abstract)) {
    unit.error(declaration.name.range, "An @event class cannot be abstract. Remove `abstract`.");
  }
  const [argument, extra] = decorator.args ?? [];
  if (!argument) return undefined;
  if (extra || !argument.isLiteralKind(LiteralKind.Object)) {
    unit.error((extra ?? argument).range, `@event takes nothing, or a layout: ${EXAMPLE}.`);
    return undefined;
  }

  const { names, values } = argument as ObjectLiteralExpression;
  const options = new Map<string, Expression>();
  names.forEach(({ text, range }, index) => {
    if (text !== "tag" && text !== "topic") {
      unit.error(
        range,
        `An event's layout has a tag and a topic, and no ${quote(text)}: ${EXAMPLE}.`,
      );
    } else if (options.has(text)) unit.error(range, `There is a ${text} already. Remove one.`);
    else options.set(text, values[index]!);
  });
  const tag = byteLiteral(options.get("tag"));
  if (tag === undefined) {
    unit.error(
      (options.get("tag") ?? argument).range,
      `An event's layout needs a tag, written as a number from 0 to 255: ${EXAMPLE}.`,
    );
    return undefined;
  }
  const topic = options.get("topic");
  return { tag, topic: topic ? readTopic(unit, event, topic) : [] };
}

function readTopic(unit: Unit, event: DecoratedClass, list: Expression): FieldDeclaration[] {
  const notNames = `A topic is a list of the names of fields, each in quotes: ${EXAMPLE}.`;
  if (!list.isLiteralKind(LiteralKind.Array)) {
    unit.error(list.range, notNames);
    return [];
  }
  const fields = new Map(event.fields.map((field) => [field.name.text, field]));
  const topic: FieldDeclaration[] = [];
  for (const item of (list as ArrayLiteralExpression).elementExpressions) {
    if (!item.isLiteralKind(LiteralKind.String)) {
      unit.error(item.range, notNames);
      continue;
    }
    const name = (item as StringLiteralExpression).value;
    const field = fields.get(name);
    if (!field) {
      const guess = nearest(name, fields.keys());
      const fix = guess ? `Did you mean ${guess}?` : "Add the field, or remove this name.";
      unit.error(item.range, `${event.declaration.name.text} has no field ${quote(name)}. ${fix}`);
    } else if (topic.includes(field)) {
      unit.error(item.range, `${name} is in the topic already. Remove one.`);
    } else topic.push(field);
  }
  return topic;
}
