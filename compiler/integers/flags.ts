// Finds the variables that only ever hold flags, like `roles` in `let roles = 0; roles |= 1 << n`.
import { NodeKind, operatorTokenToString, Token } from "assemblyscript";
import type { BinaryExpression, Expression, IdentifierExpression, Node } from "assemblyscript";
import type { TernaryExpression, UnaryExpression, VariableDeclaration } from "assemblyscript";
import { nodesOf, unparenthesized } from "../sources/tree.js";
import { literalValue } from "./literals.js";

/** `=`, `+=` and the like, but not the comparisons. */
export function isAssignment({ operator }: BinaryExpression): boolean {
  return /^(?![<>!=]==?$).*=$/.test(operatorTokenToString(operator));
}

/** The variables of one function. Those of one name count as one, which errs on the safe side. */
export class Variables {
  /** Declarations, assignments and steps. */
  private readonly writes = new Map<string, Node[]>();

  constructor(declaration: Node) {
    for (const node of nodesOf(declaration)) {
      const target = targetOf(node);
      if (target?.kind !== NodeKind.Identifier) continue;
      const { text } = target as IdentifierExpression;
      this.writes.set(text, [...(this.writes.get(text) ?? []), node]);
    }
  }

  isAssigned(name: string): boolean {
    return this.writes.get(name)?.some(({ kind }) => kind !== NodeKind.VariableDeclaration) ?? true;
  }

  /** `outside` says whether a name holds flags, or nothing if only a variable here has that name. */
  holdsFlags(name: string, outside: (name: Expression) => boolean | undefined): boolean {
    const assumed = new Set<string>();
    const isVariableOfFlags = (text: string): boolean => {
      if (assumed.has(text)) return true;
      assumed.add(text);
      return this.writes.get(text)!.every(isFlags);
    };
    const isFlags = (given: Node | null): boolean => {
      if (!given) return false;
      const node = unparenthesized(given as Expression);
      switch (node.kind) {
        case NodeKind.Identifier: {
          const { text } = node as IdentifierExpression;
          if (!this.writes.has(text)) return outside(node) === true;
          return outside(node) !== false && isVariableOfFlags(text);
        }
        case NodeKind.PropertyAccess:
          return outside(node) === true;
        case NodeKind.VariableDeclaration: {
          const { type, initializer } = node as VariableDeclaration;
          return !type && isFlags(initializer);
        }
        case NodeKind.Ternary:
          return [(node as TernaryExpression).ifThen, (node as TernaryExpression).ifElse].every(
            isFlags,
          );
        case NodeKind.Binary:
          return decidingOperands(node as BinaryExpression)?.every(isFlags) ?? false;
        default:
          return (literalValue(node) ?? -1n) >= 0n;
      }
    };
    return this.writes.has(name) && isVariableOfFlags(name);
  }
}

/** The operands that make the result flags, if they are. */
function decidingOperands({ operator, left, right }: BinaryExpression): Node[] | undefined {
  const spelling = operatorTokenToString(operator);
  if (spelling === "=") return [right];
  if (/^(&|<<|>>>)=?$/.test(spelling)) return [left];
  return /^[|^]=?$/.test(spelling) ? [left, right] : undefined;
}

function targetOf(node: Node): Expression | undefined {
  switch (node.kind) {
    case NodeKind.VariableDeclaration:
    case NodeKind.Parameter:
      return (node as VariableDeclaration).name;
    case NodeKind.Binary: {
      const binary = node as BinaryExpression;
      return isAssignment(binary) ? unparenthesized(binary.left) : undefined;
    }
    case NodeKind.UnaryPrefix:
    case NodeKind.UnaryPostfix: {
      const { operator, operand } = node as UnaryExpression;
      const isStep = operator === Token.Plus_Plus || operator === Token.Minus_Minus;
      return isStep ? unparenthesized(operand) : undefined;
    }
    default:
      return undefined;
  }
}
