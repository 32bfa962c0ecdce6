// In TypeScript a declaration holds for its whole block. AssemblyScript learns of one on reaching
// it, and until then takes the name for something further out. This finds the uses where they differ.
import { CommonFlags, NodeKind } from "assemblyscript";
import type {
  BlockStatement,
  ExpressionStatement,
  Flow,
  ForOfStatement,
  ForStatement,
  FunctionDeclaration,
  IdentifierExpression,
  Node,
  SwitchStatement,
  VariableDeclaration,
  VariableStatement,
} from "assemblyscript";
import { codeIn, descendantsOf, isFunction } from "../../sources/tree.js";

export interface EarlyUse {
  use: IdentifierExpression;
  of: "variable" | "function" | "parameter" | "another case";
}

export class Bindings {
  readonly earlyUses: EarlyUse[] = [];

  /** The uses of names in `node` that it does not declare. */
  freeIn(node: Node | null): IdentifierExpression[] {
    if (!node) return [];
    if (isFunction(node)) {
      const { declaration } = node;
      return this.bind(this.freeInFunction(declaration), declaration.name.text, "function");
    }
    switch (node.kind) {
      case NodeKind.Identifier:
        return [node as IdentifierExpression];
      case NodeKind.Block:
        return this.freeInBlock((node as BlockStatement).statements);
      case NodeKind.For: {
        const { initializer, condition, incrementor, body } = node as ForStatement;
        return this.freeInBlock([initializer, condition, incrementor, body]);
      }
      case NodeKind.ForOf: {
        const { variable, iterable, body } = node as ForOfStatement;
        return this.freeInBlock([iterable, variable, body]);
      }
      case NodeKind.Switch:
        return this.freeInSwitch(node as SwitchStatement);
      default:
        return codeIn(node).flatMap((child) => this.freeIn(child));
    }
  }

  freeInFunction({ signature, body }: FunctionDeclaration): IdentifierExpression[] {
    const parameters = signature.parameters.map(({ name }) => name.text);
    let inDefaults: IdentifierExpression[] = [];
    signature.parameters.forEach(({ name, initializer }, index) => {
      const uses = without(this.freeIn(initializer), parameters.slice(0, index));
      inDefaults = this.bind([...inDefaults, ...uses], name.text, "parameter");
    });
    let inBody = without(this.freeIn(body), parameters);
    for (const { name, range } of body ? descendantsOf(body).filter(isVar) : []) {
      const unbound = inBody.filter((use) => use.text !== name.text || use.range.start < range.end);
      inBody = this.bind(unbound, name.text, "variable");
    }
    return [...inDefaults, ...inBody];
  }

  private freeInBlock(parts: (Node | null)[]): IdentifierExpression[] {
    const declared: string[] = [];
    let free: IdentifierExpression[] = [];
    for (const step of stepsOf(parts)) {
      free.push(...without(this.freeIn(step), declared));
      const name = nameDeclaredBy(step);
      if (name === undefined) continue;
      declared.push(name);
      free = this.bind(free, name, step.kind === NodeKind.Expression ? "function" : "variable");
    }
    return free;
  }

  /** The cases are one block, but the declarations of one have not run when another is entered. */
  private freeInSwitch({ condition, cases }: SwitchStatement): IdentifierExpression[] {
    let free = cases.flatMap(({ label, statements }) => this.freeInBlock([label, ...statements]));
    for (const name of cases.flatMap(({ statements }) => namesDeclaredIn(statements))) {
      free = this.bind(free, name, "another case");
    }
    return [...this.freeIn(condition), ...free];
  }

  /** Notes the uses of `name` as early, and gives the others. */
  private bind(
    uses: IdentifierExpression[],
    name: string,
    of: EarlyUse["of"],
  ): IdentifierExpression[] {
    for (const use of uses) if (use.text === name) this.earlyUses.push({ use, of });
    return without(uses, [name]);
  }
}

export function freeNames(node: Node): IdentifierExpression[] {
  return new Bindings().freeIn(node);
}

/** The names that belong to the block of these statements. */
function namesDeclaredIn(statements: Node[]): string[] {
  return stepsOf(statements).flatMap((step) => nameDeclaredBy(step) ?? []);
}

function stepsOf(parts: (Node | null)[]): Node[] {
  return parts.flatMap((part) =>
    part?.kind === NodeKind.Variable ? (part as VariableStatement).declarations : (part ?? []),
  );
}

function nameDeclaredBy(step: Node): string | undefined {
  if (step.kind === NodeKind.VariableDeclaration) {
    return isVar(step) ? undefined : (step as VariableDeclaration).name.text;
  }
  if (step.kind !== NodeKind.Expression) return undefined;
  const { expression } = step as ExpressionStatement;
  return isFunction(expression) ? expression.declaration.name.text : undefined;
}

/** The flow of the whole function, inlined or not, that `flow` is a part of. */
export function rootOf(flow: Flow): Flow {
  return flow.parent ? rootOf(flow.parent) : flow;
}

export function isVar(node: Node): node is VariableDeclaration {
  return (
    node.kind === NodeKind.VariableDeclaration &&
    !(node as VariableDeclaration).isAny(CommonFlags.Let | CommonFlags.Const)
  );
}

function without(uses: IdentifierExpression[], names: string[]): IdentifierExpression[] {
  return uses.filter(({ text }) => !names.includes(text));
}
