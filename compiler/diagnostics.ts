// Turns AssemblyScript's messages into ours: at the user's line, in the user's words, with the fix.
import { isError, isWarning } from "assemblyscript";
import type { DiagnosticMessage, Range } from "assemblyscript";
import { isAbsolute, relative } from "node:path";
import type { Diagnostic } from "./errors.js";
import { withHint } from "./hints.js";
import { withoutPaths } from "./model/type-names.js";
import type { Unit } from "./unit.js";

const FLOAT_CAST = /^Conversion from type 'f(32|64)' to/;

export function collectDiagnostics(
  unit: Unit,
  blame: Map<DiagnosticMessage, Range> | undefined,
  severity: "error" | "warning",
): Diagnostic[] {
  const messages = unit.program.diagnostics
    .filter(severity === "error" ? isError : isWarning)
    // The check for floats has a better message for these.
    .filter(({ message, range }) => !(FLOAT_CAST.test(message) && range && unit.isUsers(range)));
  const placed = messages.map((diagnostic) => {
    const written = diagnostic.range && unit.originOf(diagnostic.range);
    const isUsers = written !== null && unit.isUsers(written);
    const range = (isUsers ? written : blame?.get(diagnostic)) ?? written;
    // Our own messages have the code 0, and those of the SDK say that they are user-defined.
    const isWorded = diagnostic.code === 0 || diagnostic.message.startsWith("User-defined");
    const isDirect = isWorded || (isUsers && written === diagnostic.range);
    const inPackage = written && !isUsers && range !== written ? packagePlace(unit, written) : "";
    return { range, isDirect, message: reword(diagnostic) + inPackage };
  });
  // What goes wrong inside the SDK or generated code mostly follows from a direct error.
  const direct = placed.filter(({ isDirect }) => isDirect);
  const shown = direct.length > 0 || severity === "warning" ? direct : placed;
  const diagnostics = shown.map(({ range, message }) => locate(unit, range, message));
  // A second error in a line is mostly the first one again. A warning repeats only in generic code.
  const places = diagnostics.map(({ file, line, column, length }) =>
    severity === "error" ? `${file}:${line}` : `${file}:${line}:${column}:${length}`,
  );
  return diagnostics.filter((_, index) => places.indexOf(places[index]!) === index);
}

function reword({ code, message, range }: DiagnosticMessage): string {
  if (code === 0) return message;
  return withHint(withoutPaths(message), range?.source.text.slice(range.start) ?? "");
}

function packagePlace(unit: Unit, { source, start }: Range): string {
  const file = unit.files.get(source);
  if (!file || unit.sources.isBuiltIn(file)) return "";
  return ` (in ${source.normalizedPath.replace("~lib/", "")}:${source.lineAt(start)})`;
}

function locate(unit: Unit, range: Range | null, message: string): Diagnostic {
  const file = (range && unit.files.get(range.source)) ?? unit.sources.entry;
  const start = range && unit.files.has(range.source) ? range.start : 0;
  const lines = file.text.slice(0, start).split("\n");
  const column = lines.at(-1)!.length + 1;
  const excerpt = file.text.slice(start - column + 1).split("\n", 1)[0]!;
  const length = Math.min((range?.end ?? 0) - start, excerpt.length - column + 1);
  const near = relative(process.cwd(), file.path);
  const shown = near.startsWith("..") || isAbsolute(near) ? file.path : near;
  return { file: shown, line: lines.length, column, message, excerpt, length };
}
