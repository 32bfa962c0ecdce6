// The methods that can be called from outside: the contract's own, inherited and exposed ones.
import { CommonFlags, ElementKind, Type } from "assemblyscript";
import type { Class, ClassPrototype, Function, FunctionPrototype } from "assemblyscript";
import type { ClassDeclaration, MethodDeclaration, Range } from "assemblyscript";
import type { AbiMethod } from "../../runtime/abi/abi.js";
import type { Unit } from "../unit.js";
import { lineageOf } from "./classes.js";
import { signatureProblem } from "./declarations.js";
import { ENTRY_DECORATORS, findDecorator, PAYMENT_DECORATORS } from "./decorators.js";
import { docsOf } from "./docs.js";
import { signatureText } from "./overrides.js";
import type { Part } from "./storage.js";
import type { TypeTable } from "./types.js";
import { inheritedDecorator, methodsOf } from "./versions.js";
import type { Versions } from "./versions.js";

export interface ContractMethod {
  /** The latest override. */
  instance: Function;
  abi: AbiMethod;
  isInit: boolean;
  /** The part that it belongs to, unless it is the contract's own or inherited. */
  part?: Part;
}

export function findMethods(
  unit: Unit,
  types: TypeTable,
  contract: Class,
  parts: Part[],
): ContractMethod[] {
  const { declaration } = contract;
  const refusesGrays = findDecorator(declaration, ["nonPayable"]) !== undefined;
  const read = (owner: Class, part?: Part): ContractMethod[] =>
    methodsOf(owner.prototype).flatMap((versions) => {
      const kind = checkedKind(unit, versions);
      const isCallable = kind && part?.isExposed !== false;
      const instance = isCallable ? resolveVersions(unit, owner, versions) : undefined;
      if (!kind || !instance) return [];
      const payment = inheritedDecorator(versions, PAYMENT_DECORATORS)?.name;
      const nonPayable = kind !== "view" && (payment ? payment === "nonPayable" : refusesGrays);
      const abi: AbiMethod = {
        name: instance.declaration.name.text,
        kind: kind === "view" ? "view" : "call",
        ...describeSignature(types, instance),
        ...(nonPayable && { nonPayable }),
        ...versions.map(docsOf).findLast(({ docs }) => docs),
      };
      return [{ instance, abi, isInit: kind === "init", part }];
    });

  const methods = [...read(contract), ...parts.flatMap((part) => read(part.instance, part))];
  checkClashes(unit, methods);
  if (unit.hasErrors) return methods;
  for (const part of parts) checkPart(unit, part, methods);
  for (const method of methods) warnIfShadowed(unit, contract, method);
  if (methods.length === 0 && !unit.hasErrors) {
    const { text, range } = declaration.name;
    const fix = parts.length ? ", or @expose on a part" : "";
    unit.error(range, `${text} has nothing to call. Put @call or @view on a method${fix}.`);
  }
  return methods;
}

/** Whether the contract's `@init` starts by setting the part up, as `Ownable` needs it to. */
export function isSetUpByInit({ instance }: Part): boolean {
  return instance.getMember("__init")?.kind === ElementKind.FunctionPrototype;
}

/** An override keeps the kind of its method, and need not repeat it. */
function checkedKind(unit: Unit, versions: Versions): "call" | "view" | "init" | undefined {
  let kind: ReturnType<typeof checkedKind>;
  for (const version of versions) {
    const { text, range } = version.name;
    const own = findDecorator(version, ENTRY_DECORATORS);
    const problem = kind && !own && signatureProblem(version);
    if (problem) unit.error(range, `${text} overrides a method with @${kind}, so it ${problem}`);
    if (kind && own && own.name !== kind) {
      unit.error(
        own.node.name.range,
        `${text} overrides a method with @${kind}, and others may rely on that. Write @${kind} here, or no decorator.`,
      );
    }
    kind ??= own?.name;
    const payment = findDecorator(version, PAYMENT_DECORATORS);
    if (payment && kind !== "call" && kind !== "init") {
      const reason = kind
        ? "The network does not tell a @view its amount"
        : `${text} cannot be called from outside`;
      unit.error(
        payment.node.name.range,
        `${reason}, so it cannot be @${payment.name}. Make it a @call, or remove @${payment.name}.`,
      );
    }
  }
  return kind;
}

/** Resolves the latest version. From the first that is callable on, all have the same types. */
function resolveVersions(unit: Unit, owner: Class, versions: Versions): Function | undefined {
  const first = versions.find((version) => findDecorator(version, ENTRY_DECORATORS))!;
  const original = resolveMethod(unit, owner, first);
  if (!original || first === versions.at(-1)) return original;
  const { diagnostics } = unit.program;
  const reported = diagnostics.length;
  const latest = resolveMethod(unit, owner, versions.at(-1)!);
  if (!latest || signatureText(latest, String) === signatureText(original, String)) return latest;
  // AssemblyScript's own message does not say what the signature should be.
  diagnostics.length = reported;
  unit.error(
    latest.identifierNode.range,
    `${first.name.text} overrides a method that can be called from outside, so it must keep its types: ${signatureText(original)}. For other types, add a method of another name.`,
  );
  return undefined;
}

function resolveMethod(unit: Unit, owner: Class, method: MethodDeclaration): Function | undefined {
  const declaring = lineageOf(owner).find(({ declaration }) =>
    (declaration as ClassDeclaration).members.includes(method),
  )!;
  const holder = method.is(CommonFlags.Static) ? declaring.prototype : declaring;
  const prototype = holder.getMember(method.name.text) as FunctionPrototype;
  return unit.resolver.resolveFunction(prototype, null) ?? undefined;
}

function describeSignature(
  types: TypeTable,
  { signature, prototype }: Function,
): Pick<AbiMethod, "parameters" | "returns"> {
  const { parameterTypes, returnType } = signature;
  const written = prototype.functionTypeNode;
  const parameters = written.parameters.flatMap((parameter, index) => {
    const type = types.attempt(parameter.type.range, () => types.borsh(parameterTypes[index]!));
    return type ? [{ name: parameter.name.text, type }] : [];
  });
  const returns =
    returnType === Type.void
      ? undefined
      : types.attempt(written.returnType.range, () => types.borsh(returnType));
  return { parameters, ...(returns && { returns }) };
}

function checkClashes(unit: Unit, methods: ContractMethod[]): void {
  const byName = new Map<string, ContractMethod>();
  const init = methods.find(({ isInit }) => isInit);
  for (const method of methods) {
    const { abi, part, instance } = method;
    const earlier = byName.get(abi.name);
    byName.set(abi.name, earlier ?? method);
    const error = (message: string): void => unit.error(placeOf(method), message);
    if (earlier) {
      const fix = part ? ", or remove this @expose and call the part from methods of your own" : "";
      error(
        `The contract would have two methods called ${abi.name}: ${nameOf(earlier)} and ${nameOf(method)}. Rename one${fix}.`,
      );
    } else if (method.isInit && method !== init) {
      const fix = part
        ? "Remove this @expose or the other @init; a part that is not exposed can be set up from the contract's @init."
        : `Keep one; it can be overridden, and call super.${init!.abi.name}(…).`;
      error(
        `A contract has one @init, and would have two: ${nameOf(init!)} and ${nameOf(method)}. ${fix}`,
      );
    } else if (part && instance.is(CommonFlags.Static)) {
      unit.error(
        instance.identifierNode.range,
        "A part's method is called on the part, so it cannot be static. Remove `static`.",
      );
    }
  }
}

function checkPart(unit: Unit, part: Part, methods: ContractMethod[]): void {
  const { declaration } = part.field;
  const isInside = ({ part: inner }: ContractMethod): boolean =>
    part.path.every((name, index) => inner?.path[index] === name);
  if (part.isExposed && !methods.some(isInside)) {
    unit.error(
      declaration.name.range,
      `${part.instance.prototype.name} has no @call, @view or @init method to expose. Add one, or remove @expose.`,
    );
  }
  if (isSetUpByInit(part) && !methods.some(({ isInit }) => isInit)) {
    unit.warn(
      declaration.name.range,
      `${part.path.join(".")} is set up by the contract's @init, and there is none. Add one, if only an empty one.`,
    );
  }
}

/** It looks like an override, and a rule that is put there would guard nothing. */
function warnIfShadowed(unit: Unit, contract: Class, method: ContractMethod): void {
  const own = method.part && contract.getMember(method.abi.name);
  if (own?.kind !== ElementKind.FunctionPrototype) return;
  unit.warn(
    own.identifierNode.range,
    `This does not override the exposed ${nameOf(method)}, which is what calls from outside run. Rename it, or remove @expose and make it a @call.`,
  );
}

/** Where the method is added to the contract. */
function placeOf({ part, instance }: ContractMethod): Range {
  return (part?.field.declaration ?? instance.declaration).name.range;
}

function nameOf({ part, instance, abi }: ContractMethod): string {
  const owner = instance.parent as Class | ClassPrototype;
  return `${part?.path.join(".") ?? owner.identifierNode.text}.${abi.name}`;
}
