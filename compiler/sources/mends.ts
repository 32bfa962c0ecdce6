// Puts our routines in the place of the standard library's wrong ones, before anything is resolved.
// Each then is the library's own, for packages, subclasses and the library itself alike.
import { CommonFlags, FunctionDeclaration, NodeKind, Parser } from "assemblyscript";
import type {
  ClassDeclaration,
  DeclarationStatement,
  NamespaceDeclaration,
  Source,
  Statement,
} from "assemblyscript";
import type { Unit } from "../unit.js";
import type { SourceFile } from "./source-set.js";
import { STANDARD_MENDS } from "./standard-library.js";

/** A class of a mend that stands for several of the library's. Each keeps its own signatures. */
const SHARED_CLASSES = new Map([["AnyArray", ["Array", "StaticArray"]]]);

const DISTINGUISHING_FLAGS = CommonFlags.Static | CommonFlags.Get | CommonFlags.Set;

/**
 * A routine keeps its place, decorators and visibility, and takes the mend's signature and body.
 * These see the names of the library's file, to which the mend's imports are added.
 */
export function mendLibrary(unit: Unit, source: Source, { name }: SourceFile): void {
  for (const mendName of STANDARD_MENDS.get(name) ?? []) {
    const file = unit.sources.sdk(`std/mends/${mendName}`);
    const parser = new Parser(unit.program.diagnostics);
    parser.parseFile(file.text, `${file.name}.ts`, false);
    const mend = parser.sources[0]!;
    // The code generator looks for the file around a name by this path.
    mend.internalPath = source.internalPath;
    unit.files.set(mend, file);
    for (const statement of mend.statements) {
      if (statement.kind === NodeKind.Import) source.statements.unshift(statement);
      else replace(source.statements, statement as DeclarationStatement);
    }
  }
}

function replace(statements: Statement[], mend: DeclarationStatement, isShared = false): void {
  const shared = SHARED_CLASSES.get(mend.name.text);
  const names = shared ?? [mend.name.text];
  const original = (statements as DeclarationStatement[]).find(
    ({ kind, name, flags }) =>
      kind === mend.kind &&
      names.includes(name.text) &&
      !((flags ^ mend.flags) & DISTINGUISHING_FLAGS),
  );
  if (!original) throw new Error(`The standard library has no ${mend.name.text} to mend.`);
  if (mend instanceof FunctionDeclaration) {
    const { typeParameters, signature, body } = mend;
    Object.assign(original, isShared ? { body } : { typeParameters, signature, body });
  } else {
    for (const member of membersOf(mend))
      replace(membersOf(original), member, shared !== undefined);
  }
}

function membersOf(container: DeclarationStatement): DeclarationStatement[] {
  return (container as ClassDeclaration | NamespaceDeclaration).members as DeclarationStatement[];
}
