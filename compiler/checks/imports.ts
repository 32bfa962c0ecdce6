import type { Function } from "assemblyscript";
import { HOST_IMPORTS, HOST_MODULE, isHostName } from "../../runtime/wasm/host-imports.js";
import type { HostName } from "../../runtime/wasm/host-imports.js";
import type { Generator } from "../codegen/generator.js";
import { SDK } from "../sources/source-set.js";

const ADVICE: [RegExp, string][] = [
  [/Date\./, "For the time, use blockchain.timestamp()."],
  [/seed|random/i, "A contract has no source of randomness; take a secret as an argument."],
  [/trace|console\./, "To debug, use console.log."],
];

/** Refuses imports that the network lacks. Gives the host function behind each one that it has. */
export function checkImports({ program, imports, unit }: Generator): Map<string, HostName> {
  const hostCalls = new Map<string, HostName>();
  for (const [module, members] of program.moduleImports) {
    for (const [name, element] of members) {
      if (element.internalName.startsWith(`${SDK}internal/debug/`)) continue;
      const range = imports.get(element as Function) ?? (element as Function).identifierNode.range;
      if (module !== HOST_MODULE || !isHostName(name)) {
        const advice = ADVICE.find(([pattern]) => pattern.test(name))?.[1];
        unit.error(
          range,
          `This needs the import ${module}.${name}, which the network does not provide. ${advice ?? 'A contract reaches the chain through "pchain-as/assembly" only.'}`,
        );
      } else if (!hasHostSignature(element as Function, name)) {
        const { params, results } = HOST_IMPORTS[name];
        unit.error(
          range,
          `The host's ${name} is (${params.join(", ")}) => ${results[0] ?? "void"}.`,
        );
      } else {
        hostCalls.set(element.internalName, name);
      }
    }
  }
  // The map of imports has one entry per name, where the SDK and the user may each declare it.
  for (const { internalName, name } of imports.keys()) {
    if (isHostName(name)) hostCalls.set(internalName, name);
  }
  return hostCalls;
}

function hasHostSignature({ signature }: Function, name: HostName): boolean {
  if (!signature) return false;
  const { params, results } = HOST_IMPORTS[name];
  const spell = ({ size }: { size: number }): string => (size === 64 ? "i64" : size ? "i32" : "");
  const declared = [...signature.parameterTypes, signature.returnType].map(spell);
  return declared.join() === [...params, results[0] ?? ""].join();
}
