// The events that a contract can emit. They are known only as its code is generated.
import type { Class, ClassDeclaration, Type } from "assemblyscript";
import { definitionsUsedBy } from "../../runtime/abi/abi.js";
import type { Abi, AbiEvent, AbiTypes } from "../../runtime/abi/abi.js";
import { readTopic, topicProblem } from "../../runtime/abi/events.js";
import { toUtf8 } from "../../runtime/protocol/bytes.js";
import type { Unit } from "../unit.js";
import type { DecoratedClass } from "./declarations.js";
import { docsOf } from "./docs.js";
import { readEventLayout } from "./event-layout.js";
import type { Model } from "./model.js";
import { TypeProblem } from "./shapes.js";
import { typeName } from "./type-names.js";

export class EventTable {
  private readonly events = new Map<Class, AbiEvent>();

  constructor(
    private readonly unit: Unit,
    private readonly model: Model,
  ) {}

  /** Notes that the contract emits `type`. Throws a TypeProblem if it cannot. */
  add(type: Type): void {
    const instance = type.nonNullableType.getClass();
    const source =
      instance && this.model.declarations.decorated.get(instance.declaration as ClassDeclaration);
    if (!instance || source?.role !== "event") {
      throw new TypeProblem(
        `emit takes an object of an @event class, and ${typeName(type)} is not one. Declare a class with @event on it, or write bytes with log(topic, value).`,
      );
    }
    if (type.isNullableReference) {
      throw new TypeProblem("This event may be null. Emit it only where it is not, or add `!`.");
    }
    if (this.events.has(instance)) return;
    const event = this.describe(instance, source);
    const problem = topicProblem(this.allTypes, event);
    if (problem) throw new TypeProblem(problem, source.decorator.range);
    for (const [other, known] of this.events) {
      const clash = this.clashOf(event, known, instance.prototype === other.prototype);
      if (clash) throw new TypeProblem(clash);
    }
    this.events.set(instance, event);
  }

  /** The ABI's events, in an order that the code does not decide, and its types with theirs. */
  completeAbi(): Pick<Abi, "events" | "types"> {
    const { types } = this.model.abi;
    if (this.events.size === 0) return { types };
    const events = [...this.events.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
    const { allTypes } = this;
    const roots = events.flatMap(({ fields }) => fields.map(({ type }) => type));
    const used = [...definitionsUsedBy(allTypes, roots)].map((name) => [
      name,
      allTypes.types[name],
    ]);
    return { events, types: { ...types, ...Object.fromEntries(used) } };
  }

  private get allTypes(): AbiTypes {
    return { types: Object.fromEntries(this.model.types.definitions) };
  }

  private describe(instance: Class, source: DecoratedClass): AbiEvent {
    const layout = readEventLayout(this.unit, source);
    return {
      name: source.declaration.name.text,
      fields: this.model.types.describeFields(instance, source),
      ...(layout && { tag: layout.tag, topicFields: layout.topic.map(({ name }) => name.text) }),
      ...docsOf(source.declaration),
    };
  }

  /** Why a reader of logs could take one event for the other. */
  private clashOf(a: AbiEvent, b: AbiEvent, isSameClass: boolean): string | undefined {
    if (isSameClass) {
      return `The contract emits ${a.name} with other type arguments too, and a log does not say which. Declare an event for each.`;
    }
    if (a.name === b.name) {
      return `The contract emits another event called ${a.name} too. Rename one of the two classes.`;
    }
    if (a.tag !== undefined && a.tag === b.tag) {
      return `The contract emits both ${a.name} and ${b.name}, which have the same tag, ${a.tag}. Give one of them another.`;
    }
    const [named, tagged] = a.tag === undefined ? [a, b] : [b, a];
    if (named.tag !== undefined || tagged.tag === undefined) return undefined;
    if (readTopic(this.allTypes, tagged, toUtf8(named.name)).length === 0) return undefined;
    return `The topic of ${named.name}, which is its name, can also be one of ${tagged.name}, whose tag is ${tagged.tag}. Use a tag below 32, which starts no name.`;
  }
}
