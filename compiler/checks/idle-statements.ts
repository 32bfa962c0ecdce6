// Statements that look like a guard or a log, are valid TypeScript, and do nothing.
import { CommonFlags, NodeKind } from "assemblyscript";
import type {
  Expression,
  ExpressionStatement,
  FunctionDeclaration,
  NewExpression,
  Node,
  PropertyAccessExpression,
} from "assemblyscript";
import type { Declarations } from "../model/declarations.js";
import { nodesOf } from "../sources/tree.js";
import type { Unit } from "../unit.js";

/** It goes by names, as types are not known yet, so a name that means two things is left alone. */
export function warnOfIdleStatements(unit: Unit, { classes, decorated }: Declarations): void {
  const members = classes.flatMap((declaration) => declaration.members);
  const isMethod = (name: string): boolean => {
    const named = members.filter((member) => member.name.text === name);
    const isPlain = named.every(
      (member) => member.kind === NodeKind.MethodDeclaration && !member.is(CommonFlags.Get),
    );
    return named.length > 0 && isPlain;
  };
  const isEvent = (name: string): boolean => {
    const named = classes.filter((declaration) => declaration.name.text === name);
    return named.length > 0 && named.every((one) => decorated.get(one)?.role === "event");
  };

  for (const expression of droppedValues(unit)) {
    if (expression.kind === NodeKind.PropertyAccess) {
      const { text } = (expression as PropertyAccessExpression).property;
      if (isMethod(text)) unit.warn(expression.range, `This does not call ${text}. Add ().`);
    } else if (expression.kind === NodeKind.New) {
      const { text } = (expression as NewExpression).typeName.identifier;
      if (isEvent(text)) {
        unit.warn(expression.range, `This event is not emitted. Write emit(new ${text}(…)).`);
      }
    }
  }
}

function droppedValues(unit: Unit): Expression[] {
  const nodes = [...unit.files.keys()].filter(({ range }) => unit.isUsers(range)).flatMap(nodesOf);
  // An arrow function's value is held as a statement too.
  const bodies = new Set<Node | null>(
    nodes
      .filter(({ kind }) => kind === NodeKind.FunctionDeclaration)
      .map((node) => (node as FunctionDeclaration).body),
  );
  return nodes
    .filter((node) => node.kind === NodeKind.Expression && !bodies.has(node))
    .map((node) => (node as ExpressionStatement).expression);
}
