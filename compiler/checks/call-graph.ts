import type { Range } from "assemblyscript";

export interface Edge {
  callee: string;
  /** Set if the call is written in the user's source. */
  range?: Range;
}

/** Who calls whom, by AssemblyScript's internal names. */
export class CallGraph {
  private readonly edges = new Map<string, Map<string, Edge>>();

  get callers(): string[] {
    return [...this.edges.keys()];
  }

  add(caller: string, callee: string, range?: Range): void {
    if (!this.edges.has(caller)) this.edges.set(caller, new Map());
    const known = this.edges.get(caller)!;
    if (!known.get(callee)?.range) known.set(callee, { callee, range });
  }

  callees(caller: string): Edge[] {
    return [...(this.edges.get(caller)?.values() ?? [])];
  }

  /** A shortest chain of calls from `root` to a callee that `isGoal`, through none that `isExempt`. */
  findPath(
    root: string,
    isGoal: (callee: string) => boolean,
    isExempt: (callee: string) => boolean = () => false,
  ): Edge[] | undefined {
    const paths = new Map<string, Edge[]>([[root, []]]);
    for (const [caller, path] of paths) {
      for (const edge of this.callees(caller)) {
        if (isGoal(edge.callee)) return [...path, edge];
        if (paths.has(edge.callee) || isExempt(edge.callee)) continue;
        paths.set(edge.callee, [...path, edge]);
      }
    }
    return undefined;
  }
}
