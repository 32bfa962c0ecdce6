// What is known on one path through a function, and what is left of that where paths meet.
import { FlowFlags, LocalFlags } from "assemblyscript";
import type { FieldFlags, Flow, Local, Property } from "assemblyscript";

export interface Path {
  /** By the index of each variable: whether it is assigned, and whether it is not null. */
  locals: LocalFlags[];
  /** In a constructor, the fields that are assigned. */
  fields: Map<Property, FieldFlags> | null;
}

export function pathOf({ localFlags, thisFieldFlags }: Flow): Path {
  return { locals: Array.from(localFlags), fields: thisFieldFlags && new Map(thisFieldFlags) };
}

/** The path that leaves the end of `flow`, if any does. */
export function fallingOut(flow: Flow): Path[] {
  return flow.is(FlowFlags.Terminates) ? [] : [pathOf(flow)];
}

function meet(a: Path, b: Path): Path {
  return {
    locals: a.locals.map((flags, index) => flags & (b.locals[index] ?? 0)),
    fields: a.fields && new Map([...a.fields].filter(([field]) => b.fields?.get(field))),
  };
}

/** Goes on with what holds on all of `paths`. With none, nothing gets here. */
export function arrive(flow: Flow, paths: Path[]): void {
  if (paths.length === 0) return flow.set(FlowFlags.Terminates);
  const { locals, fields } = paths.reduce(meet);
  flow.unset(FlowFlags.Terminates);
  flow.localFlags = [...locals];
  flow.thisFieldFlags = fields && new Map(fields);
}

/** The variables that are not null on any of `sure`, and may be on one of `others`. */
export function nullOnlyOn(others: Path[], sure: Path[], flow: Flow): Local[] {
  if (sure.length === 0) return [];
  return flow.targetFunction.localsByIndex.filter(({ index, type }) => {
    const isKnown = ({ locals }: Path): boolean => Boolean(locals[index]! & LocalFlags.NonNull);
    return type.isNullableReference && sure.every(isKnown) && !others.every(isKnown);
  });
}
