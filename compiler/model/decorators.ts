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
export const METHOD_DECORATORS = ["call", "view"] as const;

export type ClassRole = (typeof CLASS_DECORATORS)[number];

const OURS: readonly string[] = [...CLASS_DECORATORS, ...METHOD_DECORATORS];
/** Their arguments are checked where they are read. */
const TAKE_ARGUMENTS = ["useContract", "event", "variant"];
const ASSEMBLYSCRIPTS = ["inline", "final", "operator", "lazy", "global", "unmanaged", "external"];

export function decoratorName(decorator: DecoratorNode): string {
  return decorator.name.range.toString().replace(/^@\s*/, "");
}

/**
 * The one of `allowed` that decorates the declaration. Any other decorator of ours is an error, and
 * so is an unknown one, which AssemblyScript would pass over in silence.
 */
export function findDecorator<Name extends string>(
  unit: Unit,
  declaration: DeclarationStatement,
  allowed: readonly Name[],
): { name: Name; node: DecoratorNode } | undefined {
  let found: { name: Name; node: DecoratorNode } | undefined;
  for (const node of declaration.decorators ?? []) {
    if (node.decoratorKind !== DecoratorKind.Custom) continue;
    const name = decoratorName(node);
    if (!OURS.includes(name)) {
      if (unit.isUsers(node.range)) unit.error(node.name.range, unknownDecorator(name));
    } else if (!allowed.includes(name as Name)) {
      unit.error(node.name.range, misplacedDecorator(name, declaration));
    } else if (found) {
      unit.error(node.name.range, `@${found.name} and @${name} cannot be combined. Keep one.`);
    } else if (node.args?.length && !TAKE_ARGUMENTS.includes(name)) {
      unit.error(node.name.range, `@${name} takes no arguments. Remove them.`);
    } else {
      found = { name: name as Name, node };
    }
  }
  return found;
}

function unknownDecorator(name: string): string {
  const guess = nearest(name, [...OURS, ...ASSEMBLYSCRIPTS]);
  const fix = guess ? `Did you mean @${guess}?` : `Use one of @${OURS.join(", @")}.`;
  return `Unknown decorator @${name}. ${fix}`;
}

function misplacedDecorator(name: string, declaration: DeclarationStatement): string {
  if (!(METHOD_DECORATORS as readonly string[]).includes(name)) {
    return `@${name} belongs on a class. Move it above the class's declaration.`;
  }
  return declaration.kind === NodeKind.FieldDeclaration
    ? `@${name} belongs on a method. To expose a field, add a @view method that returns it.`
    : `@${name} belongs on a method of the @contract class. Move it there.`;
}
