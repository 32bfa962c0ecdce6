// Finds, by syntax alone, the uses of a value that an `instanceof` guards, as an editor does.
import { NodeKind, Token } from "assemblyscript";
import type {
  BinaryExpression,
  BlockStatement,
  DeclarationStatement,
  Expression,
  IdentifierExpression,
  IfStatement,
  InstanceOfExpression,
  Node,
  PropertyAccessExpression,
  Statement,
  TernaryExpression,
  UnaryPrefixExpression,
  WhileStatement,
} from "assemblyscript";
import { codeIn, isWithin, nodesOf, unparenthesized } from "../../sources/tree.js";

/** A test, and code that runs only if it has held. */
export type Guard = [test: InstanceOfExpression, code: Node[]];

const EXITS = [NodeKind.Return, NodeKind.Throw, NodeKind.Break, NodeKind.Continue];
const LOOPS = [NodeKind.While, NodeKind.Do, NodeKind.For, NodeKind.ForOf];
const DECLARATIONS = [NodeKind.VariableDeclaration, NodeKind.Parameter];

/** The guards that `node` itself sets up. */
export function guardsOf(node: Node): Guard[] {
  const when = (condition: Expression, holds: boolean, code: (Node | null)[]): Guard[] =>
    testsIn(condition, holds).map((test) => [test, code.filter((one) => one !== null)]);

  switch (node.kind) {
    case NodeKind.If: {
      const { condition, ifTrue, ifFalse } = node as IfStatement;
      return [...when(condition, true, [ifTrue]), ...when(condition, false, [ifFalse])];
    }
    case NodeKind.Ternary: {
      const { condition, ifThen, ifElse } = node as TernaryExpression;
      return [...when(condition, true, [ifThen]), ...when(condition, false, [ifElse])];
    }
    case NodeKind.While:
      return when((node as WhileStatement).condition, true, [(node as WhileStatement).body]);
    case NodeKind.Binary: {
      const { operator, left, right } = node as BinaryExpression;
      if (operator === Token.Ampersand_Ampersand) return when(left, true, [right]);
      return operator === Token.Bar_Bar ? when(left, false, [right]) : [];
    }
    case NodeKind.Block:
    case NodeKind.SwitchCase:
      return (node as BlockStatement).statements.flatMap((statement, index, all) => {
        if (statement.kind !== NodeKind.If) return [];
        const { condition, ifTrue, ifFalse } = statement as IfStatement;
        const rest = all.slice(index + 1);
        if (exits(ifTrue)) return when(condition, false, [ifFalse, ...rest]);
        return exits(ifFalse) ? when(condition, true, [ifTrue, ...rest]) : [];
      });
    default:
      return [];
  }
}

/** The tests that have held if `condition` has come out as `holds`. */
function testsIn(condition: Expression, holds: boolean): InstanceOfExpression[] {
  const node = unparenthesized(condition);
  if (node.kind === NodeKind.InstanceOf) return holds ? [node as InstanceOfExpression] : [];
  if (node.kind === NodeKind.UnaryPrefix) {
    const { operator, operand } = node as UnaryPrefixExpression;
    return operator === Token.Exclamation ? testsIn(operand, !holds) : [];
  }
  const { kind, operator, left, right } = node as BinaryExpression;
  const needsBoth = holds ? Token.Ampersand_Ampersand : Token.Bar_Bar;
  if (kind !== NodeKind.Binary || operator !== needsBoth) return [];
  return [...testsIn(left, holds), ...testsIn(right, holds)];
}

function exits(statement: Statement | null | undefined): boolean {
  if (statement?.kind !== NodeKind.Block) return EXITS.some((kind) => kind === statement?.kind);
  return exits((statement as BlockStatement).statements.at(-1));
}

/** `a.b.` for a name or a chain of fields, with that last dot. */
function pathOf(node: Node): string | undefined {
  if (node.kind === NodeKind.Identifier || node.kind === NodeKind.This) {
    return `${(node as IdentifierExpression).text}.`;
  }
  if (node.kind !== NodeKind.PropertyAccess) return undefined;
  const { expression, property } = node as PropertyAccessExpression;
  const owner = pathOf(expression);
  return owner && `${owner}${property.text}.`;
}

/** Each mention of the tested value before it is assigned, and the node that has it. */
export function usesIn([test, code]: Guard): { use: Node; parent: Node | undefined }[] {
  const path = pathOf(unparenthesized(test.expression));
  if (!path) return [];
  const covers = (node: Node): boolean => path.startsWith(pathOf(node) ?? " ");
  const nodes = code.flatMap(nodesOf);
  const isHidden = nodes.some(
    (node) => DECLARATIONS.includes(node.kind) && covers((node as DeclarationStatement).name),
  );
  if (isHidden) return [];

  let end = Infinity;
  for (const node of nodes as BinaryExpression[]) {
    const assigns = node.kind === NodeKind.Binary && node.operator === Token.Equals;
    if (!assigns || !covers(unparenthesized(node.left))) continue;
    const loop = nodes.find(
      ({ kind, range }) => LOOPS.includes(kind) && isWithin(node.range, range),
    );
    end = Math.min(end, loop ? loop.range.start : node.range.end);
  }
  const all = [
    ...code.map((use) => ({ use, parent: undefined })),
    ...nodes.flatMap((parent) => codeIn(parent).map((use) => ({ use, parent }))),
  ];
  return all.filter(({ use }) => pathOf(use) === path && use.range.start < end);
}
