// Names mean what they mean in TypeScript.
import { CommonFlags, ElementKind, NodeKind } from "assemblyscript";
import type { Element, Enum, ExpressionRef, Node } from "assemblyscript";
import type { File, Function, FunctionDeclaration, Global, Statement } from "assemblyscript";
import type { DeclaredElement, Module, Type, VariableStatement } from "assemblyscript";
import { Bindings, isVar, rootOf } from "./bindings.js";
import type { EarlyUse } from "./bindings.js";
import { DefaultsLayer } from "./defaults.js";

declare module "../base.js" {
  interface Overridable {
    compileFunctionBody(instance: Function, steps: ExpressionRef[]): boolean;
    compileTopLevelStatement(statement: Statement, steps: ExpressionRef[]): void;
    compileEnum(element: Enum): boolean;
  }
}

const EARLY_USE: Record<EarlyUse["of"], string> = {
  variable:
    "is used before its declaration, which holds for the whole block. Move the declaration up, or give it another name.",
  function:
    "is declared inside a function, so it can be used only after its end. Move it to the top level of the file.",
  parameter: "has no value yet here. A default can use only the parameters before it.",
  "another case":
    "is declared in another case of this switch. Declare it before the switch, or put that case in braces.",
};

/** The statements of a file that have variables of their own. */
const BLOCKS = [
  ...[NodeKind.Block, NodeKind.If, NodeKind.Switch],
  ...[NodeKind.For, NodeKind.ForOf, NodeKind.While, NodeKind.Do],
];

export class ScopeLayer extends DefaultsLayer {
  /** AssemblyScript lets a class or a function see the type parameters of the code that first uses it. */
  override compile(): Module {
    const { resolver } = this;
    const resolveClass = resolver.resolveClass.bind(resolver);
    const resolveFunction = resolver.resolveFunction.bind(resolver);
    resolver.resolveClass = (prototype, args, types, mode) =>
      resolveClass(prototype, args, this.typesVisibleTo(prototype, types), mode);
    resolver.resolveFunction = (prototype, args, types, mode) =>
      resolveFunction(prototype, args, this.typesVisibleTo(prototype, types), mode);
    return super.compile();
  }

  override compileFunctionBody(instance: Function, steps: ExpressionRef[]): boolean {
    const declaration = instance.declaration as FunctionDeclaration;
    this.refuseEarlyUses(declaration, (bindings) => bindings.freeInFunction(declaration));
    return super.compileFunctionBody(instance, steps);
  }

  override compileTopLevelStatement(statement: Statement, steps: ExpressionRef[]): void {
    if (BLOCKS.includes(statement.kind)) {
      this.refuseEarlyUses(statement, (bindings) => bindings.freeIn(statement));
    }
    super.compileTopLevelStatement(statement, steps);
  }

  /** In an inlined function AssemblyScript ends a `var` with its block, which uncovers outer names. */
  override compileVariableStatement(statement: VariableStatement): ExpressionRef {
    const result = super.compileVariableStatement(statement);
    const flow = this.currentFlow;
    if (!flow.isInline || !this.isAuthored(statement.range)) return result;
    const root = rootOf(flow);
    for (const { name } of statement.declarations.filter(isVar)) {
      const local = flow.getScopedLocal(name.text);
      if (!local || root.getScopedLocal(name.text)) continue;
      if (flow.sourceFunction.lookup(name.text))
        (root.scopedLocals ??= new Map()).set(name.text, local);
    }
    return result;
  }

  override compileFunction(instance: Function, force?: boolean): boolean {
    if (instance.flow.outer && !instance.is(CommonFlags.Compiled)) seeEnclosingBlocks(instance);
    return super.compileFunction(instance, force);
  }

  /** In a namespace or an enum, its own members come before those of the file. */
  override compileFile(file: File): void {
    const start = file.startFunction;
    if (!file.is(CommonFlags.Compiled) && this.isAuthored(file.source.range)) {
      start.lookup = (name, isType) => {
        const enclosing = this.currentParent?.file === file ? this.currentParent : file;
        return (!isType && start.flow.getScopedLocal(name)) || enclosing.lookup(name, isType);
      };
    }
    super.compileFile(file);
  }

  override compileGlobal(global: Global): boolean {
    return this.whereDeclared(global, () => super.compileGlobal(global));
  }

  override compileEnum(element: Enum): boolean {
    return this.whereDeclared(element, () => super.compileEnum(element));
  }

  /** The first use may be what has it compiled, and the names around that use are not its own. */
  private whereDeclared(element: Global | Enum, compile: () => boolean): boolean {
    if (!this.isAuthored(element.declaration.range)) return compile();
    const { currentFlow, currentParent } = this;
    this.currentFlow = element.file.startFunction.flow;
    this.currentParent = element.parent;
    const compiled = compile();
    this.currentFlow = currentFlow;
    this.currentParent = currentParent;
    return compiled;
  }

  private typesVisibleTo(
    { parent, declaration }: DeclaredElement,
    types?: Map<string, Type>,
  ): Map<string, Type> | undefined {
    const isNested = parent.kind === ElementKind.Function;
    if (!types || isNested || !this.isAuthored(declaration.range)) return types;
    return new Map([...types].filter(([name]) => !parent.lookup(name, true)));
  }

  private refuseEarlyUses({ range }: Node, walk: (bindings: Bindings) => unknown): void {
    if (!this.isAuthored(range)) return;
    const bindings = new Bindings();
    walk(bindings);
    for (const { use, of } of bindings.earlyUses) {
      this.refuse(`${use.text} ${EARLY_USE[of]}`, use.range);
    }
  }
}

/** AssemblyScript searches the file before the blocks around a function expression. */
function seeEnclosingBlocks(instance: Function): void {
  const { flow } = instance;
  const lookup = instance.lookup.bind(instance);
  instance.lookup = (name, isType): Element | null =>
    (!isType && (flow.getScopedLocal(name) ?? flow.outer!.lookupLocal(name))) ||
    lookup(name, isType);
}
