// What this process can tell about deployed code that is not a client's own.
import type { Abi } from "../abi/abi.js";
import { compareBytes } from "../protocol/bytes.js";
import { sha256Hex } from "../protocol/hash.js";
import { isObject } from "../protocol/json-shape.js";

/** What a typed client was built from. */
export interface Blueprint {
  abi: Abi;
  /** Undefined in a client that does not carry its code. */
  wasm?: Uint8Array;
  /** The user vouches that the ABI describes whatever code is at the address. */
  trustCode?: boolean;
}

const abis = new Map<string, Abi>();
/** A listing asks about the same code for each event. */
const hashes = new WeakMap<Uint8Array, string>();

export function rememberAbi(abi: Abi): void {
  abis.set(abi.build.wasmHash, abi);
}

export function knownAbiOf(code: Uint8Array): Abi | undefined {
  return abis.get(sha256Hex(code));
}

/** The ABI that describes `code`: the client's own, that of another build, or none that is known. */
export function abiOfCode({ abi, wasm, trustCode }: Blueprint, code: Uint8Array): Abi | undefined {
  if (trustCode) return abi;
  const hash = hashes.get(code) ?? sha256Hex(code);
  hashes.set(code, hash);
  if (hash === abi.build.wasmHash) return abi;
  // An ABI that was written by hand, as for a Rust contract, is tied to its code only by the client.
  return abis.get(hash) ?? (wasm && compareBytes(code, wasm) === 0 ? abi : undefined);
}

/**
 * Text that is equal for two parts of ABIs if they give the same bytes the same meaning. Comments
 * and the names of types do not count; the names and the order of fields do.
 */
export function shapeOf(abi: Abi, part: unknown): string {
  const used: string[] = [];
  const visit = (node: unknown): unknown => {
    if (Array.isArray(node)) return node.map(visit);
    if (!isObject(node)) return node;
    if (typeof node.defined === "string") {
      if (!used.includes(node.defined)) used.push(node.defined);
      return { defined: used.indexOf(node.defined) };
    }
    const keys = Object.keys(node).filter((key) => key !== "docs" && node[key] !== undefined);
    return Object.fromEntries(keys.sort().map((key) => [key, visit(node[key])]));
  };
  const shapes = [visit(part)];
  // The list grows while it is read.
  for (const name of used) shapes.push(visit(abi.types[name]));
  return JSON.stringify(shapes);
}
