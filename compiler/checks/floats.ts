import type { Range } from "assemblyscript";
import type { Generator } from "../codegen/generator.js";

const ADVICE: [RegExp, string][] = [
  [/^(Native)?Mathf?\.(max|min|abs)\b/, "For integers use min(a, b), max(a, b) and abs(a)."],
  [/^(Native)?Mathf?\.(floor|trunc|round|ceil)\b/, "Integer division rounds towards zero already."],
  [/^(Native)?Mathf?\.pow\b/, "For integers use a ** b."],
  [/^(Native)?Mathf?\.sqrt\b/, "For integers use u128.from(a).sqrt()."],
  [/^(Native)?Mathf?\.random\b/, "A contract has no source of randomness."],
  [/^(Number\.)?parse(Int|Float)\b/, "Use u128.fromString(text), which also refuses junk."],
  [/^[\d.]/, "Use whole numbers, and scale fractions: amount * 95 / 100."],
];

const GENERAL_ADVICE = "`number` means f64: use an integer type such as u64 or i32.";

/** Reports the floats that the user wrote. */
export function checkFloats({ floats, unit }: Generator): void {
  // One error a line, for the float that there is most to say about.
  const byLine = new Map<string, { range: Range; advice?: string }>();
  for (const { range } of floats.filter(({ isDirect }) => isDirect)) {
    const line = `${range.source.normalizedPath}:${range.source.lineAt(range.start)}`;
    const advice = ADVICE.find(([pattern]) => pattern.test(range.toString()))?.[1];
    const known = byLine.get(line);
    const isBetter = !known || (advice && (!known.advice || range.start < known.range.start));
    if (isBetter) byLine.set(line, { range, advice });
  }
  for (const { range, advice = GENERAL_ADVICE } of byLine.values()) {
    const problem = "is a floating-point value, and the network refuses those";
    unit.error(range, `${subject(range.toString())} ${problem}. ${advice}`);
  }
}

/** A library's floats are an error only if the optimiser could not remove them. */
export function blameLibraryFloat({ floats, unit }: Generator): void {
  const range = floats.at(-1)?.range;
  if (!range) return;
  unit.error(
    range,
    `${subject(range.toString())} uses floating-point code, and the network refuses that. Use something that works on integers.`,
  );
}

function subject(text: string): string {
  return `\`${text.split(/[(\n]/)[0]!.slice(0, 60) || "This"}\``;
}
