// AssemblyScript follows an `export *` each time that it looks for a name. That never ends in a
// circle of files, beats a name that the file exports itself from elsewhere, and hides re-exported
// names from `import * as`. So each `export *` is spelt out here, name by name.
import { CommonFlags, DeclarationStatement, Node, NodeKind } from "assemblyscript";
import type { ExportStatement, Source, Statement, VariableStatement } from "assemblyscript";
import type { Unit } from "../unit.js";

export function spellOutStarExports(unit: Unit): void {
  const { files, sources } = unit;
  const isBuiltIn = (source: Source): boolean => sources.isBuiltIn(files.get(source)!);
  const byName = new Map([...files].map(([source, file]) => [file.name, source]));
  const behind = (star: ExportStatement, found = new Set<Source>()): Set<Source> => {
    const source = byName.get(star.internalPath!);
    if (!source || found.has(source)) return found;
    found.add(source);
    for (const next of source.statements.filter(isStar)) behind(next, found);
    return found;
  };

  const spellOut = (source: Source): Statement[] => {
    const own = new Set(namesOf(source));
    const taken = new Set([...own, "default"]);
    const stars = source.statements.filter(isStar);
    const origins = stars.flatMap((star) => [...behind(star)].map((file) => ({ star, file })));
    // A name that the SDK gains must not displace one of the user's.
    origins.sort((a, b) => Number(isBuiltIn(a.file)) - Number(isBuiltIn(b.file)));
    const named = origins.map(({ star, file }) => {
      const names = namesOf(file).filter((name) => !taken.has(name) && taken.add(name));
      return { star, statement: exportFrom(files.get(file)!.name, names, star) };
    });
    return source.statements.flatMap((statement) => {
      if (!isStar(statement)) return statement;
      const added = named.filter(({ star }) => star === statement).map((one) => one.statement);
      const misleads = [...behind(statement)].some(
        (file) => file === source || namesOf(file).some((name) => own.has(name)),
      );
      // Otherwise it stays, since AssemblyScript lets a file use what it exports that way.
      return misleads ? added : [statement, ...added];
    });
  };

  // All are worked out from the files as they were written.
  const changes = [...files.keys()]
    .filter((source) => !isBuiltIn(source) && source.statements.some(isStar))
    .map((source) => ({ source, statements: spellOut(source) }));
  for (const { source, statements } of changes) source.statements = statements;
}

function isStar(statement: Statement): statement is ExportStatement {
  return statement.kind === NodeKind.Export && !(statement as ExportStatement).members;
}

/** What a file exports, other than by `export *`. */
function namesOf({ statements }: Source): string[] {
  return statements.flatMap((statement) => {
    if (statement.kind === NodeKind.Export) {
      return (statement as ExportStatement).members?.map((one) => one.exportedName.text) ?? [];
    }
    const isVariable = statement.kind === NodeKind.Variable;
    const declared = isVariable ? (statement as VariableStatement).declarations : [statement];
    return declared.flatMap((one) =>
      one instanceof DeclarationStatement && one.is(CommonFlags.Export) ? one.name.text : [],
    );
  });
}

function exportFrom(file: string, names: string[], { path, range }: ExportStatement): Statement {
  const members = names.map((name) =>
    Node.createExportMember(Node.createIdentifierExpression(name, range), null, range),
  );
  const statement = Node.createExportStatement(members, path, false, range);
  statement.internalPath = file;
  return statement;
}
