import { DecoratorKind, NodeKind } from "assemblyscript";
import type { DeclarationStatement, DecoratorNode } from "assemblyscript";
import { nearest } from "../../runtime/protocol/text.js";
import type { Unit } from "../unit.js";

export const CLASS_DECORATORS = [
  "contract",
  "contractField",
  "borsh",
  "useContract",
  "event",
  "variant",
] as const;
export const ENTRY_DECORATORS = ["call", "view", "init"] as const;
export const PAYMENT_DECORATORS = ["payable", "nonPayable"] as const;
export const METHOD_DECORATORS = [
  ...ENTRY_DECORATORS,
  ...PAYMENT_DECORATORS,
  "nonReentrant",
] as const;
const OURS = [...CLASS_DECORATORS, ...METHOD_DECORATORS, "expose"] as const;

export type ClassRole = (typeof CLASS_DECORATORS)[number];
export type DecoratorName = (typeof OURS)[number];

/** A declaration has at most one of each of these. */
const ALTERNATIVES: (readonly string[])[] = [
  CLASS_DECORATORS,
  ENTRY_DECORATORS,
  PAYMENT_DECORATORS,
];
/** Their arguments are checked where they are read. */
const TAKE_ARGUMENTS = ["useContract", "event", "variant"];
const ASSEMBLYSCRIPTS = ["inline", "final", "operator", "lazy", "global", "unmanaged", "external"];

export function decoratorName(decorator: DecoratorNode): string {
  return decorator.name.range.toString().replace(/^@\s*/, "");
}

/** The first of the declaration's decorators that is one of `names`. */
export function findDecorator<Name extends DecoratorName>(
  declaration: DeclarationStatement,
  names: readonly Name[],
): { name: Name; node: DecoratorNode } | undefined {
  return (declaration.decorators ?? [])
    .map((node) => ({ name: decoratorName(node) as Name, node }))
    .find(({ name }) => names.includes(name));
}

/**
 * Any decorator of ours that is not `allowed` is an error, and so is an unknown one, which
 * AssemblyScript would pass over in silence.
 */
export function checkDecorators(
  unit: Unit,
  declaration: DeclarationStatement,
  allowed: readonly DecoratorName[],
): void {
  const seen: string[] = [];
  for (const node of declaration.decorators ?? []) {
    if (node.decoratorKind !== DecoratorKind.Custom) continue;
    const name = decoratorName(node) as DecoratorName;
    const rivals = ALTERNATIVES.find((names) => names.includes(name)) ?? [name];
    const rival = seen.find((other) => rivals.includes(other));
    if (!OURS.includes(name)) {
      if (unit.isUsers(node.range)) unit.error(node.name.range, unknownDecorator(name));
    } else if (!allowed.includes(name)) {
      unit.error(node.name.range, misplacedDecorator(name, declaration));
    } else if (rival) {
      unit.error(node.name.range, `@${rival} and @${name} cannot be combined. Keep one.`);
    } else if (node.args?.length && !TAKE_ARGUMENTS.includes(name)) {
      unit.error(node.name.range, `@${name} takes no arguments. Remove them.`);
    } else {
      seen.push(name);
    }
  }
}

function unknownDecorator(name: string): string {
  const guess = nearest(name, [...OURS, ...ASSEMBLYSCRIPTS]);
  const fix = guess ? `Did you mean @${guess}?` : `Use one of @${OURS.join(", @")}.`;
  return `Unknown decorator @${name}. ${fix}`;
}

function misplacedDecorator(name: string, { kind }: DeclarationStatement): string {
  if ((CLASS_DECORATORS as readonly string[]).includes(name)) {
    return `@${name} belongs on a class. Move it above the class's declaration.`;
  }
  if (name === "expose") {
    return "@expose belongs on a stored field whose type is a @contractField class. Move it there.";
  }
  if (name === "nonPayable" && kind === NodeKind.ClassDeclaration) {
    return "@nonPayable belongs on the @contract class, or on a method. Put it on this class's @call methods.";
  }
  return kind === NodeKind.FieldDeclaration
    ? `@${name} belongs on a method. To expose a field, add a @view method that returns it.`
    : `@${name} belongs on a method of the @contract class, of a class that it extends, or of a @contractField class. Move it there.`;
}
