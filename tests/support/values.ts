import fc from "fast-check";
import { integerType } from "./integers.js";

/** Random values of an ABI type, in the form that decoding gives. */
export function arbitraryOf(abi, type, depth = 0) {
  const inner = (one) => arbitraryOf(abi, one, depth + 1);
  const list = { maxLength: 3 };
  const distinct = (one) => fc.uniqueArray(inner(one), { ...list, selector: String });
  if (type === "bool") return fc.boolean();
  if (type === "string") return fc.string({ unit: "binary", maxLength: 4 });
  if (type === "bytes") return fc.uint8Array(list);
  if (type === "address") {
    return inner({ fixedBytes: 32 }).map((bytes) => Buffer.from(bytes).toString("base64url"));
  }
  if (typeof type === "string") {
    const { bits, arbitrary } = integerType(type);
    return bits > 32 ? arbitrary : arbitrary.map(Number);
  }
  if (type.fixedBytes)
    return fc.uint8Array({ minLength: type.fixedBytes, maxLength: type.fixedBytes });
  if (type.array) return depth > 5 ? fc.constant([]) : fc.array(inner(type.array), list);
  if (type.set) return distinct(type.set).map((items) => new Set(items));
  if (type.option) {
    if (depth > 5) return fc.constant(null);
    return fc.option(inner(type.option).map((some) => (type.option.option ? { some } : some)));
  }
  if (type.result) {
    const [ok, err] = [inner(type.result.ok), inner(type.result.err)];
    return fc.oneof(
      ok.map((value) => ({ ok: value })),
      err.map((value) => ({ err: value })),
    );
  }
  if (type.map) {
    return distinct(type.map.key)
      .chain((keys) =>
        fc.tuple(...keys.map((key) => fc.tuple(fc.constant(key), inner(type.map.value)))),
      )
      .map((pairs) => new Map(pairs));
  }
  const { variants, fields } = abi.types[type.defined];
  if (variants) return fc.constantFrom(...variants);
  const model = Object.fromEntries(fields.map((field) => [field.name, inner(field.type)]));
  return fc.record(model, { noNullPrototype: true });
}
