import type { ExpressionRef, Function, Module } from "assemblyscript";
import binaryen from "assemblyscript/binaryen";

/** Binaryen's typings put this in the wrong place. */
const { Function: functions } = binaryen as unknown as {
  Function: { setBody(target: binaryen.FunctionRef, body: ExpressionRef): void };
};

/** Changes a function that has been compiled. One that failed to compile has no body to change. */
export function changeBody(
  module: Module,
  instance: Function,
  change: (body: ExpressionRef) => ExpressionRef,
): void {
  const target = module.getFunction(instance.internalName);
  const body = target && binaryen.getFunctionInfo(target).body;
  if (body) functions.setBody(target, change(body));
}
