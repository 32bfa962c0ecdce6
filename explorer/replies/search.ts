import { isAddress } from "../../runtime/protocol/address.js";
import { fromHex, toBase64url } from "../../runtime/protocol/bytes.js";
import type { Match } from "../api.js";
import { PAGE_SIZE, type Query } from "../query.js";
import type { Scene } from "../scene.js";
import { contractAddresses, namedAccounts } from "./accounts.js";

/** Each needs its code read, so a search by class looks only at the latest. */
const MAX_CONTRACTS = 500;
const MIN_PREFIX = 4;

function byId({ node }: Scene, id: string): Match {
  const height = node.history.heightOf(id);
  if (height !== undefined) return { kind: "block", id: String(height), isExact: true };
  const isSent = node.history.placementOf(id) ?? node.waiting().some(({ hash }) => hash === id);
  return { kind: isSent ? "tx" : "address", id, isExact: true };
}

function byName(scene: Scene, word: string): Match[] {
  const named = scene.namedContracts().map(({ address }) => address);
  const latest = contractAddresses(scene).slice(-MAX_CONTRACTS).reverse();
  const meant = scene.addressOf(word);
  const lower = word.toLowerCase();
  return [...new Set([...namedAccounts(scene), ...named, ...latest])].flatMap((id): Match[] => {
    const account = scene.ref(id);
    const { name, isContract } = account;
    const type = isContract ? scene.buildOf(id)?.abi.name : undefined;
    const isMatch =
      id === meant ||
      [name, type].some((it) => it?.toLowerCase().includes(lower)) ||
      (word.length >= MIN_PREFIX && id.startsWith(word));
    return isMatch ? [{ kind: "address", id, account, isExact: id === meant }] : [];
  });
}

/** By a hash or an address, also in hexadecimal, a height, or a part of a name. */
export function search(scene: Scene, query: Query): Match[] {
  const word = (query.text("q") ?? "").trim();
  const hex = /^(?:0x)?([\da-f]{64})$/i.exec(word)?.[1];
  if (hex || isAddress(word)) return [byId(scene, hex ? toBase64url(fromHex(hex)) : word)];
  const matches = word ? byName(scene, word) : [];
  const digits = /^#?(\d[\d,_]{0,25})$/.exec(word)?.[1]?.replace(/\D/g, "");
  if (digits && scene.block(BigInt(digits))) {
    matches.unshift({ kind: "block", id: String(BigInt(digits)), isExact: true });
  }
  return matches.sort((a, b) => Number(b.isExact) - Number(a.isExact)).slice(0, PAGE_SIZE);
}
