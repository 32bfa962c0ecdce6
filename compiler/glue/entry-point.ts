import { CommonFlags } from "assemblyscript";
import type { DecoratedClass, EntryMethod } from "../model/declarations.js";
import { code, joinCode } from "../sources/parser.js";
import type { Code } from "../sources/parser.js";
import type { Unit } from "../unit.js";
import { contractInstance } from "./fields.js";
import { addMember, isVoid } from "./members.js";

export const ENTRY_POINT = "__entrypoint";

/** Adds the static method that the module exports as `entrypoint`. */
export function addEntryPoint(unit: Unit, { declaration, methods }: DecoratedClass): void {
  const contract = declaration.name.text;
  const cases = methods.map((method, index) => {
    const runner = `__run_${method.declaration.name.text}`;
    const member = code`static ${runner}(): void { ${runMethod(contract, method)} }`;
    addMember(unit, declaration, method.declaration.name.range, member);
    // `selectMethod` fails the call on an unknown name, so the last one needs no test.
    const label = index === methods.length - 1 ? "default" : `case ${index}`;
    return `${label}: ${contract}.${runner}(); break;`;
  });
  const entryPoint = code`static ${ENTRY_POINT}(): void {
    switch (__pchain.selectMethod()) { ${joinCode(cases)} }
    __pchain.finishCall();
  }`;
  addMember(unit, declaration, declaration.name.range, entryPoint);
}

function runMethod(contract: string, { kind, declaration }: EntryMethod): Code {
  const { parameters, returnType } = declaration.signature;
  const receiver = declaration.is(CommonFlags.Static) ? contract : contractInstance(contract);
  const args = parameters.map(({ type }) => code`__pchain.nextArgument<${type}>()`);
  const call = code`${receiver}.${declaration.name.text}(${joinCode(args, ", ")})`;
  return code`${kind === "view" ? "__pchain.beginView();" : ""}
    ${isVoid(returnType) ? call : code`__pchain.returnValue<${returnType}>(${call})`};`;
}
