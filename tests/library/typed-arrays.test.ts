import fc from "fast-check";
import { integerType } from "../support/integers.js";
import { between, compareWithJavaScript, flag, listOf, position, routine } from "./differential.js";

const [i, j, k] = [position, position, position];

const CLASSES = {
  u8: "Uint8Array",
  i8: "Int8Array",
  u16: "Uint16Array",
  i16: "Int16Array",
  u32: "Uint32Array",
  i32: "Int32Array",
  u64: "Uint64Array",
  i64: "Int64Array",
};

/** JavaScript's names for these differ. */
Object.assign(globalThis, { Int64Array: BigInt64Array, Uint64Array: BigUint64Array });

function itemOf(type) {
  const { edges, bits } = integerType(type);
  return {
    type,
    values: fc.constantFrom(...edges.map((edge) => (bits > 32 ? edge : Number(edge)))),
  };
}

/** The view lies inside a larger array, which shows any write beside it. */
function onView(type, parameters, code) {
  return routine(
    { a: listOf(itemOf(type), { minLength: 4, maxLength: 12 }), ...parameters },
    "string",
    `const all = new ${CLASSES[type]}(a.length); all.set(a); const view = all.subarray(2, -1);
     const result = ${code}; return \`\${result} \${all}\`;`,
  );
}

/** All classes share their code, so each size and sign need not have every routine. */
const everyClass = Object.keys(CLASSES).map((type) =>
  onView(
    type,
    { x: itemOf(type), i, j, k },
    "`${view.fill(x, i, j)} ${view.copyWithin(i, j, k)} ${view.sort()}`",
  ),
);

const someClasses = ["u8", "i16", "u64"].flatMap((type) => [
  onView(type, { i: between(-1, 0) }, "view.at(i)"),
  onView(
    type,
    { i, j },
    "`${view.slice(i, j)} ${view.subarray(i, j).reverse()} ${view.subarray(i).byteOffset}`",
  ),
  onView(
    type,
    { x: itemOf(type), i },
    "`${view.indexOf(x, i)} ${view.lastIndexOf(x, i)} ${view.includes(x, i)}`",
  ),
  onView(
    type,
    {},
    "`${view.map((v) => v & v)} ${view.filter((v) => v > 1)} ${view.some((v) => v == 1)} ${view.every((v) => v > 0)}`",
  ),
  onView(
    type,
    {},
    "`${view.findIndex((v) => v > 1)} ${view.findLastIndex((v) => v > 1)} ${view.reduce((s, v, n) => (v > 1 ? s * 2 + n : s), 0)} ${view.reduceRight((s, v, n) => (v > 1 ? s * 2 + n : s), 0)}`",
  ),
]);

const size = between(0, 24);
const offset = { type: "i32", values: fc.oneof(fc.constantFrom(0, 8), position.values) };
/** -1 is how `wrap` says "to the end". */
const count = { type: "i32", values: offset.values.filter((n) => n !== -1) };

const wraps = ["u8", "i32", "u64"].flatMap((type) => {
  const Class = globalThis[CLASSES[type]];
  const shape = (view) => [view.byteOffset, view.length];
  const code = (args) =>
    `const view = ${CLASSES[type]}.wrap(new ArrayBuffer(size), ${args}); return [view.byteOffset, view.length];`;
  return [
    routine({ size, offset, count }, "i32[]", code("offset, count"), {
      model: (size, offset, count) => shape(new Class(new ArrayBuffer(size), offset, count)),
      examples: [
        [8, 0, 2 ** 30],
        [8, 8, 2 ** 31 - 1],
        [16, 8, 1],
      ],
    }),
    routine({ size, offset }, "i32[]", code("offset"), {
      model: (size, offset) => shape(new Class(new ArrayBuffer(size), offset)),
      examples: [[16, 8]],
    }),
  ];
});

const accessors = Object.entries(CLASSES).map(([type, name]) => {
  const kind = name.replace("Array", "");
  const order = (value) => (type.length > 2 ? `, ${value}` : "");
  const code = (method) =>
    `const bytes = new Uint8Array(16); const view = new DataView(bytes.buffer, 2, 12);
     view.set${method}(i, x${order("little")});
     return \`\${view.get${method}(i${order("little")})} \${view.get${method}(i${order("!little")})} \${bytes}\`;`;
  const model = new Function("x", "i", "little", code(type.endsWith("64") ? `Big${kind}` : kind));
  return routine({ x: itemOf(type), i, little: flag }, "string", code(kind), { model });
});

/** As JavaScript, but a value that would lose bits fails the call. */
function checkedSet(from, to) {
  const { min, max } = integerType(to);
  const source = listOf(
    {
      type: from,
      values: fc.oneof(
        itemOf(from).values,
        itemOf(from).values.map((n) => (n > 0 ? n / n : n - n)),
      ),
    },
    { maxLength: 2 },
  );
  const code = `const view = new ${CLASSES[to]}(3); view.set(source, i); return view.join();`;
  return routine({ source, i: between(-1, 2) }, "string", code, {
    model(items, i) {
      const view = new globalThis[CLASSES[to]](3);
      view.set(items.map(to.endsWith("64") ? BigInt : Number), i);
      return items.every((item) => item >= min && item <= max) ? view.join() : undefined;
    },
  });
}

compareWithJavaScript([
  ...everyClass,
  ...someClasses,
  ...wraps,
  ...accessors,
  ...[
    ["i32", "u8"],
    ["i8", "u8"],
    ["u32", "i32"],
    ["i64", "u16"],
    ["i16", "i64"],
  ].map((pair) => checkedSet(...pair)),
  routine(
    { size, i },
    "string",
    "const view = new Uint8Array(size); view.set([1, 2], i); return view.join();",
    {
      examples: [[4, 2 ** 31 - 1]],
    },
  ),
  routine(
    { a: listOf(between(0, 255), { minLength: 8, maxLength: 8 }), i: between(0, 4) },
    "string",
    "const bytes = new Uint8Array(8); bytes.set(a); Uint16Array.wrap(bytes.buffer).set(bytes.subarray(i, i + 4)); return bytes.join();",
    {
      model(items, i) {
        const bytes = Uint8Array.from(items);
        new Uint16Array(bytes.buffer).set(bytes.subarray(i, i + 4));
        return bytes.join();
      },
    },
  ),
  routine(
    { a: itemOf("i32"), b: itemOf("u32"), c: itemOf("i8") },
    "string",
    "const view = new Uint8ClampedArray(6); view[0] = a; view[1] = b >>> 1; view.set([a], 2); view.set([b], 3); view.set([c], 4); return view.fill(a, 5).join();",
  ),
  routine({ size, i, j }, "i32", "new ArrayBuffer(size).slice(i, j).byteLength"),
  routine(
    { size, i: offset, j: offset },
    "i32",
    "new DataView(new ArrayBuffer(size), i, j).byteLength",
    { examples: [[8, -4, 8]] },
  ),
  routine({ size, i }, "i32", "new DataView(new ArrayBuffer(size), i).byteLength"),
]);
