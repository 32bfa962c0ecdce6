import type { ContractCall } from "../../runtime/execution/observer.js";
import { decodeValue } from "../../runtime/abi/values.js";
import { type Abi, findMethod, formatSignature } from "../../runtime/abi/abi.js";
import { PchainError } from "../../runtime/protocol/errors.js";

/** What is wrong with a call's method or arguments. The ABI can say more than the contract can. */
export function describeMisuse(abi: Abi, call: ContractCall): string | undefined {
  let problem = "Unknown method:";
  try {
    const method = findMethod(abi, call.method);
    const { parameters } = method;
    const args = call.arguments ?? [];
    const signature = formatSignature(method);
    if (args.length !== parameters.length) {
      return `Wrong number of arguments: ${signature} takes ${parameters.length}, got ${args.length}.`;
    }
    parameters.forEach(({ name, type }, index) => {
      problem = `Malformed argument ${name} of ${signature}.`;
      decodeValue(type, args[index]!, abi);
    });
    return undefined;
  } catch (error) {
    if (error instanceof PchainError) return `${problem} ${error.message}`;
    throw error;
  }
}
