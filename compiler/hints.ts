// AssemblyScript's messages say what is wrong. These add the fix, above all for TypeScript that
// does not carry over.

export const SPREAD =
  "There is no spread. Copy an array with slice(), join two with concat(), and pass arguments one by one.";
const CATCH =
  "A failure cannot be caught: it always ends the call. Test the condition first, or return a Result.";
const OBJECT_LITERAL =
  "An object literal needs a class as its type: `const point: Point = { x: 1 }`. For any keys, use a Map.";
const UNION =
  "There are no union types, but for `T | null`. Use an enum, a Result, or a class with a field for each case.";
const UNDEFINED = "There is no undefined. Use null, or an Option.";

/** The new message may use `$&` and `$1`. A third part must match the source from the error on. */
const RULES: [message: RegExp, replacement: string, source?: RegExp][] = [
  [
    /^('this' cannot be referenced in current location|Property '\w+' does not exist on type '[^']*#\w+')\.$/,
    "There is no `this` here. A static method has none, and a callback has one only if it is an arrow function.",
  ],
  [/^Not implemented: Exceptions$/, CATCH],
  [/^'\(' expected\.$/, CATCH, /^catch\b/],
  [/^Expression cannot be represented by a type\.$/, OBJECT_LITERAL, /^\{/],
  [
    /^Type '[^']*' is not assignable to type 'usize'\.$/,
    "$& A variable that starts as [] or null needs its type: `const names: string[] = []`.",
  ],
  [/^Not implemented: Spread operator$/, SPREAD],
  [
    /^Type expected\.$/,
    "Only a function's result can be void. Give this the type of a value.",
    /^void\b/,
  ],
  [
    /^Type '\(this: .*' is not assignable to type '\((?!this:).*$/,
    "A method cannot be passed by its name. Call it in an arrow function: (x) => this.method(x).",
  ],
  [
    /^'abstract' modifier cannot be used here\.$/,
    "There are no abstract fields. Declare an abstract getter.",
    /^abstract\s+(readonly\s+)?\w+\s*:/,
  ],
  [
    /^'\{' expected\.$/,
    "A class or an interface can extend only one other. A class can implement several interfaces.",
    /^[\w.]+\s*,/,
  ],
  [
    /^'\{' expected\.$/,
    "Give the value a name, and export that: `export const name = …`.",
    /^default\b/,
  ],
  [/^Not implemented: union types$/, UNDEFINED, /^undefined\b/],
  [/^Not implemented: union types$/, UNION],
  [
    /^(Type argument|Expected \d type argument|Expression does not compile).*$/,
    UNION,
    /^(new )?[\w.]*<[\w\s,.]+\|[\w\s,.|]+>\(/,
  ],
  [
    /^Type 'void' is not assignable to type .*$/,
    "This `return` needs a value. In a constructor, write `return this`.",
    /^return\s*[;}\n]/,
  ],
  [
    /^'super' can only be referenced in a derived class\.$/,
    "There is no `super` here. In a static method, name the base class.",
  ],
  [
    /^Not implemented: Regular expressions$/,
    "There are no regular expressions. Use includes, indexOf, startsWith, split or replaceAll with a string.",
  ],
  [
    /^Not implemented: 'in' operator$/,
    "There is no `in`. Use has(key) on a map, includes(item) on an array, or instanceof.",
  ],
  [/^Not implemented: Const assertion$/, "Leave `as const` out here."],
  [
    /^Not implemented: Interface hidden classes$/,
    "An object literal needs a class as its type, not an interface. Make the interface a class.",
  ],
  [
    /^Not implemented: Block-scoped class.*$/,
    "A class cannot be declared inside a function. Move it to the top level of the file.",
  ],
  [/^Type '<object>' is not assignable to type 'auto'\.$/, OBJECT_LITERAL],
  [
    /^Cannot assign to .*$/,
    "There is no destructuring. Assign each part by itself, with a temporary for a swap.",
    /^\[.*\]\s*=(?!=)/,
  ],
  [
    /^Optional parameter must have an initializer\.$/,
    "There is no undefined for a parameter that is left out. Give it a default: `limit: u32 = 10`.",
  ],
  [
    /^Function implementation is missing.*$/,
    "This function needs a body. There are no overloads: give each its own name.",
  ],
  [/^Invalid character\.$/, "There are no #private names. Write `private name`.", /^#\w/],
  [
    /^Index signature is missing in type 'i32'\.$/,
    "A number or an enum has no []. For the name of a variant, use a switch or an array of strings.",
  ],
  [
    /^Index signature is missing in type '(.*)'\.$/,
    "A $1 has no []. Name a field with a dot; a map has get and set.",
  ],
  [
    /^Expected 2 arguments, but got 1\.$/,
    "$& reduce needs the value to start from: reduce((sum, x) => sum + x, 0).",
    /^[^;]*\.reduce(Right)?\(/,
  ],
  [
    /^Type argument expected\.$/,
    "The type cannot be inferred here. Write it out: `map<u64>(…)`, `Option.none<u64>()`.",
  ],
  [
    /^Property 'to([UI])(128|256)' does not exist on type '[ui](128|256)'\.$/,
    "$& Convert it with u128.from(x), i128.from(x) or u256.from(x), which check that it fits.",
  ],
  [
    /^Property 'find(Last)?' does not exist on type '\w*Array.*$/,
    "Arrays have no find$1. Use find$1Index, which gives -1 for none.",
  ],
  [
    /^Property 'to(Sorted|Reversed|Spliced)' does not exist on type '\w*Array.*$/,
    "$& Copy it with slice(), and use sort, reverse or splice.",
  ],
  [
    /^Property '(flatMap|keys|values|entries|from|of)' does not exist on type '\w*Array.*$/,
    "$& Use a for loop, and push.",
  ],
  [
    /^Property '(forEach|map|filter|reduce|some|every|find)' does not exist on type '(\w*Map|Set|Vector)<.*$/,
    "$& Use for … of: on a Vector itself, and on the keys() or values() of a map or set.",
  ],
  [
    /^Property '(keys|values|entries|assign|fromEntries)' does not exist on type 'Object'\.$/,
    "An object's fields cannot be listed or copied by name. Name each one, or use a Map.",
  ],
  [
    /^Expression does not compile to a value.*$/,
    "To make text of a value, put it in a template literal.",
    /^String\(/,
  ],
  [
    /^Expression does not compile to a value.*$/,
    "Convert a number with a cast such as <u64>x, and text with u128.fromString(text).",
    /^Number\(/,
  ],
  [
    /^Cannot find name 'delete'\.$/,
    "There is no `delete`. Set the field to null, or use a map's own method.",
  ],
  [
    /^Cannot find name '(any|unknown|object|never)'\.$/,
    "There is no type `$1`. Name the exact type, or make the function generic.",
  ],
  [/^Cannot find name 'Record'\.$/, "There is no Record. Use a Map, or a FastMap in storage."],
  [/^Cannot find name 'ReadonlyArray'\.$/, "There is no ReadonlyArray. Write `readonly T[]`."],
  [
    /^Cannot find name '(Partial|Required|Readonly|Pick|Omit|Exclude|NonNullable|ReturnType)'\.$/,
    "There is no $1, as types cannot be computed. Name the class itself, or declare another.",
  ],
  [/^Cannot find name 'Promise'\.$/, "There is no Promise. Every call returns its result at once."],
  [
    /^Cannot find name 'JSON'\.$/,
    "There is no JSON. Use serialize and deserialize, with a @borsh class.",
  ],
  [/^Cannot find name 'arguments'\.$/, "There is no `arguments`. Take an array."],
  [/^User-defined: "?(.*?)"?$/, "$1"],
  [/^Type '(\w+)' cannot be nullable\.$/, "Type '$1' cannot be null. Use Option<$1>."],
  [
    /^Conversion from type '(\w+)' to 'i32' requires an explicit cast\.$/,
    "A $1 may not fit in an i32. Give an index the type u32, or assert that it fits before casting with <i32>, which keeps only the low bits.",
    /^[\w.]+\]/,
  ],
  [
    /^Conversion from type '(\w+)' to '(\w+)' requires an explicit cast\.$/,
    "A $1 may not fit in a $2. Declare the target as a $1 (`let n = 0` is an i32), or cast with <$2> to keep only the low bits.",
  ],
  [
    /^(Operator '[^']+' cannot be applied to types (.* and )?|Ambiguous operator overload .*)'Option<.*$/,
    "$& Take the value out of the Option first, with unwrap() or unwrapOr(fallback). A map has getOr(key, fallback).",
  ],
  [/^Type '(.*)' is not assignable to type 'Option<\1>'\.$/, "$& Write Option.some(value)."],
  [
    /^Type 'Option<(.*)> \| null' is not assignable to type .*$/,
    "An Option is never null. Write Option.none<$1>().",
    /^null\b/,
  ],
  [
    /^Type '(.*) \| null' is not assignable to type .*$/,
    "This $1 may be null. Test it first, or add `!`. A test of a field does not count: copy the field to a const, and test that.",
  ],
  [
    /^Type '[ui]\d+' is not assignable to type 'string'\.$/,
    "$& To make text of a number, put it in a template literal.",
  ],
  [/^Cannot find name 'undefined'\.$/, UNDEFINED],
  [/^Cannot find name '(bigint|BigInt)'\.$/, "There is no $1. Use u64, u128 or u256."],
  [
    /^Type expected\.$/,
    "$& Write out the types of parameters, of results and of fields: `count: u64 = 0`, `total(): u64`.",
  ],
  [
    /^Expected (\d) (type )?arguments, but got \d\.$/,
    "A Set or Map starts empty, and needs its types: new Set<Address>(). Add the items in a loop.",
    /^(new )?(Set|Map)\b/,
  ],
];

export function withHint(message: string, text: string): string {
  const rule = RULES.find(
    ([pattern, , source]) => pattern.test(message) && (source?.test(text) ?? true),
  );
  return rule ? message.replace(rule[0], rule[1]) : message;
}
