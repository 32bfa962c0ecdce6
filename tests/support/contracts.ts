import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { compile } from "../../compiler/index.js";
import { Chain } from "../../runtime/index.js";
import { decodeResult, encodeArguments } from "../../runtime/abi/values.js";
import { watchHeap } from "./heap-rules.js";

export const hex = (bytes) => Buffer.from(bytes).toString("hex");
export const fromHex = (text) => new Uint8Array(Buffer.from(text.replaceAll(" ", ""), "hex"));
export const utf8 = (text) => new TextEncoder().encode(text);

/** What `call` gives for a call that failed. */
export const FAILS = Symbol("the call fails");

export const fixture = (name) => fileURLToPath(new URL(`../contracts/${name}.ts`, import.meta.url));

const scratch = mkdtempSync(join(tmpdir(), "pchain-as-test-"));
process.once("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** Writes files into a new folder. A string is its index.ts. */
export function project(files) {
  const folder = mkdtempSync(join(scratch, "contract-"));
  for (const [name, text] of Object.entries(
    typeof files === "string" ? { "index.ts": files } : files,
  )) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/**
 * Deploys a contract, and keeps its storage and the host calls of its last call in view. Any call
 * that breaks a rule of the heap throws.
 */
export async function deploy(source, existingChain = undefined) {
  const { wasm, abi } = await compile(source);
  watchHeap(wasm, source);
  const chain = existingChain ?? (await Chain.create());
  const { address, exitCode, error } = chain.deploy(wasm);
  if (exitCode !== "Success") throw new Error(error);

  const contract = {
    chain,
    address,
    abi,
    wasm,
    /** Keys and values in hexadecimal. */
    storage: new Map(),
    reads: [],
    writes: [],
    outcome: undefined,

    raw(method, args, options = {}) {
      const [reads, writes] = [[], []];
      const observer = {
        storageRead: (owner, key) => owner === address && reads.push(hex(key)),
        storageWrite: (owner, key, value) =>
          owner === address && writes.push([hex(key), hex(value)]),
      };
      const outcome = chain.call(address, method, args, { ...options, observer });
      Object.assign(contract, { reads, writes, outcome });
      if (outcome.exitCode === "GasExhausted") throw new Error(`${method} ran out of gas`);
      if (outcome.exitCode !== "Success") return FAILS;
      for (const [key, value] of writes) {
        if (value) contract.storage.set(key, value);
        else contract.storage.delete(key);
      }
      return outcome.returnValue;
    },

    callWith(options, method, ...values) {
      const returned = contract.raw(method, encodeArguments(abi, method, values), options);
      return returned === FAILS ? FAILS : decodeResult(abi, method, returned);
    },

    call: (method, ...values) => contract.callWith({}, method, ...values),

    view(method, ...values) {
      contract.outcome = chain.view(address, method, encodeArguments(abi, method, values));
      const { exitCode, returnValue } = contract.outcome;
      return exitCode === "Success" ? decodeResult(abi, method, returnValue) : FAILS;
    },

    /** Goes back to just after the deploy. */
    reset() {
      chain.revert(deployed);
      contract.storage.clear();
    },
  };
  const deployed = chain.snapshot();
  return contract;
}
