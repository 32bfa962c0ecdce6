import { DiagnosticCode, NodeKind } from "assemblyscript";
import type { DiagnosticMessage, ExportStatement, ImportStatement, Source } from "assemblyscript";
import { quote } from "../../runtime/protocol/text.js";
import type { Unit } from "../unit.js";
import { mendLibrary } from "./mends.js";
import type { SourceFile } from "./source-set.js";
import { spellOutStarExports } from "./star-exports.js";

/** Files of the SDK that the compiler calls into, whether or not the contract imports them. */
const SUPPORT_FILES = [
  "internal/glue",
  "internal/arrays",
  "internal/checked",
  "internal/lean-library",
  "internal/mixed",
  "internal/report",
  "internal/unpack",
  "wide/convert",
];

/** Parses the standard library, the SDK's support files, the entry and all that they import. */
export function loadSources(unit: Unit): void {
  const { sources, parser } = unit;
  const globals = sources.standardGlobals().map((name) => sources.standard(name)!);
  const queue = new Set<SourceFile>([
    ...globals,
    ...SUPPORT_FILES.map((name) => sources.sdk(name)),
    sources.entry,
  ]);
  for (const file of queue) {
    parser.isAuthored = !sources.isBuiltIn(file);
    parser.isLazy = !parser.isAuthored;
    parser.parseFile(file.text, `${file.name}.ts`, file === sources.entry);
    parser.isAuthored = parser.isLazy = false;
    const source = parser.sources.at(-1)!;
    unit.files.set(source, file);
    mendLibrary(unit, source, file);
    for (const imported of linkImports(unit, source, file)) queue.add(imported);
  }
  spellOutStarExports(unit);
  const { diagnostics } = unit.program;
  diagnostics.splice(0, Infinity, ...diagnostics.filter((one) => !isForgiven(unit, one)));
}

/** What AssemblyScript's parser refuses and a contract may have. */
function isForgiven(unit: Unit, { code, range }: DiagnosticMessage): boolean {
  if (!range || !unit.isUsers(range)) return false;
  // Such a literal may be a u128. The code generator reads it from the source.
  if (code === DiagnosticCode.Literal_0_does_not_fit_into_i64_or_u64_types) return true;
  return /^declare\s+static\s+[gs]et_/.test(range.source.text.slice(range.start));
}

/** Points each import at the one name that its file has, however it was spelt. */
function linkImports(unit: Unit, source: Source, file: SourceFile): SourceFile[] {
  const imported: SourceFile[] = [];
  source.exportPaths = null;
  for (const node of source.statements) {
    if (node.kind !== NodeKind.Import && node.kind !== NodeKind.Export) continue;
    const statement = node as ImportStatement | ExportStatement;
    if (!statement.path) continue;
    const specifier = statement.path.value;
    const target = unit.sources.resolve(specifier, file);
    if (target) {
      statement.internalPath = target.name;
      imported.push(target);
    } else {
      unit.error(statement.path.range, `Cannot find ${quote(specifier)}. ${adviceFor(specifier)}`);
    }
  }
  return imported;
}

function adviceFor(specifier: string): string {
  if (specifier.startsWith(".")) return "Check the path; it must lead to a .ts file.";
  if (specifier.startsWith("pchain-as")) return 'A contract imports from "pchain-as/assembly".';
  return "A contract can import packages that are installed and written in AssemblyScript.";
}
