// What the contract is, once its types are known: its methods and where its fields are stored.
import type { Class, ClassPrototype } from "assemblyscript";
import type { Abi } from "../../runtime/abi/abi.js";
import type { Unit } from "../unit.js";
import type { Declarations } from "./declarations.js";
import { docsOf } from "./docs.js";
import { checkInheritance } from "./inheritance.js";
import { findMethods } from "./methods.js";
import type { ContractMethod } from "./methods.js";
import { layOutFields, partsIn, storageEntries } from "./storage.js";
import type { Part, StoredField } from "./storage.js";
import { TypeTable } from "./types.js";

export interface Model {
  declarations: Declarations;
  contract: Class;
  types: TypeTable;
  fields: StoredField[];
  parts: Part[];
  methods: ContractMethod[];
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
  const parts = partsIn(fields);
  const methods = findMethods(unit, types, instance, parts);
  const init = methods.find(({ isInit }) => isInit);
  const abi = {
    name: prototype.name,
    ...docsOf(contract.declaration),
    methods: methods.map((method) => method.abi),
    ...(init && { init: init.abi.name }),
    // Taken now, as code generation goes on to describe types that the contract keeps to itself.
    types: Object.fromEntries(types.definitions),
    storage: storageEntries(fields),
  };
  return unit.hasErrors
    ? undefined
    : { declarations, contract: instance, types, fields, parts, methods, abi };
}
