// What tests/contracts/collections.ts does, on JavaScript's own arrays and Maps.
const ABSENT = -1;

function onVector(vector, action, index, value) {
  if (action === "set") return [vector.push(value)];
  if (action === "clear") vector.length = 0;
  if (action === "list") return [...vector];
  if (vector.length === 0) return [];
  const at = index % vector.length;
  if (action === "delete") return [vector.pop()];
  if (action === "get") return [vector[at]];
  if (action === "has") vector[at] = value;
  if (action === "bump") vector[at] += 1;
  return [vector.length];
}

function onMap(map, action, key, value) {
  if (action === "set") map.set(key, value);
  if (action === "delete") return [Number(map.delete(key))];
  if (action === "has") return [Number(map.has(key)), map.get(key) ?? value];
  if (action === "bump" && map.has(key)) map.set(key, map.get(key) + 1);
  return [map.get(key) ?? ABSENT];
}

function onIterable(map, action, key, value) {
  if (action === "clear") map.clear();
  if (action === "list") return [map.size, ...[...map].flat()];
  if (action !== "delete" || !map.has(key)) return onMap(map, action, key, value);
  // The last entry takes the place of the deleted one.
  const entries = [...map];
  entries[entries.findIndex(([one]) => one === key)] = entries.at(-1);
  map.clear();
  for (const entry of entries.slice(0, -1)) map.set(...entry);
  return [1];
}

function onNested(outer, step, make, onInner) {
  const { action, key, inner, value } = step;
  if (action === "remove") return [Number(outer.delete(key))];
  if (action === "replace") outer.set(key, make());
  const stored = outer.get(key);
  const collection = stored ?? make();
  if (action === "copy" && Array.isArray(collection)) {
    outer.set(inner, stored && inner !== key ? [...stored] : collection);
  }
  const result = onInner(collection, action, inner, value);
  if (action === "set") outer.set(key, collection);
  return result;
}

export function createModel() {
  const [vector, vectorItems, iterables] = [[], [], []];
  const [fast, fastItems, iterable, iterableItems, vectors, fasts] = Array.from(
    { length: 6 },
    () => new Map(),
  );
  const flat = (run, collection) => (step) => run(collection, step.action, step.key, step.value);
  const targets = {
    vector: flat(onVector, vector),
    vectorItems: flat(onVector, vectorItems),
    fast: flat(onMap, fast),
    fastItems: flat(onMap, fastItems),
    iterable: flat(onIterable, iterable),
    iterableItems: flat(onIterable, iterableItems),
    fasts: (step) => onNested(fasts, step, () => new Map(), onMap),
    vectors(step) {
      if (step.action === "removeAll") vectors.clear();
      return onNested(vectors, step, () => [], onVector);
    },
    iterables({ action, key, inner, value }) {
      if (action === "removeAll") iterables.length = 0;
      if (action === "replace") return [iterables.push(new Map())];
      if (iterables.length === 0) return [];
      if (action === "remove") return onIterable(iterables.pop(), "list");
      const map = iterables[key % iterables.length];
      if (action === "copy") iterables.push(new Map(map));
      return onIterable(map, action, inner, value);
    },
  };

  const vectorKeys = (items) => items.length + Number(items.length > 0);
  const iterableKeys = (map) => 3 * map.size + Number(map.size > 0);
  const sum = (numbers) => numbers.reduce((total, one) => total + one, 0);
  return {
    targets: Object.keys(targets),
    apply: (step) => targets[step.target](step),
    /** How many keys the documented layout needs for this, leaving out `fasts`. */
    keyCount: () =>
      sum([vector, vectorItems, iterables, ...vectors.values()].map(vectorKeys)) +
      sum([iterable, iterableItems, vectors, ...iterables].map(iterableKeys)) +
      fast.size +
      fastItems.size,
  };
}
