// Writes `<name>.client.ts`: the contract's types, its ABI and its code, in one file.
import { memberName } from "../../runtime/contract/contract.js";
import { findMethod, formatSignature } from "../../runtime/abi/abi.js";
import type { Abi, AbiMethod, AbiStorageEntry } from "../../runtime/abi/abi.js";
import { toBase64url } from "../../runtime/protocol/bytes.js";
import { block, docComment, propertyName, Scope } from "./names.js";
import { declareEvents, declareType, storedType, type TypeNames, valueType } from "./types.js";

export const CLIENT_SUFFIX = ".client";

function declareParameters({ parameters }: AbiMethod, names: TypeNames): string {
  const scope = new Scope();
  return parameters
    .map(({ name, type }) => `${scope.declare(name)}: ${valueType(type, names)}`)
    .join(", ");
}

/** @param pending The generic type that a method of each kind returns. */
function declareMethod(
  abi: Abi,
  method: AbiMethod,
  names: TypeNames,
  pending: Record<AbiMethod["kind"], string>,
): string[] {
  const result = method.returns ? valueType(method.returns, names) : "void";
  const decorator = method.name === abi.init ? "init" : method.kind;
  return [
    ...docComment(method.docs, `\`@${decorator} ${formatSignature(method)}\``),
    `${propertyName(memberName(abi, method))}(${declareParameters(method, names)}): ${pending[method.kind]}<${result}>;`,
  ];
}

/** What `deploy` takes beside the options of any transaction. */
function declareInit(abi: Abi, names: TypeNames): string[] {
  if (abi.init === undefined) return ["args?: readonly [];"];
  const method = findMethod(abi, abi.init);
  const optional = method.parameters.length === 0 ? "?" : "";
  return [
    ...docComment(method.docs, `\`@init ${formatSignature(method)}\``),
    `args${optional}: readonly [${declareParameters(method, names)}];`,
    ...(method.nonPayable ? [] : ["/** Grays to send to the contract. */", "amount?: bigint;"]),
  ];
}

/** The fields of the group that is `depth` steps into the entries' paths. */
function declareFields(entries: AbiStorageEntry[], depth: number, names: TypeNames): string[] {
  const members = new Map<string, AbiStorageEntry[]>();
  for (const entry of entries) {
    const name = entry.name.split(".")[depth]!;
    if (!members.get(name)?.push(entry)) members.set(name, [entry]);
  }
  return [...members].flatMap(([name, inner]) => {
    const { name: path, layout, docs } = inner[0]!;
    const member = `readonly ${propertyName(name)}:`;
    return path.split(".").length > depth + 1
      ? block(member, declareFields(inner, depth + 1, names), "};")
      : [...docComment(docs), `${member} ${storedType(layout, names)};`];
  });
}

export function clientSource(abi: Abi, wasm: Uint8Array): string {
  const scope = new Scope(["pchain", "abi", "wasm", "withoutCode", "Map", "Set", "Uint8Array"]);
  const names = new Map(Object.keys(abi.types).map((name) => [name, scope.declare(name)]));
  const [contract, methods, storage, init, events] = [
    "",
    "Methods",
    "Storage",
    "Init",
    "Events",
  ].map((suffix) => scope.declare(abi.name + suffix));
  const pending = {
    call: scope.declare(`${abi.name}Call`),
    view: scope.declare(`${abi.name}View`),
  };
  const [result, outcome] = [scope.declare("T"), `pchain.ContractOutcome<${events}>`];
  const sections = [
    [
      "// Written by pchain-as build. Edits are lost at the next build.",
      'import * as pchain from "pchain-as";',
    ],
    ...Object.entries(abi.types).map(([name, type]) => declareType(names.get(name)!, type, names)),
    declareEvents(events!, abi, names),
    [
      `export type ${pending.call}<${result}> = pchain.Pending<${result}, ${outcome} & { hash: pchain.Hash }>;`,
      `export type ${pending.view}<${result}> = pchain.Pending<${result}, ${outcome}>;`,
    ],
    block(
      `export interface ${methods}`,
      abi.methods.flatMap((method) => declareMethod(abi, method, names, pending)),
    ),
    block(`export interface ${storage}`, declareFields(abi.storage, 0, names)),
    block(`export interface ${init}`, declareInit(abi, names)),
    [`const abi: pchain.Abi = ${JSON.stringify(abi)};`, `const wasm = "${toBase64url(wasm)}";`],
    [
      ...docComment(abi.docs),
      `type ${contract} = pchain.Contract<${methods}, ${storage}>;`,
      ...docComment(abi.docs),
      `const ${contract} = /* @__PURE__ */ pchain.defineContract<${methods}, ${storage}, ${init}, ${events}>(abi, wasm);`,
      `export default ${contract};`,
    ],
    [
      "/** The same without the code, which a bundle then leaves out. It has `at`, and cannot deploy. */",
      `export const withoutCode = /* @__PURE__ */ pchain.defineContract<${methods}, ${storage}>(abi);`,
    ],
  ];
  return `${sections.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}
