// Finds the class that another extends, from the syntax alone. A base's fields must be replaced by
// accessors before AssemblyScript reads the declarations, and so before it can say what a name means.
import { CommonFlags, NodeKind } from "assemblyscript";
import type {
  ClassDeclaration,
  ExportDefaultStatement,
  ExportStatement,
  ImportStatement,
  NamespaceDeclaration,
  Source,
  Statement,
} from "assemblyscript";
import type { Unit } from "../unit.js";

/** What a name can stand for on the way to a class. A source is a file imported as a namespace. */
type Meaning = ClassDeclaration | NamespaceDeclaration | Source;

export class ClassIndex {
  /** The statements of the user's files and of packages, also those inside namespaces. */
  readonly statements: Statement[] = [];
  /** For each class, the lists of statements around it, from the innermost. */
  private readonly scopes = new Map<ClassDeclaration, Statement[][]>();
  private readonly sources = new Map<string, Source>();

  constructor(unit: Unit) {
    for (const [source, file] of unit.files) {
      if (unit.sources.isBuiltIn(file)) continue;
      this.sources.set(file.name, source);
      this.add([source.statements]);
    }
  }

  get classes(): ClassDeclaration[] {
    return [...this.scopes.keys()];
  }

  /** The classes that `declaration` extends, from the root. The toolchain's own are left out. */
  basesOf(declaration: ClassDeclaration): ClassDeclaration[] {
    const lineage = new Set([declaration]);
    for (const known of lineage) {
      const base = this.baseOf(known);
      if (base) lineage.add(base);
    }
    return [...lineage].slice(1).reverse();
  }

  private add(scopes: Statement[][]): void {
    for (const statement of scopes[0]!.map(withoutExport)) {
      this.statements.push(statement);
      if (statement.kind === NodeKind.ClassDeclaration) {
        this.scopes.set(statement as ClassDeclaration, scopes);
      } else if (statement.kind === NodeKind.NamespaceDeclaration) {
        this.add([(statement as NamespaceDeclaration).members, ...scopes]);
      }
    }
  }

  private baseOf(declaration: ClassDeclaration): ClassDeclaration | undefined {
    let name = declaration.extendsType?.name;
    if (!name) return undefined;
    const { text } = name.identifier;
    const scopes = this.scopes.get(declaration)!;
    let meanings = scopes.map((scope) => this.declared(scope, text)).find(({ length }) => length);
    while (meanings && name.next) {
      const member = (name = name.next).identifier.text;
      meanings = meanings.flatMap((owner) => this.memberOf(owner, member));
    }
    return meanings?.find(({ kind }) => kind === NodeKind.ClassDeclaration) as ClassDeclaration;
  }

  /** There can be several, as a class and namespaces may share a name. */
  private declared(scope: Statement[], name: string, seen = new Set<string>()): Meaning[] {
    return scope.map(withoutExport).flatMap((statement) => {
      if (isNamed(statement)) return statement.name.text === name ? [statement] : [];
      if (statement.kind !== NodeKind.Import) return [];
      const { declarations, namespaceName, internalPath } = statement as ImportStatement;
      if (namespaceName?.text === name) return this.sources.get(internalPath) ?? [];
      const imported = declarations?.find((one) => one.name.text === name);
      return imported ? this.exported(internalPath, imported.foreignName.text, seen) : [];
    });
  }

  private memberOf(owner: Meaning, name: string): Meaning[] {
    if (owner.kind === NodeKind.Source) return this.exported((owner as Source).internalPath, name);
    const isNamespace = owner.kind === NodeKind.NamespaceDeclaration;
    return isNamespace ? this.declared((owner as NamespaceDeclaration).members, name) : [];
  }

  /** `seen` ends a circle of files that export from each other. */
  private exported(file: string, name: string, seen = new Set<string>()): Meaning[] {
    const statements = this.sources.get(file)?.statements;
    if (!statements || seen.has(`${file} ${name}`)) return [];
    seen.add(`${file} ${name}`);
    const exports = statements.filter(({ kind }) => kind === NodeKind.Export) as ExportStatement[];
    const named = statements.flatMap((statement): Meaning[] => {
      const inner = withoutExport(statement);
      if (!isNamed(inner)) return [];
      if (inner !== statement) return name === "default" ? [inner] : [];
      return inner.name.text === name && inner.is(CommonFlags.Export) ? [inner] : [];
    });
    for (const { members, internalPath } of exports) {
      const local = members?.find(({ exportedName }) => exportedName.text === name)?.localName.text;
      if (local === undefined) continue;
      if (internalPath) named.push(...this.exported(internalPath, local, seen));
      else named.push(...this.declared(statements, local, seen));
    }
    if (named.length > 0) return named;
    return exports.flatMap(({ members, internalPath }) =>
      members ? [] : this.exported(internalPath!, name, seen),
    );
  }
}

function withoutExport(statement: Statement): Statement {
  const isDefault = statement.kind === NodeKind.ExportDefault;
  return isDefault ? (statement as ExportDefaultStatement).declaration : statement;
}

function isNamed(statement: Statement): statement is ClassDeclaration | NamespaceDeclaration {
  const { kind } = statement;
  return kind === NodeKind.ClassDeclaration || kind === NodeKind.NamespaceDeclaration;
}
