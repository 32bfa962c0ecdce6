// An object is made in TypeScript's order: the base's constructor, the parameter properties, the
// initialisers, and the rest of the constructor. AssemblyScript runs the initialisers first, and
// compiles them as part of the constructor, whose variables they would see.
import { CommonFlags, Constraints, ExpressionId, NodeKind, Type } from "assemblyscript";
import { getBlockChildAt, getBlockChildCount, getExpressionId } from "assemblyscript";
import type { CallExpression, Class, Expression, ExpressionRef, Function } from "assemblyscript";
import type { Local, Node, ObjectLiteralExpression, Property } from "assemblyscript";
import { lineageOf, ownFields } from "../../model/classes.js";
import { freeNames, rootOf } from "./bindings.js";
import { SubtypesLayer } from "./subtypes.js";

declare module "../base.js" {
  interface Overridable {
    makeFieldInitializationInConstructor(instance: Class, steps?: ExpressionRef[]): ExpressionRef[];
    ensureConstructor(instance: Class, node: Node): Function;
  }
}

export class ConstructionLayer extends SubtypesLayer {
  override compileCallExpression(node: CallExpression, type: Type, c: Constraints): ExpressionRef {
    const call = super.compileCallExpression(node, type, c);
    const { sourceFunction } = this.currentFlow;
    const isSuper =
      node.expression.kind === NodeKind.Super && sourceFunction.is(CommonFlags.Constructor);
    if (!isSuper || !this.isAuthored(node.range)) return call;
    const steps = this.initialiseFields(sourceFunction.parent as Class);
    return this.module.block(null, [call, ...steps]);
  }

  override makeFieldInitializationInConstructor(
    instance: Class,
    steps: ExpressionRef[] = [],
  ): ExpressionRef[] {
    const { declaration, constructorPrototype, basePrototype } = instance.prototype;
    if (!this.isAuthored(declaration.range)) {
      return super.makeFieldInitializationInConstructor(instance, steps);
    }
    const callsSuper = constructorPrototype && basePrototype;
    if (!callsSuper) steps.push(...this.initialiseFields(instance));
    return steps;
  }

  /** AssemblyScript zeroes the fields that a literal leaves out, after a constructor has set them. */
  override compileObjectLiteral(node: ObjectLiteralExpression, type: Type): ExpressionRef {
    const object = super.compileObjectLiteral(node, type);
    if (getExpressionId(object) !== ExpressionId.Block) return object;
    const steps = Array.from({ length: getBlockChildCount(object) }, (_, index) =>
      getBlockChildAt(object, index),
    ).filter((step) => getExpressionId(step) !== ExpressionId.Store);
    return this.module.block(null, steps, this.currentType.toRef());
  }

  /** A class with no constructor gets a copy of its base's, whose defaults stay in their own file. */
  override ensureConstructor(instance: Class, node: Node): Function {
    const isCopied = !instance.constructorInstance;
    const made = super.ensureConstructor(instance, node);
    const owner = lineageOf(instance).find(({ prototype }) => prototype.constructorPrototype);
    if (isCopied && owner) {
      made.lookup = (name, isType) => made.flow.getScopedLocal(name) ?? owner.lookup(name, isType);
      const newStub = made.newStub.bind(made);
      made.newStub = (...args) =>
        Object.assign(newStub(...args), {
          parent: owner,
          contextualTypeArguments: owner.contextualTypeArguments,
        });
    }
    return made;
  }

  /** A field with neither a parameter nor an initialiser keeps the zero of new memory. */
  private initialiseFields(instance: Class): ExpressionRef[] {
    const { module, currentFlow } = this;
    const fields = ownFields(instance);
    const get = ({ index, type }: Local): ExpressionRef => module.local_get(index, type.toRef());
    const self = currentFlow.lookupLocal("this")!;
    const set = (field: Property, value: ExpressionRef): ExpressionRef =>
      this.makeCallDirect(field.setterInstance!, [get(self), value], field.identifierNode);
    const parameters = this.parametersInScope();
    const steps = fields
      .filter(({ prototype }) => prototype.parameterIndex >= 0)
      .map((field) => set(field, get(parameters.get(field.name)!)));

    // AssemblyScript takes any use of `this` for one that needs every field to be assigned.
    const { didCheckFieldInitialization } = instance;
    instance.didCheckFieldInitialization = true;
    for (const field of fields) {
      if (!field.initializerNode) continue;
      const visible = this.borrowedParameters(instance, field.initializerNode, parameters);
      steps.push(set(field, this.compileInitialiser(field, visible.set("this", self))));
    }
    instance.didCheckFieldInitialization = didCheckFieldInitialization;
    this.currentType = Type.void;
    return steps;
  }

  private parametersInScope(): Map<string, Local> {
    const flow = rootOf(this.currentFlow);
    const { parameters } = flow.sourceFunction.prototype.functionTypeNode;
    return new Map(parameters.map(({ name }) => [name.text, flow.getScopedLocal(name.text)!]));
  }

  /** Where a name can mean nothing but a parameter, there is no wrong value to fear. */
  private borrowedParameters(
    instance: Class,
    initialiser: Expression,
    parameters: Map<string, Local>,
  ): Map<string, Local> {
    const borrowed = new Map<string, Local>();
    for (const { text, range } of freeNames(initialiser)) {
      if (!parameters.has(text) || instance.lookup(text)) continue;
      borrowed.set(text, parameters.get(text)!);
      this.unit.warn(
        range,
        `In TypeScript an initialiser cannot see the constructor's parameter ${text}. Assign the field in the constructor.`,
      );
    }
    return borrowed;
  }

  private compileInitialiser(field: Property, visible: Map<string, Local>): ExpressionRef {
    const outer = this.currentFlow;
    // Names are also looked up in the function's own flow, whichever flow is current.
    const root = outer.sourceFunction.flow;
    const { scopedLocals } = root;
    root.scopedLocals = visible;
    this.currentFlow = Object.assign(outer.fork(), {
      parent: null,
      scopedLocals: new Map(visible),
    });
    const value = this.compileExpression(
      field.initializerNode!,
      field.type,
      Constraints.ConvImplicit,
    );
    this.currentFlow = outer;
    root.scopedLocals = scopedLocals;
    return value;
  }
}
