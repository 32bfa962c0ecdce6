// Chooses what coverage counts, from the syntax alone, so that code which is never compiled into
// the contract is listed too.
import { Node, NodeKind } from "assemblyscript";
import { childrenOf } from "../sources/tree.js";
import type {
  BlockStatement,
  CallExpression,
  ClassDeclaration,
  ExpressionStatement,
  FunctionDeclaration,
  IfStatement,
  Statement,
  SwitchCase,
  SwitchStatement,
  TernaryExpression,
} from "assemblyscript";
import type { Unit } from "../unit.js";
import type { FileProbes } from "./map.js";

const COUNTED = [
  NodeKind.Break,
  NodeKind.Continue,
  NodeKind.Do,
  NodeKind.Expression,
  NodeKind.For,
  NodeKind.ForOf,
  NodeKind.If,
  NodeKind.Return,
  NodeKind.Switch,
  NodeKind.Throw,
  NodeKind.Variable,
  NodeKind.Void,
  NodeKind.While,
];

export type Arms = [whenTrue: number, whenFalse: number];

function assertIn(statement: Node): CallExpression | undefined {
  if (statement.kind !== NodeKind.Expression) return undefined;
  const call = (statement as ExpressionStatement).expression as CallExpression;
  const isAssert = call.kind === NodeKind.Call && call.expression.range.toString() === "assert";
  return isAssert ? call : undefined;
}

export class Probes {
  count = 0;
  /** By the file's path. */
  readonly files: Record<string, FileProbes> = {};
  readonly statements = new Map<Node, number>();
  /** By the condition of an `if` or `?:`, and by the call of an `assert`. */
  readonly conditions = new Map<Node, Arms>();
  readonly asserts = new Map<Node, Arms>();
  private readonly seen = new Set<Node>();

  constructor(private readonly unit: Unit) {
    for (const [source, read] of unit.files) {
      // The ready-made parts are not the user's to test, and most of them are never used.
      if (!unit.isUsers(source.range) || unit.sources.comesWithToolchain(read)) continue;
      const file = (this.files[read.path] = { statements: [], branches: [], functions: [] });
      for (const statement of source.statements) this.visit(statement, file, "", false);
    }
  }

  /** A condition that the compiler decides is no branch. */
  forget(arms: Arms): void {
    for (const file of Object.values(this.files)) {
      file.branches = file.branches.filter((branch) => branch.arms !== arms);
    }
  }

  private visit(node: Node, file: FileProbes, owner: string, isInBody: boolean): void {
    if (this.seen.has(node) || !this.unit.isUsers(node.range)) return;
    this.seen.add(node);
    const line = node.range.source.lineAt(node.range.start);
    const branch = (table: Map<Node, Arms>, key: Node): void => {
      const arms: Arms = [this.count++, this.count++];
      table.set(key, arms);
      file.branches.push({ line, arms });
    };
    if (isInBody && COUNTED.includes(node.kind)) {
      this.statements.set(node, this.count);
      file.statements.push({ line, probe: this.count++ });
      const assert = assertIn(node);
      if (assert) branch(this.asserts, assert);
    }
    if (node.kind === NodeKind.If || node.kind === NodeKind.Ternary) {
      branch(this.conditions, (node as IfStatement | TernaryExpression).condition);
    }
    if (node.kind === NodeKind.ClassDeclaration) owner = `${(node as ClassDeclaration).name.text}.`;

    const isFunction = [NodeKind.FunctionDeclaration, NodeKind.MethodDeclaration].includes(
      node.kind,
    );
    for (const child of childrenOf(node)) {
      // The body of `(x) => x + 1` is a statement in the tree, but is compiled as an expression.
      this.visit(child, file, owner, isFunction ? child.kind === NodeKind.Block : isInBody);
    }

    if (node.kind === NodeKind.Switch) {
      const { cases } = node as SwitchStatement;
      const arms = cases.flatMap(({ statements }: SwitchCase) => this.firstOf(statements) ?? []);
      file.branches.push({ line, arms });
    } else if (isFunction) {
      const { name, body } = node as FunctionDeclaration;
      const probe = body ? this.firstOf([body]) : undefined;
      const at = name.range.source.lineAt(name.range.start);
      if (probe !== undefined && name.text) {
        file.functions.push({ name: owner + name.text, line: at, probe });
      }
    }
  }

  private firstOf(statements: Statement[]): number | undefined {
    for (const statement of statements) {
      const isBlock = statement.kind === NodeKind.Block;
      const probe = isBlock
        ? this.firstOf((statement as BlockStatement).statements)
        : this.statements.get(statement);
      if (probe !== undefined) return probe;
    }
    return undefined;
  }
}
