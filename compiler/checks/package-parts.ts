// A package that a base or a part comes from is contract code, whatever its package.json says: its
// methods are called as the contract's own, so they must not wrap around where those would fail.
import type { ClassDeclaration } from "assemblyscript";
import { ClassIndex } from "../model/bases.js";
import { findDecorator, METHOD_DECORATORS } from "../model/decorators.js";
import type { Package } from "../sources/packages.js";
import type { Unit } from "../unit.js";

/**
 * Whether a package has become contract code. That changes the names of its files, so `unit` is then
 * emptied, and its sources must be loaded again.
 */
export function adoptPackagesOfParts(unit: Unit): boolean {
  const { files } = unit.sources;
  const adopted = new Set<Package>();
  for (const { range } of basesAndParts(new ClassIndex(unit))) {
    const owner = unit.files.get(range.source)!.package;
    if (owner && !owner.isContract) adopted.add(owner);
  }
  if (adopted.size === 0) return false;

  for (const owner of adopted) owner.isContract = true;
  for (const [name, file] of files) {
    if (file.package && adopted.has(file.package)) files.delete(name);
  }
  const { parser, program } = unit;
  program.sources.splice(0, Infinity, ...program.sources.filter((one) => !unit.files.has(one)));
  program.diagnostics.length = 0;
  parser.donelog.clear();
  unit.files.clear();
  return true;
}

/** A @contractField class with nothing to call and no base is only a group of fields. */
function basesAndParts(index: ClassIndex): ClassDeclaration[] {
  return index.classes.flatMap((declaration) => {
    if (!findDecorator(declaration, ["contract", "contractField"])) return [];
    const bases = index.basesOf(declaration);
    const isPart = declaration.members.some((member) =>
      findDecorator(member, [...METHOD_DECORATORS, "expose"]),
    );
    const isGroup = findDecorator(declaration, ["contractField"]) !== undefined;
    return isGroup && (isPart || bases.length > 0) ? [declaration, ...bases] : bases;
  });
}
