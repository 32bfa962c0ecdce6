import type { Address } from "../protocol/address.js";
import { toHex } from "../protocol/bytes.js";
import { UndefinedOutcomeError } from "../protocol/errors.js";
import { saturatingAdd } from "../protocol/u64.js";
import { NETWORK_ADDRESS, NetworkAccount } from "../state/network-account.js";
import type { WorldState } from "../state/world-state.js";
import { Trap } from "../wasm/instance.js";
import {
  ACCOUNT_KEY_BYTES,
  BALANCE_BYTES,
  CBI_VERSION_BYTES,
  readCodeGas,
  readGas,
  writeGas,
} from "./gas.js";
import type { GasMeter } from "./gas-meter.js";
import type { Observer } from "./observer.js";

/** The network's trie counts a key's half-bytes in 16 bits, and V1 adds a byte to each key. */
export const MAX_KEY_BYTES = 32_766;

const BALANCE_READ = readGas(ACCOUNT_KEY_BYTES, BALANCE_BYTES);
const BALANCE_WRITE = writeGas(ACCOUNT_KEY_BYTES, BALANCE_BYTES, BALANCE_BYTES);

/** The world state as commands see it: every access costs gas, and all can be undone. */
export class Ledger {
  private readonly original: WorldState;
  private readonly storagesRead = new Set<Address>();
  private readonly deletions: [Address, Uint8Array][] = [];
  private networkAccount: NetworkAccount | undefined;

  constructor(
    private readonly state: WorldState,
    private readonly gas: GasMeter,
    private readonly keyOverhead: number,
    private readonly observer: Observer | undefined,
  ) {
    this.original = state.fork();
  }

  /** Keeps or undoes the commands' changes. */
  close(shouldKeep: boolean): void {
    if (shouldKeep) this.checkDeletions();
    else this.state.restore(this.original);
    // In V2 a mere read gives an account an empty storage, which even a failure does not undo.
    if (this.state.protocol === "v1") return;
    for (const address of this.storagesRead) this.state.ensureStorage(address);
  }

  balance(address: Address): bigint {
    this.gas.charge("balance", BALANCE_READ);
    return this.state.balance(address);
  }

  withdraw(address: Address, amount: bigint): void {
    const balance = this.balance(address);
    if (balance < amount) {
      throw new Trap(`${address} has ${balance} grays and cannot pay ${amount}.`);
    }
    this.setBalance(address, balance - amount);
  }

  credit(address: Address, amount: bigint): void {
    this.setBalance(address, saturatingAdd(this.balance(address), amount));
  }

  transfer(from: Address, to: Address, amount: bigint): void {
    this.withdraw(from, amount);
    this.credit(to, amount);
    this.observer?.transfer?.(from, to, amount);
  }

  hasContract(address: Address): boolean {
    const isPresent = this.state.cbiVersion(address) !== undefined;
    this.gas.charge("code", readGas(ACCOUNT_KEY_BYTES, isPresent ? CBI_VERSION_BYTES : 0));
    return isPresent;
  }

  code(address: Address): Uint8Array | undefined {
    const code = this.state.code(address);
    if (code) this.gas.charge("code", readCodeGas(code.length));
    else this.gas.charge("code", 0, readCodeGas(0));
    return code;
  }

  /** `address` must have no contract yet. */
  createContract(address: Address, code: Uint8Array, cbiVersion: number): void {
    this.gas.charge("code", writeGas(ACCOUNT_KEY_BYTES, 0, code.length), readCodeGas(0));
    const versionWrite = writeGas(ACCOUNT_KEY_BYTES, 0, CBI_VERSION_BYTES);
    this.gas.charge("code", versionWrite, readGas(ACCOUNT_KEY_BYTES, 0));
    this.state.setContract(address, code, cbiVersion);
  }

  storage(address: Address, key: Uint8Array): Uint8Array | undefined {
    const value = this.peek(address, key);
    this.observer?.storageRead?.(address, key, value);
    this.gas.charge("storage", readGas(this.keyOverhead + key.length, value?.length ?? 0));
    return value;
  }

  setStorage(address: Address, key: Uint8Array, value: Uint8Array): void {
    const old = this.peek(address, key);
    this.observer?.storageWrite?.(address, key, value, old);
    const keyBytes = this.keyOverhead + key.length;
    const oldBytes = old?.length ?? 0;
    this.gas.charge(
      "storage",
      writeGas(keyBytes, oldBytes, value.length),
      readGas(keyBytes, oldBytes),
    );
    if (key.length > MAX_KEY_BYTES && value.length > 0 && this.gas.allowance?.left !== 0) {
      throw new UndefinedOutcomeError(`A storage key is longer than ${MAX_KEY_BYTES} bytes.`);
    }
    if (value.length === 0) this.deletions.push([address, key]);
    this.state.setStorage(address, key, value);
  }

  get network(): NetworkAccount {
    return (this.networkAccount ??= new NetworkAccount({
      get: (key) => this.storage(NETWORK_ADDRESS, key),
      set: (key, value) => this.setStorage(NETWORK_ADDRESS, key, value),
      has: (key) => {
        this.gas.charge("storage", readGas(this.keyOverhead + key.length, 0));
        // To the network, a key that this transaction has deleted is still there.
        const value =
          this.peek(NETWORK_ADDRESS, key) ?? this.original.storage(NETWORK_ADDRESS, key);
        return value !== undefined;
      },
    }));
  }

  /** The network writes a transaction's last values in any order, so both ends are tested. */
  private checkDeletions(): void {
    const states = [this.original, this.state];
    for (const [address, key] of this.deletions) {
      if (states.some((state) => state.storage(address, key))) continue;
      if (!states.some((state) => state.isUnsafeToDelete(address, key))) continue;
      throw new UndefinedOutcomeError(
        `${address} deletes the absent storage key ${toHex(key)}, which begins a stored key that ` +
          "in turn begins others. Delete such a key only if it is present.",
      );
    }
  }

  private peek(address: Address, key: Uint8Array): Uint8Array | undefined {
    this.storagesRead.add(address);
    return this.state.storage(address, key);
  }

  private setBalance(address: Address, balance: bigint): void {
    this.gas.charge("balance", BALANCE_WRITE, BALANCE_READ);
    this.state.setBalance(address, balance);
  }
}
