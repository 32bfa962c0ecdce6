// What the contract is, once its types are known: its methods and where its fields are stored.
import { CommonFlags, Type } from "assemblyscript";
import type { Class, ClassPrototype, Function, FunctionPrototype } from "assemblyscript";
import type { Abi, AbiMethod } from "../../runtime/abi/abi.js";
import type { Unit } from "../unit.js";
import type { Declarations, EntryMethod } from "./declarations.js";
import { docsOf } from "./docs.js";
import { checkInheritance } from "./inheritance.js";
import { layOutFields, storageEntries } from "./storage.js";
import type { StoredField } from "./storage.js";
import { TypeTable } from "./types.js";

export interface Model {
  declarations: Declarations;
  contract: Class;
  types: TypeTable;
  fields: StoredField[];
  methods: { instance: Function; abi: AbiMethod }[];
  abi: Omit<Abi, "abiVersion" | "build">;
}

/** Undefined if there are errors, which `unit` then holds. */
export function buildModel(unit: Unit, declarations: Declarations): Model | undefined {
  checkInheritance(unit, declarations);
  if (unit.hasErrors) return undefined;
  const { contract } = declarations;
  const prototype = unit.program.getElementByDeclaration(contract.declaration) as ClassPrototype;
  const instance = unit.resolver.resolveClass(prototype, null);
  if (!instance) return undefined;

  const types = new TypeTable(unit, declarations);
  const fields = layOutFields(types, { instance, source: contract });
  const methods = contract.methods.flatMap((method) => readMethod(unit, types, instance, method));
  const abi = {
    name: prototype.name,
    ...docsOf(contract.declaration),
    methods: methods.map((method) => method.abi),
    // Taken now, as code generation goes on to describe types that the contract keeps to itself.
    types: Object.fromEntries(types.definitions),
    storage: storageEntries(fields),
  };
  return unit.hasErrors
    ? undefined
    : { declarations, contract: instance, types, fields, methods, abi };
}

function readMethod(
  unit: Unit,
  types: TypeTable,
  contract: Class,
  { kind, declaration }: EntryMethod,
): Model["methods"] {
  const name = declaration.name.text;
  const owner = declaration.is(CommonFlags.Static) ? contract.prototype : contract;
  const instance = unit.resolver.resolveFunction(owner.getMember(name) as FunctionPrototype, null);
  if (!instance) return [];

  const { parameterTypes, returnType } = instance.signature;
  const parameters = declaration.signature.parameters.flatMap((parameter, index) => {
    const type = types.attempt(parameter.type.range, () => types.borsh(parameterTypes[index]!));
    return type ? [{ name: parameter.name.text, type }] : [];
  });
  const returns =
    returnType === Type.void
      ? undefined
      : types.attempt(declaration.signature.returnType.range, () => types.borsh(returnType));
  const abi = { name, kind, parameters, ...(returns && { returns }), ...docsOf(declaration) };
  return [{ instance, abi }];
}
