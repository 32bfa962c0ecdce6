import { FastMap, IterableMap, Vector } from "pchain-as/assembly";

@borsh
class Item {
  constructor(public value: u32) {}
}

@borsh
class Step {
  target: string = "";
  action: string = "";
  key: u8 = 0;
  inner: u8 = 0;
  value: u32 = 0;
}

@contractField
class Maps {
  fast: FastMap<u8, u32> = new FastMap<u8, u32>();
  fastItems: FastMap<u8, Item> = new FastMap<u8, Item>();
  iterable: IterableMap<u8, u32> = new IterableMap<u8, u32>();
  iterableItems: IterableMap<u8, Item> = new IterableMap<u8, Item>();
}

const ABSENT = -1;

function make<V>(value: u32): V {
  if (isInteger<V>()) return <V>value;
  return changetype<V>(new Item(value));
}

function show<V>(value: V): i64 {
  if (isInteger<V>()) return <i64>value;
  return changetype<Item>(value).value;
}

function onVector<V>(vector: Vector<V>, action: string, index: u8, value: u32): i64[] {
  if (action == "set") return [vector.push(make<V>(value))];
  if (action == "clear") vector.clear();
  if (action == "list") return vector.toArray().map((item: V): i64 => show<V>(item));
  if (vector.length == 0) return [];
  const at = index % vector.length;
  if (action == "delete") return [show<V>(vector.pop())];
  if (action == "get") return [show<V>(vector[at])];
  if (action == "has") vector[at] = make<V>(value);
  if (action == "bump") {
    if (isInteger<V>()) vector[at] += 1;
    else changetype<Item>(vector[at]).value += 1;
  }
  return [vector.length];
}

function onMap<M, V>(map: M, action: string, key: u8, value: u32): i64[] {
  if (action == "set") map.set(key, make<V>(value));
  if (action == "delete") return [i64(map.delete(key))];
  if (action == "has") return [i64(map.has(key)), show<V>(map.getOr(key, make<V>(value)))];
  if (action == "bump" && map.has(key)) {
    if (isInteger<V>()) map.set(key, map.get(key).unwrap() + 1);
    else changetype<Item>(map.get(key).unwrap()).value += 1;
  }
  const found = map.get(key);
  return [found.isSome ? show<V>(found.unwrap()) : ABSENT];
}

function onIterable<V>(map: IterableMap<u8, V>, action: string, key: u8, value: u32): i64[] {
  if (action == "clear") map.clear();
  if (action != "list") return onMap<IterableMap<u8, V>, V>(map, action, key, value);
  const listed: i64[] = [map.size];
  for (const entry of map.entries()) {
    assert(map.keys()[(listed.length - 1) / 2] == entry.key);
    assert(show<V>(map.values()[(listed.length - 1) / 2]) == show<V>(entry.value));
    listed.push(entry.key);
    listed.push(show<V>(entry.value));
  }
  return listed;
}

/** Runs the steps that tests/sdk/collections.test.ts also runs on arrays and Maps. */
@contract
export class Collections {
  vector: Vector<u32> = new Vector<u32>();
  vectorItems: Vector<Item> = new Vector<Item>();
  maps: Maps = new Maps();
  vectors: IterableMap<u8, Vector<Item>> = new IterableMap<u8, Vector<Item>>();
  fasts: FastMap<u8, FastMap<u8, u32>> = new FastMap<u8, FastMap<u8, u32>>();
  iterables: Vector<IterableMap<u8, u32>> = new Vector<IterableMap<u8, u32>>();

  @call
  run(steps: Step[]): i64[][] {
    const results: i64[][] = [];
    for (const step of steps) results.push(this.apply(step));
    return results;
  }

  private apply(step: Step): i64[] {
    const target = step.target;
    const action = step.action;
    const key = step.key;
    const value = step.value;
    const maps = this.maps;
    if (target == "vector") return onVector(this.vector, action, key, value);
    if (target == "vectorItems") return onVector(this.vectorItems, action, key, value);
    if (target == "fast") return onMap<FastMap<u8, u32>, u32>(maps.fast, action, key, value);
    if (target == "fastItems") {
      return onMap<FastMap<u8, Item>, Item>(maps.fastItems, action, key, value);
    }
    if (target == "iterable") return onIterable(maps.iterable, action, key, value);
    if (target == "iterableItems") return onIterable(maps.iterableItems, action, key, value);
    if (target == "vectors") return this.onVectors(step);
    return target == "fasts" ? this.onFasts(step) : this.onIterables(step);
  }

  private onVectors(step: Step): i64[] {
    const outer = this.vectors;
    if (step.action == "remove") return [i64(outer.delete(step.key))];
    if (step.action == "removeAll") outer.clear();
    if (step.action == "replace") outer.set(step.key, new Vector<Item>());
    const inner = outer.getOr(step.key, new Vector<Item>());
    if (step.action == "copy") outer.set(step.inner, inner);
    const result = onVector(inner, step.action, step.inner, step.value);
    if (step.action == "set") outer.set(step.key, inner);
    return result;
  }

  private onFasts(step: Step): i64[] {
    const outer = this.fasts;
    if (step.action == "remove") return [i64(outer.delete(step.key))];
    if (step.action == "replace") outer.set(step.key, new FastMap<u8, u32>());
    const inner = outer.getOr(step.key, new FastMap<u8, u32>());
    const result = onMap<FastMap<u8, u32>, u32>(inner, step.action, step.inner, step.value);
    if (step.action == "set") outer.set(step.key, inner);
    return result;
  }

  private onIterables(step: Step): i64[] {
    const outer = this.iterables;
    if (step.action == "removeAll") outer.clear();
    if (step.action == "replace") return [outer.push(new IterableMap<u8, u32>())];
    if (outer.length == 0) return [];
    if (step.action == "remove") return onIterable(outer.pop(), "list", 0, 0);
    const inner = outer[step.key % outer.length];
    if (step.action == "copy") outer.push(inner);
    return onIterable(inner, step.action, step.inner, step.value);
  }
}
