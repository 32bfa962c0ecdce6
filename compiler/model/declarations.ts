// Finds the decorated classes, and checks what can be checked before any type is known.
import { CommonFlags, NodeKind, ParameterKind } from "assemblyscript";
import type {
  ClassDeclaration,
  DeclarationStatement,
  DecoratorNode,
  ExportDefaultStatement,
  FieldDeclaration,
  MethodDeclaration,
  NamespaceDeclaration,
  Statement,
} from "assemblyscript";
import { toUtf8 } from "../../runtime/protocol/bytes.js";
import type { Unit } from "../unit.js";
import { CLASS_DECORATORS, findDecorator, METHOD_DECORATORS } from "./decorators.js";
import type { ClassRole } from "./decorators.js";

/** A field's number is one byte of its key. */
const MAX_FIELDS = 256;
/** The method table has a byte for each of these. */
const MAX_NAME_BYTES = 255;
const MAX_PARAMETERS = 255;

export interface EntryMethod {
  kind: "call" | "view";
  declaration: MethodDeclaration;
}

export interface DecoratedClass {
  role: ClassRole;
  decorator: DecoratorNode;
  declaration: ClassDeclaration;
  /** The instance fields, in order. */
  fields: FieldDeclaration[];
  methods: EntryMethod[];
}

export interface Declarations {
  contract: DecoratedClass;
  decorated: Map<ClassDeclaration, DecoratedClass>;
  /** Also those with no decorator. */
  classes: ClassDeclaration[];
}

/** Whether this is an enum with data: the base of `@variant` classes. */
export function isDataEnum({ role, declaration, fields }: DecoratedClass): boolean {
  return role === "borsh" && declaration.is(CommonFlags.Abstract) && fields.length === 0;
}

export function findDeclarations(unit: Unit): Declarations | undefined {
  const decorated = new Map<ClassDeclaration, DecoratedClass>();
  const classes: ClassDeclaration[] = [];
  for (const [source, file] of unit.files) {
    if (unit.sources.isBuiltIn(file)) continue;
    for (const statement of flatten(source.statements)) {
      if (statement.kind !== NodeKind.ClassDeclaration) {
        if ("decorators" in statement) findDecorator(unit, statement as DeclarationStatement, []);
        continue;
      }
      const declaration = statement as ClassDeclaration;
      const found = readClass(unit, declaration);
      classes.push(declaration);
      if (found) decorated.set(declaration, found);
    }
  }
  const contract = theContract(unit, [...decorated.values()]);
  return contract && { contract, decorated, classes };
}

function flatten(statements: Statement[]): Statement[] {
  return statements.flatMap((statement) => {
    if (statement.kind === NodeKind.ExportDefault) {
      return [(statement as ExportDefaultStatement).declaration];
    }
    if (statement.kind !== NodeKind.NamespaceDeclaration) return [statement];
    return [statement, ...flatten((statement as NamespaceDeclaration).members)];
  });
}

function theContract(unit: Unit, decorated: DecoratedClass[]): DecoratedClass | undefined {
  const [contract, ...others] = decorated.filter(({ role }) => role === "contract");
  if (!contract) {
    const [entry] = [...unit.files].find(([, file]) => file === unit.sources.entry)!;
    if (!unit.hasErrors) {
      unit.error(entry.range.atStart, "There is no contract here. Put @contract on a class.");
    }
    return undefined;
  }
  const { name } = contract.declaration;
  for (const other of others) {
    unit.error(
      other.declaration.name.range,
      `A build holds one @contract, and ${name.text} is one already. To call another, describe it with @useContract; to share types, move them to a file of their own.`,
    );
  }
  if (contract.methods.length === 0 && !unit.hasErrors) {
    unit.error(name.range, `${name.text} has nothing to call. Put @call or @view on a method.`);
  }
  return contract;
}

function readClass(unit: Unit, declaration: ClassDeclaration): DecoratedClass | undefined {
  const decorator = findDecorator(unit, declaration, CLASS_DECORATORS);
  const role = decorator?.name;
  const takesMethods = role === "contract" || role === "useContract";
  const methods: EntryMethod[] = [];
  for (const member of declaration.members) {
    const isMethod = member.kind === NodeKind.MethodDeclaration;
    const kind = findDecorator(unit, member, isMethod && takesMethods ? METHOD_DECORATORS : []);
    if (kind) methods.push({ kind: kind.name, declaration: member as MethodDeclaration });
  }
  if (!decorator) return undefined;

  const fields = declaration.members.filter(
    (member) => member.kind === NodeKind.FieldDeclaration && !member.is(CommonFlags.Static),
  ) as FieldDeclaration[];
  const found = { role: decorator.name, decorator: decorator.node, declaration, fields, methods };
  if (role === "contract" || role === "contractField") checkStoredClass(unit, found);
  if (role === "contract") checkMethods(unit, methods);
  if (fields.length === 0 && (role === "borsh" || role === "contractField") && !isDataEnum(found)) {
    unit.error(declaration.name.range, `A @${role} class needs at least one field. Add one.`);
  }
  return found;
}

function checkStoredClass(unit: Unit, { role, declaration, fields }: DecoratedClass): void {
  if (fields.length > MAX_FIELDS) {
    unit.error(
      fields[MAX_FIELDS]!.name.range,
      `A @${role} class has at most ${MAX_FIELDS} fields, as a field's number is one byte of its key. Group some in a @contractField class.`,
    );
  }
  if (role === "contract" && declaration.isGeneric) {
    unit.error(declaration.name.range, "A @contract cannot have type parameters. Remove them.");
  }
  const names = new Set<string>();
  for (const member of declaration.members) {
    const { range, text } = member.name;
    if (!member.is(CommonFlags.Static)) {
      if (names.has(text) && fields.some(({ name }) => name.text === text)) {
        unit.error(range, `There is a field or method called ${text} already. Rename one of them.`);
      }
      names.add(text);
    }
    if (member.is(CommonFlags.Constructor)) {
      unit.error(
        range,
        `A @${role} class cannot have a constructor, because a deploy runs no code. Give its fields initialisers, and set anything else in a @call method.`,
      );
    }
    const isVariable = !member.isAny(CommonFlags.Readonly | CommonFlags.Declare);
    if (member.kind === NodeKind.FieldDeclaration && member.is(CommonFlags.Static) && isVariable) {
      unit.error(
        range,
        "A static field is not stored, so it forgets its value after each call. Remove `static` to store it, or add `readonly`.",
      );
    }
  }
}

function checkMethods(unit: Unit, methods: EntryMethod[]): void {
  const seen = new Set<string>();
  for (const { kind, declaration } of methods) {
    const { text, range } = declaration.name;
    if (seen.has(text)) {
      unit.error(range, `There is a method called ${text} already. Rename one of them.`);
    }
    seen.add(text);
    const problem = signatureProblem(declaration);
    if (problem) unit.error(range, `A @${kind} method ${problem}`);
  }
}

/** Why a method cannot be called over the wire. */
export function signatureProblem(method: MethodDeclaration): string | undefined {
  const { parameters } = method.signature;
  if (method.isAny(CommonFlags.Get | CommonFlags.Set | CommonFlags.Constructor)) {
    return "cannot be an accessor or a constructor. Make it a plain method.";
  }
  if (method.isAny(CommonFlags.Private | CommonFlags.Protected)) {
    return "can be called by anyone, so it cannot be private or protected. Remove one or the other.";
  }
  if (method.typeParameters?.length) return "cannot have type parameters. Name the types.";
  if (parameters.some(({ parameterKind }) => parameterKind !== ParameterKind.Default)) {
    return "cannot have rest or optional parameters. Take an array or an Option.";
  }
  if (parameters.some(({ initializer }) => initializer)) {
    return "cannot have default values, since a call gives every argument. Take an Option.";
  }
  if (toUtf8(method.name.text).length > MAX_NAME_BYTES || parameters.length > MAX_PARAMETERS) {
    return `has a name of at most ${MAX_NAME_BYTES} bytes, and at most ${MAX_PARAMETERS} parameters.`;
  }
  return undefined;
}
