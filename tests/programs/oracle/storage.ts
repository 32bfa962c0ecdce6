// The fields of every generated contract, and the keys and bytes that docs/storage.md gives them.
import { NATIVE_TYPES, WIDE_TYPES } from "../../support/integers.js";
import { bitsOf } from "./integers.js";

const hex = (bytes) => Buffer.from(bytes).toString("hex");

function integer(type, value) {
  const digits = BigInt.asUintN(bitsOf(type), BigInt(value)).toString(16);
  return hex(Buffer.from(digits.padStart(bitsOf(type) / 4, "0"), "hex").reverse());
}

const count = (value) => integer("u32", value);
const text = (value) => count(Buffer.byteLength(value)) + hex(value);
const byUtf8 = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
const account = ({ balance, level }) => integer("u64", balance) + integer("i16", level);
const length = (prefix, value) => (value ? [[prefix, count(value)]] : []);

export const newAccount = (balance, level) => ({ balance, level });

const plain = (type, source, initial, encode) => ({
  type,
  source,
  initial,
  entries: (key, value) => [[key, encode(value)]],
});

const collection = (type, initial, entries) => ({
  type,
  source: `new ${type}()`,
  initial,
  entries,
});

export const FIELDS = {
  ...Object.fromEntries(
    [...NATIVE_TYPES, ...WIDE_TYPES].map((type) => [
      `${type}Field`,
      plain(type, "7", 7n, (value) => integer(type, value)),
    ]),
  ),
  label: plain("string", '"new"', "new", text),
  tags: plain("u16[]", "[3, 1]", [3n, 1n], (tags) =>
    [count(tags.length), ...tags.map((tag) => integer("u16", tag))].join(""),
  ),
  account: plain("Account", "newAccount(50, 2)", newAccount(50n, 2n), account),
  spare: plain("Account | null", "null", null, (value) => (value ? `01${account(value)}` : "00")),
  queue: collection("Vector<i32>", [], (prefix, items) => [
    ...length(prefix, items.length),
    ...items.map((item, index) => [prefix + count(index), integer("i32", item)]),
  ]),
  balances: collection("FastMap<u8, u64>", new Map(), (prefix, map) =>
    [...map].map(([key, value]) => [prefix + integer("u8", key), integer("u64", value)]),
  ),
  accounts: collection("IterableMap<u8, Account>", new Map(), (prefix, map) => [
    ...length(prefix, map.size),
    ...[...map].flatMap(([key, value], index) => [
      [`${prefix}00${count(index)}`, integer("u8", key)],
      [`${prefix}01${integer("u8", key)}`, count(index)],
      [`${prefix}02${integer("u8", key)}`, account(value)],
    ]),
  ]),
  notes: collection("FastMap<string, string>", new Map(), (prefix, map) =>
    [...map].map(([key, value]) => [prefix + text(key), text(value)]),
  ),
  words: plain("Set<string>", "new Set<string>()", new Set(), (words) =>
    [count(words.size), ...[...words].sort(byUtf8).map(text)].join(""),
  ),
};

export const initialFields = () =>
  Object.fromEntries(Object.entries(FIELDS).map(([name, { initial }]) => [name, initial]));

/** Keys and values in hexadecimal. */
export const storageOf = (fields) =>
  new Map(
    Object.entries(FIELDS).flatMap(([name, { entries }], index) =>
      entries(integer("u8", index), fields[name]),
    ),
  );

export const changedFields = (old, now) =>
  Object.keys(old).filter((name) => old[name] !== now[name]);

/** An IterableMap moves its last entry into the place of one that is deleted. */
export function deleteEntry(map, key) {
  const entries = [...map];
  const index = entries.findIndex(([other]) => other === key);
  if (index < 0) return;
  entries[index] = entries.at(-1);
  map.clear();
  for (const [other, value] of entries.slice(0, -1)) map.set(other, value);
}
