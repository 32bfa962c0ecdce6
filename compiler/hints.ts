// AssemblyScript's messages say what is wrong. These add the fix, above all for TypeScript that
// does not carry over.

/** The new message may use `$&` and `$1`. A rule with a third part needs that in the source line. */
const RULES: [message: RegExp, replacement: string, line?: RegExp][] = [
  [
    /^Not implemented: Closures$/,
    "A closure cannot capture this variable from the function around it. Use a for loop, or pass the value as an argument.",
  ],
  [
    /^Property '\w+' does not exist on type '[^']*#\w+'\.$/,
    "A closure cannot capture `this`. Use a for loop, or pass the value as an argument.",
  ],
  [
    /^'this' cannot be referenced in current location\.$/,
    "`this` is not available here: a closure cannot capture it, and a static method has none. Use a for loop, or remove `static`.",
  ],
  [
    /^Not implemented: Exceptions$/,
    "A failure cannot be caught: it always ends the call. Test the condition first, or return a Result.",
  ],
  [/^Not implemented: union types$/, "The only union is T | null. Use an enum or a Result."],
  [/^User-defined: "?(.*?)"?$/, "$1"],
  [/^Type '(\w+)' cannot be nullable\.$/, "Type '$1' cannot be null. Use Option<$1>."],
  [
    /^Conversion from type '(\w+)' to '(\w+)' requires an explicit cast\.$/,
    "A $1 may not fit in a $2. Declare the target as a $1 (`let n = 0` is an i32), or cast with <$2> to keep only the low bits.",
  ],
  [
    /^Type '(.*) \| null' is not assignable to type .*$/,
    "This $1 may be null. Test it first, or add `!`. A test of a field does not count: copy the field to a const, and test that.",
  ],
  [
    /^Type '[ui]\d+' is not assignable to type 'string'\.$/,
    "$& To make text of a number, put it in a template literal.",
  ],
  [/^Cannot find name 'undefined'\.$/, "There is no undefined. Use null, or an Option."],
  [/^Cannot find name '(bigint|BigInt)'\.$/, "There is no $1. Use u64, u128 or u256."],
  [/^.*expected\.$/, "There is no destructuring. Read each part by itself.", /\b(const|let) *[[{]/],
  [/^.*expected\.$/, "There is no ?. or ??. Test for null: a ? a.b : fallback.", /\?[.?]/],
  [/^.*expected\.$/, "There is no ||= or &&=. Use an if.", /(\|\||&&)=/],
  [/^.*$/, "Integers have no n suffix. Give the variable a type such as u64.", /\b\d+n\b/],
  [
    /^Type expected\.$/,
    "$& Fields, parameters and results need theirs written out: `done: bool = false`, `run(): void`.",
  ],
  [
    /^Expected (\d) (type )?arguments, but got \d\.$/,
    "A Set or Map starts empty, and needs its types: new Set<Address>(). Add the items in a loop.",
    /\bnew (Set|Map)\b/,
  ],
];

export function withHint(message: string, line: string): string {
  const rule = RULES.find(
    ([pattern, , source]) => pattern.test(message) && (source?.test(line) ?? true),
  );
  return rule ? message.replace(rule[0], rule[1]) : message;
}
