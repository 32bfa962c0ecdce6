// Deploys that went to a node and whose receipt nobody has seen. Each is noted before it is sent,
// so its name survives a lost reply or a kill, and the name moves only once the deploy succeeded.
import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { checkAbi } from "../abi/check.js";
import { type Address, checkAddress } from "../protocol/address.js";
import { fromBase64url, toBase64url } from "../protocol/bytes.js";
import { PchainError } from "../protocol/errors.js";
import { type Hash, sha256Hex } from "../protocol/hash.js";
import { asArray, asObject, asString, checkVersion, mismatch } from "../protocol/json-shape.js";
import { quote } from "../protocol/text.js";
import type { Queries } from "../rpc/queries.js";
import type { ContractFile } from "./contract-file.js";
import type { Deployments } from "./deployments.js";
import { fileNameOf } from "./file-name.js";
import { readJsonFile } from "./json.js";
import { withFileErrors } from "./text-file.js";
import { replaceFile } from "./write-file.js";

const PENDING_VERSION = 1;
/** A node that has not put a transaction in a block by then has dropped it. */
const MAX_WAIT_MS = 24 * 60 * 60 * 1000;

export interface PendingDeploy extends ContractFile {
  hash: Hash;
  signer: Address;
  nonce: bigint;
  address: Address;
}

interface Note extends PendingDeploy {
  /** What the name meant, or might have come to mean, when this was sent. Any other is newer. */
  supersedes: Address[];
}

function readNote(json: unknown): Note {
  const file = asObject(json, "The file");
  checkVersion(file.version, "version", PENDING_VERSION);
  const nonce = asString(file.nonce, "nonce");
  return {
    name: asString(file.name, "name"),
    hash: checkAddress(file.hash, "hash"),
    signer: checkAddress(file.signer, "signer"),
    nonce: /^\d+$/.test(nonce) ? BigInt(nonce) : mismatch("nonce", "digits", nonce),
    address: checkAddress(file.address, "address"),
    wasm: fromBase64url(asString(file.wasm, "wasm")),
    abi: file.abi === undefined ? undefined : checkAbi(file.abi),
    supersedes: asArray(file.supersedes, "supersedes").map((it) => checkAddress(it, "supersedes")),
  };
}

export class PendingDeploys {
  private readonly folder: string;

  constructor(
    dataFolder: string,
    url: string,
    private readonly deployments: Deployments,
    private readonly warn: (message: string) => void,
  ) {
    this.folder = join(dataFolder, "pending", fileNameOf(url));
  }

  add({ name, hash, signer, nonce, address, wasm, abi }: PendingDeploy): void {
    const earlier = [this.deployments.find(name), ...this.notes().filter((it) => it.name === name)];
    const note = {
      version: PENDING_VERSION,
      name,
      hash,
      signer,
      nonce: String(nonce),
      address,
      wasm: toBase64url(wasm),
      abi,
      supersedes: earlier.flatMap((it) => it?.address ?? []),
    };
    replaceFile(this.pathOf(hash), `${JSON.stringify(note)}\n`);
  }

  remove(hash: Hash): void {
    const path = this.pathOf(hash);
    withFileErrors("delete", path, () => rmSync(path, { force: true }));
  }

  /** Asks the node about each, and gives those that succeeded their names. */
  async settle(queries: Queries): Promise<void> {
    for (const note of this.notes()) {
      const doubt = `The deploy of ${quote(note.name)} in transaction ${note.hash} is not confirmed, so the name does not mean ${note.address} yet.`;
      try {
        if (await this.trySettling(note, queries)) this.remove(note.hash);
        else this.warn(doubt);
      } catch (error) {
        if (!(error instanceof PchainError)) throw error;
        this.warn(`${doubt} ${error.message}`);
      }
    }
  }

  private async trySettling(note: Note, queries: Queries): Promise<boolean> {
    const current = this.deployments.find(note.name)?.address;
    if (current && !note.supersedes.includes(current)) return true;
    const receipt = await queries.receipt(note.hash);
    if (!receipt) return this.isLost(note, queries);
    const { outcomes } = receipt;
    if (outcomes.length > 0 && outcomes.every(({ exitCode }) => exitCode === "Success")) {
      this.deployments.remember(note, note.address);
    } else {
      this.warn(
        `The deploy of ${quote(note.name)} in transaction ${note.hash} failed, so the name is as it was.`,
      );
    }
    return true;
  }

  private async isLost(note: Note, queries: Queries): Promise<boolean> {
    // In one request, so that the nonce and the code are of one block however the node lags.
    const { accounts } = await queries.state({
      accounts: [note.signer, note.address],
      includeContract: true,
      storageKeys: [],
    });
    const [signer, target] = [note.signer, note.address].map(
      (address) => accounts.find((it) => it.address === address)?.account,
    );
    const hasCode = target?.contract && sha256Hex(target.contract) === sha256Hex(note.wasm);
    if (signer && target && signer.nonce > note.nonce && !hasCode) return true;
    const written = statSync(this.pathOf(note.hash), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    return Date.now() - written > MAX_WAIT_MS;
  }

  private notes(): Note[] {
    const { folder } = this;
    const files = existsSync(folder)
      ? withFileErrors("read", folder, () => readdirSync(folder))
      : [];
    const paths = files.filter((file) => file.endsWith(".json")).map((file) => join(folder, file));
    return paths.flatMap((path) => {
      try {
        return readJsonFile(path, readNote, Number);
      } catch (error) {
        if (!(error instanceof PchainError)) throw error;
        // Another command may have settled it just now.
        if (existsSync(path)) this.warn(error.message);
        return [];
      }
    });
  }

  private pathOf(hash: Hash): string {
    return join(this.folder, `${fileNameOf(hash)}.json`);
  }
}
