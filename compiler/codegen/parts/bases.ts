// The fields of a base class are storage, so its objects are the contract and the groups, and no others.
import { CommonFlags, TypeRef } from "assemblyscript";
import type { Class, ClassDeclaration, Constraints, Expression } from "assemblyscript";
import type { ExpressionRef, Function, Node } from "assemblyscript";
import { lineageOf } from "../../model/classes.js";
import { ENTRY_DECORATORS, findDecorator } from "../../model/decorators.js";
import type { Model } from "../../model/model.js";
import { SDK } from "../../sources/source-set.js";
import { isWithin } from "../../sources/tree.js";
import type { CompiledCall, SourceCall } from "../base.js";
import { ThrownLayer } from "../sdk/thrown.js";

const QUESTIONS = `${SDK}internal/parts/`;

declare module "../base.js" {
  interface Overridable {
    compileInstantiate(
      constructor: Function,
      args: Expression[],
      c: Constraints,
      node: Node,
    ): ExpressionRef;
  }
}

export class BasesLayer extends ThrownLayer {
  /** For the contract, each group and each of their bases: the classes that its objects have. */
  protected readonly objectClasses = findObjectClasses(this.model);

  override compileCallDirect(...[instance, args, ...rest]: SourceCall): ExpressionRef {
    if (!instance.internalName.startsWith(QUESTIONS)) {
      return super.compileCallDirect(instance, args, ...rest);
    }
    const { module } = this;
    const base = instance.typeArguments![0]!;
    const classes = this.objectClasses.get(base.getClass()!);
    const isOnlyContract = classes?.every((one) => one === this.model.contract) ?? false;
    let answer: ExpressionRef;
    if (instance.prototype.name === "isOnlyContract") {
      answer = module.i32(Number(isOnlyContract));
    } else if (isOnlyContract) {
      answer = module.i32(this.contractSlots());
    } else {
      // A base has no fields in memory, so the address of the slots comes first in every object.
      answer = module.load(4, false, this.compileExpression(args[0]!, base), TypeRef.I32);
    }
    this.currentType = instance.signature.returnType;
    return answer;
  }

  override compileInstantiate(
    constructor: Function,
    args: Expression[],
    c: Constraints,
    node: Node,
  ): ExpressionRef {
    const made = constructor.parent as Class;
    const problem = this.problemOfNew(made);
    if (!problem) return super.compileInstantiate(constructor, args, c, node);
    this.currentType = made.type;
    return this.refuse(problem);
  }

  /** AssemblyScript does not hold to `private`, and a base or part may depend on it to stay sound. */
  override makeCallDirect(...[method, args, node, dropped]: CompiledCall): ExpressionRef {
    const owner =
      method.is(CommonFlags.Private) &&
      [...this.objectClasses.keys()].find(
        (one) => one === method.parent || one.prototype === method.parent,
      );
    if (owner && this.unit.isUsers(node.range) && !isWithin(node.range, owner.declaration.range)) {
      this.unit.warn(
        node.range,
        `${method.declaration.name.text} is private to ${owner.prototype.name}, whose rules may depend on that. Use its methods, or remove \`private\`.`,
      );
    }
    return super.makeCallDirect(method, args, node, dropped);
  }

  private problemOfNew(made: Class): string | undefined {
    const { decorated } = this.model.declarations;
    const { name } = made.prototype;
    const lineage = lineageOf(made);
    if (this.objectClasses.get(made)?.includes(made)) return undefined;
    if (decorated.get(made.declaration as ClassDeclaration)?.role === "contractField") {
      const shared = lineage.find((one) => this.objectClasses.has(one));
      return (
        shared &&
        `${name} shares the base ${shared.prototype.name} with a stored object, so it can be made only if a field has its type too. Add such a field, or use a plain class.`
      );
    }
    for (const { declaration, prototype } of lineage) {
      const base = declaration as ClassDeclaration;
      const stored = [...decorated.values()].find(({ bases }) => bases.includes(base));
      if (stored) {
        return `${prototype.name} is a base of the @${stored.role} class ${stored.declaration.name.text}, so its fields are storage, and \`new ${name}\` would have none. Use \`this\`, or move what both need to a function or another class.`;
      }
      const entry = base.members?.map((one) => findDecorator(one, ENTRY_DECORATORS)).find(Boolean);
      if (entry && !decorated.has(base)) {
        return `${prototype.name} has @${entry.name} methods, which nobody can call on an object made with \`new\`. Extend it with the contract, or make it a @contractField class and @expose a field of it.`;
      }
    }
    return undefined;
  }
}

function findObjectClasses({ contract, parts }: Model): Map<Class, Class[]> {
  const found = new Map<Class, Class[]>();
  for (const stored of new Set([contract, ...parts.map(({ instance }) => instance)])) {
    for (const one of lineageOf(stored)) found.set(one, [...(found.get(one) ?? []), stored]);
  }
  found.delete(contract.program.objectInstance);
  return found;
}
