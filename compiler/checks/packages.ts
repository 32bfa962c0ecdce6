// Warns of a package that looks like contract code, and has not said whether it is.
import { NodeKind } from "assemblyscript";
import type { ClassDeclaration, ImportStatement, Range, Source } from "assemblyscript";
import { join } from "node:path";
import { CLASS_DECORATORS, decoratorName } from "../model/decorators.js";
import { declaration, shownPath } from "../sources/manifest.js";
import type { Package } from "../sources/packages.js";
import { SDK } from "../sources/source-set.js";
import type { SourceFile } from "../sources/source-set.js";
import type { Unit } from "../unit.js";

interface Import {
  range: Range;
  target: SourceFile;
}

/** Runs before the glue is added, which imports the SDK into other files. */
export function checkPackages(unit: Unit): void {
  const firstImports = new Map<Package, Range>();
  const signs = new Map<Package, string>();
  for (const [source, file] of unit.files) {
    if (unit.sources.isBuiltIn(file)) continue;
    const imports = importsOf(unit, source);
    for (const { range, target } of imports) {
      if (target.package && !firstImports.has(target.package)) {
        firstImports.set(target.package, range);
      }
    }
    if (!file.package || file.package.isContract !== undefined) continue;
    const sign = signOfContractCode(file.package, source, imports);
    if (sign && !signs.has(file.package)) signs.set(file.package, sign);
  }

  for (const [undeclared, sign] of signs) {
    const { name, folder, workspace = folder } = undeclared;
    unit.warn(
      firstImports.get(undeclared)!,
      `The package ${name.replace(/~\d+$/, "")} ${sign}, but does not say that it is contract code, so its arithmetic is not checked: 0 - 1 wraps around. Add ${declaration(true)} to ${shownPath(join(workspace, "package.json"))}, or false to keep AssemblyScript's own rules.`,
    );
  }
}

function importsOf({ sources }: Unit, { statements }: Source): Import[] {
  return statements.flatMap((statement) => {
    if (statement.kind !== NodeKind.Import && statement.kind !== NodeKind.Export) return [];
    const { path, internalPath } = statement as ImportStatement;
    const target = path && sources.files.get(internalPath);
    return target ? [{ range: path.range, target }] : [];
  });
}

function signOfContractCode(owner: Package, source: Source, imports: Import[]): string | undefined {
  if (owner.workspace) return "is a linked workspace";
  if (imports.some(({ target }) => target.name.startsWith(SDK))) return "imports the SDK";
  // A package can use the SDK without importing it: through another, or by its decorators.
  const other = imports.find(({ target }) => target.package?.isContract)?.target.package;
  if (other) return `imports the contract code of ${other.name}`;
  const decorator = source.statements
    .filter((statement) => statement.kind === NodeKind.ClassDeclaration)
    .flatMap((statement) => (statement as ClassDeclaration).decorators ?? [])
    .map(decoratorName)
    .find((name) => (CLASS_DECORATORS as readonly string[]).includes(name));
  return decorator && `uses @${decorator}`;
}
