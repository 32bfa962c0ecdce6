import { CommonFlags, Type } from "assemblyscript";
import type { Class } from "assemblyscript";
import { isSetUpByInit } from "../model/methods.js";
import type { ContractMethod } from "../model/methods.js";
import type { Model } from "../model/model.js";
import { code, joinCode } from "../sources/parser.js";
import type { LateMembers } from "./late-members.js";

export const ENTRY_POINT = "__entrypoint";

/** The static method that decodes a method's arguments, calls it and returns its result. */
export function runnerOf(method: string): string {
  return `__run_${method}`;
}

/** Adds the static method that the module exports as `entrypoint`. */
export function addEntryPoint(members: LateMembers, model: Model): void {
  const { contract, methods } = model;
  const { text: name, range } = contract.identifierNode;
  const cases = methods.map((method, index) => {
    const runner = runnerOf(method.abi.name);
    const steps = [...preparations(members, model, method), callOf(members, contract, method)];
    const member = code`static ${runner}(): void { ${joinCode(steps, ";\n")}; }`;
    members.add(contract, method.instance.identifierNode.range, member);
    // `selectMethod` fails the call on an unknown name, so the last one needs no test.
    const label = index === methods.length - 1 ? "default" : `case ${index}`;
    return `${label}: ${name}.${runner}(); break;`;
  });
  const entryPoint = code`static ${ENTRY_POINT}(): void {
    switch (__pchain.selectMethod()) { ${joinCode(cases)} }
    __pchain.finishCall();
  }`;
  members.add(contract, range, entryPoint);
}

/** The contract's `this`, as its own class or as a base. */
export function contractObject(members: LateMembers, { type }: Class): string {
  return `changetype<${members.nameOf(type)}>(__pchain.contractObject())`;
}

function preparations(members: LateMembers, model: Model, method: ContractMethod): string[] {
  const steps = [];
  if (method.abi.kind === "view") steps.push("__pchain.beginView()");
  if (method.abi.nonPayable) steps.push("__pchain.refuseGrays()");
  if (method.isInit) {
    const self = contractObject(members, model.contract);
    const setUps = model.parts.filter(isSetUpByInit).map(({ path }) => path.join("."));
    steps.push("__pchain.beginInit()", ...setUps.map((path) => `${self}.${path}.__init()`));
  }
  return steps;
}

function callOf(members: LateMembers, contract: Class, method: ContractMethod): string {
  const { instance, abi, part } = method;
  const { parameterTypes, returnType } = instance.signature;
  const receiver = instance.is(CommonFlags.Static)
    ? contract.identifierNode.text
    : [contractObject(members, contract), ...(part?.path ?? [])].join(".");
  const args = parameterTypes.map((type) => `__pchain.nextArgument<${members.nameOf(type)}>()`);
  const call = `${receiver}.${abi.name}(${args.join(", ")})`;
  if (returnType === Type.void) return call;
  return `__pchain.returnValue<${members.nameOf(returnType)}>(${call})`;
}
