import fc from "fast-check";
import {
  between,
  compareWithJavaScript,
  listOf,
  position,
  routine,
  textOf,
} from "./differential.js";

const [i, j] = [position, position];
const s = textOf(["a", "a", "b", "ab", "\0", "é", "😀", "\ud83d", "\ude00"]);
const t = textOf(["a", "a", "b", "\ud83d"], 2);
const spaced = textOf([..." \t\n\v\f\r\xa0\u1680\u2003\u2028\u202f\u3000\ufeff  ", "a", "\x85"]);
const replacement = textOf(["$", "$", "&", "`", "'", "1", "<", "\0", "x", "long".repeat(20)], 4);
const length = { type: "i32", values: position.values.filter((n) => n < 100 || n > 2 ** 29) };
const greek = textOf([..."ΣΣΣΑα .'\u0301\u02b0İ1𐐀\u{e0100}", "\ud801", "\udc00", ".".repeat(31)]);
const ascii = [..."\0\x7f"].concat(
  Array.from({ length: 95 }, (_, at) => String.fromCharCode(32 + at)),
);
const anyText = textOf([...ascii, ..."\x80é\u07ff\u0800\ud7ff\ue000\uffff😀\u{10ffff}"], 20);
const broken = textOf(["a", "\ud83d", "\ude00", "😀"], 3);
const escapes = [
  "%",
  "%2",
  "%23",
  "%2f",
  "%41",
  "%C3%A9",
  "%c0%af",
  "%E2%82%AC",
  "%ED%A0%80",
  "%80",
];
const escaped = textOf([...escapes, "%F0%9F%98%80", "%F4%90%80%80", "%F8", "a", "é"], 3);
const unit = { type: "i32", values: fc.constantFrom(0, 65, 0xd83d, 0xffff, 0x10041, -2) };
const point = {
  type: "i32",
  values: fc.constantFrom(-1, 0, 0xd800, 0xffff, 0x10000, 0x10ffff, 0x110000),
};
const edgeBytes = [
  0, 0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc2, 0xe0, 0xe1, 0xf0, 0xf4, 0xf5,
];
const bytes = {
  type: "Uint8Array",
  values: fc.array(fc.constantFrom(...edgeBytes)).map((list) => Uint8Array.from(list)),
};
const radix = between(0, 38);
const integer = (type, min, max) => ({
  type,
  values: fc.oneof(fc.constantFrom(min, max), fc.bigInt(min, max)),
});
const small = (type, min, max) => ({ type, values: fc.integer({ min, max }) });

const decode = (input) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(input);

compareWithJavaScript([
  routine({ s, i }, "string", "s.at(i)"),
  routine({ s, i }, "string", "s.charAt(i)"),
  routine({ s, i }, "string", "s[i]", { model: (s, i) => s[i] ?? "" }),
  routine({ s, i }, "i32[]", "[s.charCodeAt(i), s.codePointAt(i)]", {
    model: (s, i) => (s[i] ? [s.charCodeAt(i), s.codePointAt(i)] : [-1, -1]),
  }),
  routine({ a: unit, b: unit }, "string", "String.fromCharCode(a) + String.fromCharCode(a, b)"),
  routine({ point }, "string", "String.fromCodePoint(point)"),
  routine({ s, t }, "string", "s.concat(t) + s.toString()"),
  routine({ s: t, t }, "bool[]", "[s < t, s <= t, s > t, s >= t, s == t, s != t, !s]"),
  routine({ s: t, t }, "i32", "s.localeCompare(t)", { model: (s, t) => (s > t) - (s < t) }),
  routine(
    { s, t, i },
    "i32[]",
    "[s.indexOf(t), s.indexOf(t, i), s.lastIndexOf(t), s.lastIndexOf(t, i)]",
    {
      examples: [
        ["wxy", "", 2],
        ["", "", 1],
      ],
    },
  ),
  routine(
    { s, t, i },
    "bool[]",
    "[s.includes(t, i), s.startsWith(t, i), s.endsWith(t, i), s.endsWith(t)]",
  ),
  routine({ s, i, j }, "string", "s.slice(i, j) + '|' + s.slice(i)"),
  routine({ s, i, j }, "string", "s.substring(i, j) + '|' + s.substring(i)"),
  routine({ s, i, j }, "string", "s.substr(i, j) + '|' + s.substr(i)", {
    examples: [["abc", 2 ** 31 - 1, 4]],
  }),
  routine(
    { s: spaced },
    "string",
    "[s.trim(), s.trimStart(), s.trimEnd(), s.trimLeft(), s.trimRight()].join('|')",
    {
      examples: [["   a"]],
    },
  ),
  routine({ s, length, t }, "string", "s.padStart(length, t) + s.padEnd(length, t)", {
    examples: [["a", -1, "b"]],
  }),
  routine({ s, length }, "string", "s.padStart(length) + s.padEnd(length)"),
  routine({ s, length }, "string", "s.repeat(length)"),
  routine({ s, t, replacement }, "string", "s.replace(t, replacement)"),
  routine({ s, t, replacement }, "string", "s.replaceAll(t, replacement)", {
    examples: [
      ["Hi {n}", "{n}", "Alexandria Smith-Jones"],
      ["", "", "x"],
      ["aaa", "aa", "$`$'$$$&$"],
    ],
  }),
  routine(
    { s, t, i },
    "string",
    "const parts = s.split(t, i); return `${parts.length} ${parts.join('|')}`;",
  ),
  routine({ s, t }, "string", "s.split(t).join('|') + s.split().join('|')"),
  routine({ s: greek }, "string", "s.toLowerCase() + s.toUpperCase()", {
    examples: [["ΟΔΟΣ ΟΔΟΣ"]],
  }),
  routine({ s: anyText }, "string", "encodeURI(s) + encodeURIComponent(s)", {
    examples: [[ascii.join("")]],
  }),
  routine({ s: broken }, "string", "encodeURIComponent(s)"),
  routine({ s: escaped }, "string", "decodeURI(s) + decodeURIComponent(s)"),
  routine({ s: anyText }, "Uint8Array", "Uint8Array.wrap(String.UTF8.encode(s))", {
    model: (s) => new TextEncoder().encode(s),
  }),
  routine(
    { s },
    "Uint8Array",
    "Uint8Array.wrap(String.UTF8.encode(s, true, String.UTF8.ErrorMode.REPLACE))",
    {
      model: (s) => new TextEncoder().encode(`${s.split("\0")[0]}\0`),
    },
  ),
  routine({ s }, "string", "String.UTF8.decode(String.UTF8.encode(s))", { model: (s) => s }),
  routine({ s }, "string", "String.UTF16.decode(String.UTF16.encode(s))", { model: (s) => s }),
  routine(
    { bytes },
    "string",
    "String.UTF8.decode(bytes.buffer) + String.UTF8.decode(bytes.buffer, true)",
    {
      model: (input) => decode(input) + decode(input).split("\0")[0],
      examples: [[Uint8Array.of(0xc0, 0xaf)]],
    },
  ),
  routine({ n: integer("u64", 0n, 2n ** 64n - 1n), radix }, "string", "n.toString(radix)"),
  routine(
    { n: integer("i64", -(2n ** 63n), 2n ** 63n - 1n), radix },
    "string",
    "n.toString(radix)",
  ),
  routine({ n: position, radix }, "string", "n.toString(radix)"),
  routine(
    { a: small("i8", -128, 127), b: small("u16", 0, 65535), c: small("u32", 0, 2 ** 32 - 1) },
    "string",
    "`${a} ${b} ${c} ${a < 0}`",
  ),
  routine(
    { list: listOf(integer("i64", -(2n ** 63n), 2n ** 63n - 1n), { maxLength: 3 }), t },
    "string",
    "list.join(t)",
  ),
  routine(
    { list: listOf(small("i8", -128, 127)) },
    "string",
    "list.toString() + list.map<bool>((n) => n < 0).join()",
  ),
]);
