// The chain as one request sees it, with the names of its accounts.
import type { Abi, AbiType } from "../runtime/abi/abi.js";
import { findDevelopmentAccount } from "../runtime/chain/accounts.js";
import { ForkError } from "../runtime/chain/fork.js";
import type { DevelopmentNode } from "../runtime/devnet/development-node.js";
import type { Address } from "../runtime/protocol/address.js";
import type { Block } from "../runtime/protocol/block.js";
import type { Hash } from "../runtime/protocol/hash.js";
import { NETWORK_ADDRESS } from "../runtime/state/network-account.js";
import type { WorldState } from "../runtime/state/world-state.js";
import type { AddressBook } from "../runtime/workspace/typed-values.js";
import { codeHash, type KnownBuild } from "../testkit/debug/builds.js";
import { tryDecode } from "../testkit/debug/field-names.js";
import { formatTyped } from "../testkit/debug/typed-format.js";
import { formatRaw } from "../testkit/format.js";
import type { Ref, Text } from "./api.js";
import type { Known, Named } from "./catalogue.js";
import type { ChainIndex } from "./chain-index.js";
import { clip, mark, MAX_VALUE, toText } from "./text.js";

/** Hexadecimal takes two characters a byte, and its size must fit after it. */
const MAX_RAW_BYTES = 900;

/** For what a screen can do without. A fork's origin may be gone, and its own blocks still show. */
export function unlessUnfetchable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof ForkError) return undefined;
    throw error;
  }
}

export class Scene {
  readonly state: WorldState;
  readonly headHash: Hash;
  private readonly refs = new Map<Address, Ref>();
  private readonly blocks = new Map<bigint, Block | undefined>();

  constructor(
    readonly node: DevelopmentNode,
    readonly index: ChainIndex,
    readonly known: Known,
  ) {
    ({ state: this.state, hash: this.headHash } = node.latest());
  }

  block(height: bigint): Block | undefined {
    if (!this.blocks.has(height)) this.blocks.set(height, this.node.history.block(height));
    return this.blocks.get(height);
  }

  /** The names that were given to contracts which this chain has. */
  namedContracts(): Named[] {
    return this.known.contracts.filter((it) => this.holds(it, this.codeToName(it.address)));
  }

  /** A deployment's own ABI comes first: sources that differ only in names have the same code. */
  buildOf(address: Address, code = this.state.code(address)): KnownBuild | undefined {
    if (!code) return undefined;
    const build = this.known.buildOf(code);
    const abi = this.deploymentsOf(address, code).find((it) => it.abi)?.abi;
    return abi ? { ...build, abi } : build;
  }

  ref(address: Address): Ref {
    let ref = this.refs.get(address);
    if (!ref) this.refs.set(address, (ref = this.describe(address)));
    return ref;
  }

  /** As on the command line, a stored key's or a contract's name comes before a development one. */
  readonly addressOf: AddressBook = (name) =>
    [...this.known.keys].find(([, key]) => key === name)?.[0] ??
    this.namedContracts().find((it) => it.name === name)?.address ??
    findDevelopmentAccount(name)?.address;

  text(marked: string, max = MAX_VALUE): Text {
    return toText(marked, (address) => this.ref(address), max);
  }

  /** Bytes as a value of `type` if they are one, and else raw. Its accounts are marked. */
  show(bytes: Uint8Array, abi?: Abi, type?: AbiType): string {
    const value = abi && type && tryDecode(abi, type, bytes);
    if (value === undefined) return formatRaw(bytes, MAX_RAW_BYTES);
    return formatTyped(abi!, type!, value, mark);
  }

  private codeToName(address: Address): Uint8Array | undefined {
    return unlessUnfetchable(() => this.state.code(address));
  }

  private describe(address: Address): Ref {
    if (address === NETWORK_ADDRESS) return { address, name: "network account" };
    const code = this.codeToName(address);
    if (!code) {
      const name = this.known.keys.get(address) ?? findDevelopmentAccount(address)?.name;
      return { address, name: name && clip(name) };
    }
    const given = this.deploymentsOf(address, code)[0]?.name;
    const name = given ?? this.buildOf(address, code)?.abi.name;
    return { address, name: name && clip(name), isContract: true, isClass: name !== given };
  }

  private deploymentsOf(address: Address, code: Uint8Array): Named[] {
    return this.known.contracts.filter((it) => it.address === address && this.holds(it, code));
  }

  /** A chain that starts afresh gives out the same addresses again. */
  private holds({ wasmHash, block }: Named, code: Uint8Array | undefined): boolean {
    if (!code || (wasmHash !== undefined && wasmHash !== codeHash(code))) return false;
    if (!block || BigInt(block.height) < this.node.history.firstHeight) return true;
    return this.block(BigInt(block.height))?.header.hash === block.hash;
  }
}
