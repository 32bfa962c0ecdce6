// Which method stands for another in each class, and whether it can.
import { CommonFlags, ElementKind, ParameterKind } from "assemblyscript";
import type {
  Class,
  Function,
  FunctionPrototype,
  PropertyPrototype,
  Resolver,
  Type,
} from "assemblyscript";
import { lineageOf, objectClassesOf } from "./classes.js";
import { typeName, withoutPaths } from "./type-names.js";

/** "This overload signature is not compatible with its implementation signature." */
const INCOMPATIBLE_OVERRIDE = 2394;

export function memberName({ internalName }: Function): string {
  return withoutPaths(internalName).replace(/#(get:|set:)?/, ".");
}

export function signatureText(
  { signature }: Function,
  show: (type: Type) => string = typeName,
): string {
  return `(${signature.parameterTypes.map(show).join(", ")}): ${show(signature.returnType)}`;
}

/** What to say when `override` cannot take the calls of `method`. */
export function describeMismatch(override: Function, method: Function): string {
  return `${memberName(override)} does not have the types of ${memberName(method)}, which it stands for: ${signatureText(method)}. Make them the same, or rename it.`;
}

export function implementationsOf(method: Function): Map<Class, Function> {
  const implementations = new Map<Class, Function>();
  for (const instance of objectClassesOf(method.getBoundClassOrInterface()!)) {
    const found = implementationOf(method, instance);
    if (found) implementations.set(instance, found);
  }
  return implementations;
}

/** What runs when `method`, which may be an accessor, is called on an object of exactly this class. */
function implementationOf(method: Function, instance: Class): Function | undefined {
  const { resolver } = method.program;
  const isAccessor = method.isAny(CommonFlags.Get | CommonFlags.Set);
  for (const owner of lineageOf(instance)) {
    const member = owner.getMember(method.declaration.name.text);
    if (member?.parent !== owner || member.is(CommonFlags.Abstract)) continue;
    let found: Function | null | undefined;
    if (isAccessor && member.kind === ElementKind.PropertyPrototype) {
      const property = resolver.resolveProperty(member as PropertyPrototype);
      found = method.is(CommonFlags.Get) ? property?.getterInstance : property?.setterInstance;
    } else if (!isAccessor && member.kind === ElementKind.FunctionPrototype) {
      const prototype = member as FunctionPrototype;
      const typeParameters = prototype.typeParameterNodes?.length ?? 0;
      if (typeParameters !== (method.typeArguments?.length ?? 0)) return undefined;
      found = resolver.resolveFunction(prototype, method.typeArguments);
    }
    if (found) return found;
  }
  return undefined;
}

/** Whether `override` can take the calls of `method`. It may ignore arguments, or add defaults. */
export function canOverride({ signature: override }: Function, { signature }: Function): boolean {
  const [own, given] = [override.parameterTypes, signature.parameterTypes];
  const countFits =
    override.hasRest || signature.hasRest
      ? override.hasRest === signature.hasRest && own.length === given.length
      : override.requiredParameters <= given.length;
  const { returnType } = override;
  return (
    countFits &&
    own.slice(0, given.length).every((type, index) => type === given[index]) &&
    (returnType === signature.returnType || returnType.isAssignableTo(signature.returnType))
  );
}

/** How many arguments a call must give, for every parameter to have a value. */
export function argumentsNeeded({ prototype }: Function): number {
  const index = prototype.functionTypeNode.parameters.findLastIndex(
    ({ initializer, parameterKind }) => !initializer && parameterKind !== ParameterKind.Rest,
  );
  return index + 1;
}

/** AssemblyScript reports any override that has not as many parameters as its base, and never says why. */
export function allowOtherParameterCounts(resolver: Resolver): void {
  const { diagnostics } = resolver;
  const resolveFunction = resolver.resolveFunction.bind(resolver);
  resolver.resolveFunction = (...args) => {
    const reported = diagnostics.length;
    const instance = resolveFunction(...args);
    const problem = diagnostics.length > reported && diagnostics.at(-1)!;
    if (instance && problem && problem.code === INCOMPATIBLE_OVERRIDE) {
      const base = instance.getBoundClassOrInterface()?.base;
      const overridden = base?.getMethod(instance.prototype.name, instance.typeArguments);
      const isAboutIt = problem.range?.start === instance.identifierNode.range.start;
      if (!isAboutIt || !overridden) return instance;
      if (canOverride(instance, overridden)) diagnostics.pop();
      else problem.message = describeMismatch(instance, overridden);
    }
    return instance;
  };
}
