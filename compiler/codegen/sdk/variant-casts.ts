// After `action instanceof Pay`, an editor takes `action` for a Pay, and AssemblyScript does not. This
// adds the casts. They are checked as they run, so a wrong one could only fail the call.
import { AssertionKind, ElementKind, Node, NodeKind, ReportMode } from "assemblyscript";
import type { ClassDeclaration, ClassPrototype, ExpressionRef, Module } from "assemblyscript";
import type { NamedTypeNode, PropertyAccessExpression, TypeNode } from "assemblyscript";
import { nodesOf } from "../../sources/tree.js";
import type { Overridable } from "../base.js";
import { type Guard, guardsOf, usesIn } from "./instance-tests.js";
import { StaticDataLayer } from "./static-data.js";

export class VariantCastsLayer extends StaticDataLayer {
  /** The variant that each guarded use of a value is known to be. */
  private readonly guarded = new Map<Node, ClassPrototype>();

  override compile(): Module {
    const { decorated } = this.model.declarations;
    if ([...decorated.values()].some(({ role }) => role === "variant")) {
      const sources = [...this.unit.files].filter(([, file]) => !this.unit.sources.isBuiltIn(file));
      const guards = sources.flatMap(([source]) => nodesOf(source).flatMap(guardsOf));
      // All are found first, as a cast hides the name inside it.
      for (const cast of guards.flatMap((guard) => this.castsFor(guard))) cast();
    }
    return super.compile();
  }

  override convertExpression(...args: Parameters<Overridable["convertExpression"]>): ExpressionRef {
    const [value, from, to, explicit, node] = args;
    const variant = this.guarded.get(node);
    const isKnown = variant !== undefined && to.getClass()?.prototype === variant;
    return super.convertExpression(value, from, to, explicit || isKnown, node);
  }

  private castsFor(guard: Guard): (() => void)[] {
    const type = guard[0].isType as NamedTypeNode;
    const variant = this.variantNamed(type);
    if (!variant) return [];
    const isComplete = type.hasTypeArguments || !variant.typeParameterNodes?.length;
    return usesIn(guard).flatMap(({ use, parent }) => {
      this.guarded.set(use, variant);
      if (parent?.kind !== NodeKind.PropertyAccess || !isComplete) return [];
      const access = parent as PropertyAccessExpression;
      const has = (owner: ClassPrototype): boolean =>
        Boolean(owner.instanceMembers?.has(access.property.text));
      if (!has(variant) || has(variant.basePrototype!)) return [];
      const cast = Node.createAssertionExpression(AssertionKind.As, use, type, use.range);
      return () => void (access.expression = cast);
    });
  }

  private variantNamed(type: TypeNode): ClassPrototype | undefined {
    const file = this.program.filesByName.get(type.range.source.internalPath);
    if (!file || type.kind !== NodeKind.NamedType) return undefined;
    const { name } = type as NamedTypeNode;
    const element = this.resolver.resolveTypeName(name, null, file, ReportMode.Swallow);
    if (element?.kind !== ElementKind.ClassPrototype) return undefined;
    const prototype = element as ClassPrototype;
    const source = this.model.declarations.decorated.get(prototype.declaration as ClassDeclaration);
    return source?.role === "variant" ? prototype : undefined;
  }
}
