// Finds the decorated classes, and checks what can be checked before any type is known.
import { CommonFlags, NodeKind, ParameterKind } from "assemblyscript";
import type {
  ClassDeclaration,
  DeclarationStatement,
  DecoratorNode,
  FieldDeclaration,
  MethodDeclaration,
} from "assemblyscript";
import { toUtf8 } from "../../runtime/protocol/bytes.js";
import type { Unit } from "../unit.js";
import { ClassIndex } from "./bases.js";
import { checkDecorators, findDecorator } from "./decorators.js";
import { CLASS_DECORATORS, ENTRY_DECORATORS, METHOD_DECORATORS } from "./decorators.js";
import type { ClassRole, DecoratorName } from "./decorators.js";
import { checkStoredClass, isInstanceField, isStoredRole } from "./stored-classes.js";

/** The method table has a byte for each of these. */
const MAX_NAME_BYTES = 255;
const MAX_PARAMETERS = 255;

export interface DecoratedClass {
  role: ClassRole;
  decorator: DecoratorNode;
  declaration: ClassDeclaration;
  /** The instance fields, in order. Those of `bases` come first. */
  fields: FieldDeclaration[];
  /** For a @contract or @contractField class, the classes that it extends, from the root. */
  bases: ClassDeclaration[];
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
  const index = new ClassIndex(unit);
  const { classes } = index;
  const extended = new Set(classes.flatMap((declaration) => index.basesOf(declaration)));
  const decorated = new Map<ClassDeclaration, DecoratedClass>();
  for (const statement of index.statements) {
    if (statement.kind !== NodeKind.ClassDeclaration) {
      if ("decorators" in statement) checkDecorators(unit, statement as DeclarationStatement, []);
      continue;
    }
    const declaration = statement as ClassDeclaration;
    // A library offers bases that this contract does not use.
    const mayBeBase =
      extended.has(declaration) || declaration.isAny(CommonFlags.Export | CommonFlags.Abstract);
    checkClass(unit, declaration, mayBeBase);
    const found = readClass(unit, declaration, index);
    if (found) decorated.set(declaration, found);
  }
  const contract = theContract(unit, [...decorated.values()]);
  return contract && { contract, decorated, classes };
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
      `A build holds one @contract, and ${name.text} is one already. To call another, describe it with @useContract; to share fields and methods, move them to a plain class that each extends; to share types, move them to a file of their own.`,
    );
  }
  return contract;
}

function checkClass(unit: Unit, declaration: ClassDeclaration, mayBeBase: boolean): void {
  const role = findDecorator(declaration, CLASS_DECORATORS)?.name;
  const isStored = role ? isStoredRole(role) : mayBeBase;
  const own: DecoratorName[] = role === "contract" ? ["nonPayable"] : [];
  checkDecorators(unit, declaration, [...CLASS_DECORATORS, ...own]);

  const allowedOn = (member: DeclarationStatement): readonly DecoratorName[] => {
    if (isInstanceField(member)) return isStored ? ["expose"] : [];
    if (member.kind !== NodeKind.MethodDeclaration) return [];
    if (role === "useContract") return ["call", "view"];
    return isStored ? METHOD_DECORATORS : [];
  };
  for (const member of declaration.members) checkDecorators(unit, member, allowedOn(member));
  if (!isStored) return;
  const methods = declaration.members.filter(({ kind }) => kind === NodeKind.MethodDeclaration);
  checkMethods(unit, methods as MethodDeclaration[]);
}

function readClass(
  unit: Unit,
  declaration: ClassDeclaration,
  index: ClassIndex,
): DecoratedClass | undefined {
  const decorator = findDecorator(declaration, CLASS_DECORATORS);
  if (!decorator) return undefined;
  const role = decorator.name;
  const bases = isStoredRole(role) ? index.basesOf(declaration) : [];
  const lineage = [...bases, declaration];
  const fields = lineage.flatMap(({ members }) => members.filter(isInstanceField));
  const found = { role, decorator: decorator.node, declaration, fields, bases };
  if (isStoredRole(role) && checkBases(unit, found)) checkStoredClass(unit, role, lineage);
  if (fields.length === 0 && (role === "borsh" || role === "contractField") && !isDataEnum(found)) {
    unit.error(declaration.name.range, `A @${role} class needs at least one field. Add one.`);
  }
  return found;
}

/** Whether the bases are all plain classes. */
function checkBases(unit: Unit, { declaration, bases }: DecoratedClass): boolean {
  const base = bases.findLast((one) => findDecorator(one, CLASS_DECORATORS));
  if (!base) return true;
  const role = findDecorator(base, CLASS_DECORATORS)!.name;
  const { text } = base.name;
  const isOwn = !isFromPackage(unit, base);
  const fix = {
    contract: "Remove @contract from it: a base is a plain or abstract class.",
    contractField: `Add a field \`@expose part: ${text} = new ${text}()\`${isOwn ? ", or remove @contractField to make it a base" : ""}.`,
  }[role as string];
  unit.error(
    declaration.extendsType!.range,
    `${declaration.name.text} cannot extend the @${role} class ${text}. ${fix ?? `Give it a field of type ${text} instead.`}`,
  );
  return false;
}

function isFromPackage({ files, sources }: Unit, { range }: ClassDeclaration): boolean {
  const file = files.get(range.source)!;
  return file.package !== undefined || sources.comesWithToolchain(file);
}

function checkMethods(unit: Unit, methods: MethodDeclaration[]): void {
  const seen = new Set<string>();
  for (const declaration of methods) {
    const { text, range } = declaration.name;
    const guard = findDecorator(declaration, ["nonReentrant"]);
    if (guard && declaration.isAny(CommonFlags.Get | CommonFlags.Set | CommonFlags.Constructor)) {
      unit.error(guard.node.name.range, "@nonReentrant belongs on a plain method. Make this one.");
    }
    const kind = findDecorator(declaration, ENTRY_DECORATORS)?.name;
    if (!kind) continue;
    if (seen.has(text)) {
      unit.error(range, `There is a method called ${text} already. Rename one of them.`);
    }
    seen.add(text);
    const problem = signatureProblem(declaration);
    if (problem) unit.error(range, `${kind === "init" ? "An" : "A"} @${kind} method ${problem}`);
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
