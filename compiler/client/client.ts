// Writes `<name>.client.ts`: the contract's types, its ABI and its code, in one file.
import { memberName } from "../../runtime/contract/contract.js";
import { formatSignature } from "../../runtime/abi/abi.js";
import type { Abi, AbiDefinition, AbiMethod, AbiStorageEntry } from "../../runtime/abi/abi.js";
import { toBase64url } from "../../runtime/protocol/bytes.js";
import { docComment, propertyName, Scope } from "./names.js";
import { storedType, type TypeNames, valueType } from "./types.js";

export const CLIENT_SUFFIX = ".client";

function block(opening: string, lines: string[], closing = "}"): string[] {
  return [`${opening} {`, ...lines.map((line) => `  ${line}`), closing];
}

function declareType(name: string, definition: AbiDefinition, names: TypeNames): string[] {
  const docs = docComment(definition.docs);
  if (definition.kind === "enum") {
    const variants = definition.variants.map((variant) => JSON.stringify(variant));
    return [...docs, `export type ${name} = ${variants.join(" | ") || "never"};`];
  }
  const fields = definition.fields.flatMap((field) => [
    ...docComment(field.docs),
    `${propertyName(field.name)}: ${valueType(field.type, names)};`,
  ]);
  return [...docs, ...block(`export interface ${name}`, fields)];
}

function declareMethod(abi: Abi, method: AbiMethod, names: TypeNames): string[] {
  const scope = new Scope();
  const parameters = method.parameters.map(
    ({ name, type }) => `${scope.declare(name)}: ${valueType(type, names)}`,
  );
  const result = method.returns ? valueType(method.returns, names) : "void";
  return [
    ...docComment(method.docs, `\`@${method.kind} ${formatSignature(method)}\``),
    `${propertyName(memberName(abi, method))}(${parameters.join(", ")}): pchain.Pending<${result}>;`,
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
  const scope = new Scope(["pchain", "abi", "wasm", "Map", "Set", "Uint8Array"]);
  const names = new Map(Object.keys(abi.types).map((name) => [name, scope.declare(name)]));
  const [contract, methods, storage] = ["", "Methods", "Storage"].map((suffix) =>
    scope.declare(abi.name + suffix),
  );
  const sections = [
    [
      "// Written by pchain-as build. Edits are lost at the next build.",
      'import * as pchain from "pchain-as";',
    ],
    ...Object.entries(abi.types).map(([name, type]) => declareType(names.get(name)!, type, names)),
    block(
      `export interface ${methods}`,
      abi.methods.flatMap((method) => declareMethod(abi, method, names)),
    ),
    block(`export interface ${storage}`, declareFields(abi.storage, 0, names)),
    [`const abi: pchain.Abi = ${JSON.stringify(abi)};`, `const wasm = "${toBase64url(wasm)}";`],
    [
      ...docComment(abi.docs),
      `type ${contract} = pchain.Contract<${methods}, ${storage}>;`,
      ...docComment(abi.docs),
      `const ${contract} = pchain.defineContract<${methods}, ${storage}>(abi, wasm);`,
      `export default ${contract};`,
    ],
  ];
  return `${sections.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}
