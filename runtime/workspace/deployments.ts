// What the data folder remembers of deployed contracts: their names on each network, and their ABIs.
// Those that a deploy script deployed are in its record.
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { unescape } from "node:querystring";
import type { Abi } from "../abi/abi.js";
import { checkAbi } from "../abi/check.js";
import { type Address, checkAddress } from "../protocol/address.js";
import { type Hash, sha256Hex } from "../protocol/hash.js";
import { asObject, asString, checkVersion } from "../protocol/json-shape.js";
import { readAbiFile } from "./abi-file.js";
import type { ContractFile } from "./contract-file.js";
import { fileNameOf } from "./file-name.js";
import { readJsonFile } from "./json.js";
import { findRecord, labelOf, type ScriptRecord } from "./script-record.js";
import { withFileErrors } from "./text-file.js";
import { replaceFile } from "./write-file.js";

const DEPLOYMENT_VERSION = 1;

export interface Deployment {
  address: Address;
  wasmHash: string;
  /** Its own, since sources that differ only in their names build to the same code. */
  abi?: Abi;
  /** If a script deployed it: a block of the chain on which it did. */
  block?: ScriptRecord["block"];
  /** If a script deployed it: its transaction's. */
  hash?: Hash;
}

export class Deployments {
  private readonly folder: string;

  /** @param url The node's, or undefined for the chain in the data folder. */
  constructor(
    private readonly dataFolder: string,
    private readonly url: string | undefined,
  ) {
    this.folder = join(dataFolder, "contracts", fileNameOf(url ?? "local"));
  }

  names(): string[] {
    return [...new Set([...this.ownNames(), ...this.scripted().keys()])].sort();
  }

  /** A script makes the data folder forget each name that it gives, so the later deploy wins. */
  find(name: string): Deployment | undefined {
    if (!existsSync(this.pathOf(name))) return this.scripted().get(name);
    const interpret = (json: unknown): Deployment => {
      const { version, address, wasm_hash, abi } = asObject(json, "The file");
      checkVersion(version, "version", DEPLOYMENT_VERSION);
      return {
        address: checkAddress(address, "address"),
        wasmHash: asString(wasm_hash, "wasm_hash"),
        abi: abi === undefined ? undefined : checkAbi(abi),
      };
    };
    return readJsonFile(this.pathOf(name), interpret, Number);
  }

  /** An ABI goes with the code, so it serves every address and network that has that code. */
  abiOf(wasm: Uint8Array): Abi | undefined {
    const path = this.abiPath(wasm);
    if (existsSync(path)) return readAbiFile(path);
    const hash = sha256Hex(wasm);
    return [...this.scripted().values()].find(({ wasmHash }) => wasmHash === hash)?.abi;
  }

  rememberAbi({ wasm, abi }: ContractFile): void {
    if (abi) replaceFile(this.abiPath(wasm), `${JSON.stringify(abi)}\n`);
  }

  remember(contract: ContractFile, address: Address): void {
    const { name, wasm, abi } = contract;
    this.rememberAbi(contract);
    const record = { version: DEPLOYMENT_VERSION, address, wasm_hash: sha256Hex(wasm), abi };
    replaceFile(this.pathOf(name), `${JSON.stringify(record)}\n`);
    // A chain deploys to an address once, so any other name for it is left from an earlier chain.
    for (const other of this.ownNames()) {
      if (other !== name && this.find(other)?.address === address) this.forget(other);
    }
  }

  forget(name: string): void {
    const path = this.pathOf(name);
    if (existsSync(path)) withFileErrors("delete", path, () => rmSync(path, { force: true }));
  }

  private ownNames(): string[] {
    const files = existsSync(this.folder) ? readdirSync(this.folder) : [];
    return files.flatMap((file) => /^(.*)\.json$/.exec(unescape(file))?.[1] ?? []);
  }

  private scripted(): Map<string, Deployment> {
    const { steps = [], block } = findRecord(this.dataFolder, labelOf(this.url)) ?? {};
    return new Map(
      [...steps].flatMap(([name, { address, wasm_hash, abi, result, hash }]) =>
        address && result ? [[name, { address, wasmHash: wasm_hash!, abi, block, hash }]] : [],
      ),
    );
  }

  private pathOf(name: string): string {
    return join(this.folder, `${fileNameOf(name)}.json`);
  }

  private abiPath(wasm: Uint8Array): string {
    return join(this.dataFolder, "abis", `${sha256Hex(wasm)}.abi.json`);
  }
}
