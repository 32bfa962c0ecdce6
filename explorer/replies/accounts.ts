import { formatType } from "../../runtime/abi/abi.js";
import { fundedAccounts } from "../../runtime/chain/accounts.js";
import { genesisValidator, treasury } from "../../runtime/chain/genesis.js";
import { Refusal } from "../../runtime/devnet/http.js";
import { callBaseGas, deployGas } from "../../runtime/execution/gas.js";
import type { Address } from "../../runtime/protocol/address.js";
import { toHex } from "../../runtime/protocol/bytes.js";
import { addBuild, codeHash } from "../../testkit/debug/builds.js";
import { codeSizeOf } from "../../testkit/profile/code-size.js";
import { largest } from "../../testkit/profile/largest.js";
import type { AccountDetail, AccountRow, CodeDetail, Page } from "../api.js";
import { unlessDamaged } from "../catalogue.js";
import { newestOf, pageOf, type Query } from "../query.js";
import type { Scene } from "../scene.js";
import { clip, clipDocs, MAX_LINE } from "../text.js";
import { hasPool } from "./staking.js";

const MAX_FUNCTIONS = 12;
const MAX_EVENTS = 100;
const CODE_BYTES_SHOWN = 1024;

function accountRow(scene: Scene, address: Address): AccountRow {
  const { state } = scene;
  const wasm = state.code(address);
  const type = scene.buildOf(address)?.abi.name;
  return {
    account: scene.ref(address),
    balance: String(state.balance(address)),
    nonce: String(state.nonce(address)),
    contract: wasm && { type: type && clip(type), size: wasm.length },
  };
}

/** The development accounts and the stored keys. */
export function namedAccounts({ known }: Scene): Address[] {
  const funded = fundedAccounts().map(({ address }) => address);
  return [...new Set([...funded, genesisValidator(), treasury(), ...known.keys.keys()])];
}

/** The named ones, and then all others that transactions have concerned. */
export function accounts(scene: Scene, query: Query): Page<AccountRow> {
  const { byAccount, contracts: deployed } = scene.index;
  const all = new Set(namedAccounts(scene));
  for (const [address, list] of byAccount) {
    if (list.length > 0 && !deployed.has(address)) all.add(address);
  }
  const list = [...all];
  return pageOf(list.length, query.number("from"), (at) => accountRow(scene, list[at]!));
}

/** Oldest first. */
export function contractAddresses(scene: Scene): Address[] {
  const { contracts: seen } = scene.index;
  const named = scene.namedContracts().flatMap(({ address }) => (seen.has(address) ? [] : address));
  return [...new Set(named), ...seen.keys()];
}

export function contracts(scene: Scene, query: Query): Page<AccountRow> {
  const list = contractAddresses(scene);
  return newestOf(list.length, query.number("from"), (at) => accountRow(scene, list[at]!));
}

export function account(scene: Scene, query: Query): AccountDetail {
  const address = query.id("address");
  const docs = scene.buildOf(address)?.abi.docs;
  return {
    ...accountRow(scene, address),
    docs: clipDocs(docs),
    transactions: scene.index.byAccount.get(address)?.length ?? 0,
    hasPool: hasPool(scene, address),
  };
}

export function code(scene: Scene, query: Query): CodeDetail {
  const address = query.id("address");
  const wasm = scene.state.code(address);
  if (!wasm) throw new Refusal(404, "There is no contract at this address.");
  const build = scene.buildOf(address);
  if (build) addBuild(wasm, build);
  // A control can put any bytes in a contract's place.
  const { functions = [], rest = [] } = unlessDamaged(() => codeSizeOf(wasm, build)) ?? {};
  const parts = [...largest(functions, "bytes", MAX_FUNCTIONS), ...rest];
  const events = (build?.abi.events ?? []).slice(0, MAX_EVENTS).map(({ name, fields }) => {
    const list = fields.map((field) => `${field.name}: ${formatType(field.type)}`);
    return clip(`${name}(${list.join(", ")})`, MAX_LINE);
  });
  return {
    hash: codeHash(wasm),
    size: wasm.length,
    deployGas: Number(deployGas(wasm.length)),
    loadGas: Number(callBaseGas(wasm.length)),
    parts: parts.map(({ name, bytes }) => ({ name: clip(name), bytes })),
    events,
    start: toHex(wasm.subarray(0, CODE_BYTES_SHOWN)),
  };
}
