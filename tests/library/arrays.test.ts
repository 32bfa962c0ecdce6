import fc from "fast-check";
import { between, compareWithJavaScript, listOf, position, routine } from "./differential.js";

const [i, j, k] = [position, position, position];
const x = between(0, 4);
const a = listOf(x);
const long = listOf(between(0, 1000), { maxLength: 200 });
const words = listOf({ type: "string", values: fc.stringMatching(/^[amz]{0,2}$/) });
const wide = listOf({ type: "u64", values: fc.bigInt(0n, 2n ** 64n - 1n) });
const ascending = (p, q) => (p > q) - (p < q);

const PRELUDE = `
class Box { constructor(public key: i32, public order: i32) {} toString(): string { return this.order.toString(); } }
class Stack extends Array<i32> {}
const seen: i32[] = [];
function see(value: i32, index: i32, array: i32[]): bool {
  seen.push(value * 100 + index);
  if (value == 0 && array.length > 0) array.pop();
  if (value == 1) array.splice(1, 3);
  if (value == 2) for (let n = 0; n < 9; n++) array.push(3);
  return value == 4;
}`;

/** Each of these works on \`list\`, which is made as an Array and as a StaticArray. */
const SHARED = [
  [{ a, i }, "i32", "return list.at(i);"],
  [{ a, i }, "i32", "return list[i];"],
  [{ a, x, i, j }, "string", "return list.fill(x + 5, i, j).join() + list.fill(9, j).join();"],
  [
    { a, i, j, k },
    "string",
    "return list.copyWithin(i, j, k).join() + list.copyWithin(k, j).join();",
  ],
  [
    { a, x, i },
    "i32[]",
    "return [list.indexOf(x), list.indexOf(x, i), list.lastIndexOf(x), list.lastIndexOf(x, i)];",
  ],
  [{ a, x, i }, "bool[]", "return [list.includes(x), list.includes(x, i)];"],
  [{ a, i, j }, "i32[]", "return list.slice(i, j);"],
  [{ a, b: a }, "i32[]", "return list.concat(b);"],
  [{ a }, "string", "return list.reverse().toString();"],
  [{ a }, "i32[]", "return [list.findIndex((v) => v > 2), list.findLastIndex((v, n) => v > n)];"],
  [{ a }, "bool[]", "return [list.some((v) => v > 3), list.every((v, n) => v <= n)];"],
  [
    { a },
    "i32[]",
    "return list.map<i32>((v, n, all) => v * n + all.length).concat(list.filter((v) => v > 1));",
  ],
  [
    { a },
    "i32[]",
    "return [list.reduce((s, v, n) => s * 3 + v + n, 1), list.reduceRight((s, v, n) => s * 3 + v + n, 1)];",
  ],
  [{ a }, "i32[]", "list.forEach((v, n) => { seen.push(v * 100 + n); }); return seen;"],
  [{ a: long }, "string", "return list.sort((p, q) => (p % 5) - (q % 5)).join();"],
];

/** JavaScript's arrays do all that a StaticArray does. */
globalThis.StaticArray = { fromArray: (list) => list };

const shared = ["a", "StaticArray.fromArray(a)"].flatMap((list) =>
  SHARED.map(([parameters, returns, code]) =>
    routine(parameters, returns, `const list = ${list}; ${code}`),
  ),
);

/** The callback removes and adds items. What JavaScript would show it as `undefined` is passed over. */
const walks = ["some", "every", "filter", "findIndex", "findLastIndex"].map((method) =>
  routine({ a }, "i32[]", `a.${method}(see); return seen.filter((v) => v >= 0).concat(a);`),
);

compareWithJavaScript(
  [
    ...shared,
    ...walks,
    routine(
      { a },
      "i32[]",
      "a.forEach((v, n, all) => { see(v, n, all); }); return seen.concat(a);",
    ),
    routine(
      { a },
      "i32[]",
      "a.reduce((_, v, n, all) => see(v, n, all), false); return seen.concat(a);",
    ),
    routine(
      { a },
      "i32[]",
      "a.reduceRight((_, v, n, all) => see(v, n, all), false); return seen.concat(a);",
    ),
    routine({ a }, "i32[]", "a.map<i32>((v, _, all) => (v == 0 ? all.pop() : v))", {
      model(list) {
        const mapped = list.map((v) => (v === 0 ? list.pop() : v));
        return mapped.includes(undefined) ? undefined : mapped;
      },
    }),
    routine({ a }, "i32", "a.pop()"),
    routine({ a }, "i32", "a.shift()"),
    routine(
      { a, x },
      "i32[]",
      "return [a.push(x), a.unshift(7), a.unshift(8), a.shift(), a.pop()].concat(a);",
    ),
    routine({ a, i, j }, "string", "`${a.splice(i, j)} ${a} ${a.splice(j)} ${a}`"),
    routine({ list: listOf(a, { maxLength: 4 }) }, "string", "`${list.flat()} ${list.join(';')}`"),
    routine({ list: listOf(wide, { maxLength: 3 }) }, "u64[]", "list.flat()"),
    routine({ list: listOf(position) }, "i32[]", "list.sort()", {
      model: (list) => list.sort(ascending),
    }),
    routine({ list: wide }, "u64[]", "list.sort()", { model: (list) => list.sort(ascending) }),
    routine({ list: wide, i, j }, "u64[]", "list.copyWithin(i, j).fill(list[0], j, i).reverse()", {
      model: (list, i, j) =>
        list.length ? list.copyWithin(i, j).fill(list[0], j, i).reverse() : undefined,
    }),
    routine({ words }, "string[]", "words.sort()"),
    routine(
      { words, i, j },
      "string[]",
      "words.fill('x', i, j).slice(j).concat(words.splice(i, 2))",
    ),
    routine({ words }, "i32[]", "[words.indexOf('a' + ''), words.lastIndexOf('')]"),
    routine(
      { words },
      "string",
      "words.map<string | null>((word) => (word == '' ? null : word)).sort().join()",
    ),
    routine(
      { long },
      "string",
      "long.map<Box>((key, order) => new Box(key % 7, order)).sort((p, q) => q.key - p.key).join()",
    ),
    routine(
      { long },
      "i32[]",
      "long.forEach((v) => { seen.push(v); }); return seen.sort((p, q) => seen.indexOf(q) - seen.indexOf(p));",
    ),
    routine(
      { a },
      "i32[]",
      "a.forEach((v) => { seen.push(v); }); return seen.sort((p, q) => { seen.splice(0); return p - q; });",
    ),
    routine(
      { a, i, j },
      "string",
      "const stack = new Stack(); for (const v of a) stack.push(v); return stack.fill(7, i, j).sort().join();",
    ),
    routine(
      { keys: listOf(between(-40, 40), { maxLength: 150 }) },
      "i32[]",
      `const map = new Map<i32, i32>();
       const set = new Set<string>();
       for (const key of keys) {
         if (key == 0) { map.clear(); set.clear(); }
         else if (key > 0) { map.set(key, map.size); set.add(key.toString()); }
         else seen.push(i32(map.delete(-key)) + i32(set.delete((-key).toString())) + i32(map.has(1 - key)));
       }
       return seen.concat(map.keys()).concat(map.values()).concat(set.values().map<i32>((text) => text.charCodeAt(0)));`,
      {
        model(keys) {
          const [map, seen] = [new Map(), []];
          for (const key of keys) {
            if (key === 0) map.clear();
            else if (key > 0) map.set(key, map.size);
            else seen.push(2 * map.delete(-key) + map.has(1 - key));
          }
          const firsts = [...map.keys()].map((key) => `${key}`.charCodeAt(0));
          return [...seen, ...map.keys(), ...map.values(), ...firsts];
        },
      },
    ),
    routine({ x, y: x }, "i32", "new Map<i32, i32>().set(x, 7).get(y)"),
  ],
  PRELUDE,
);
