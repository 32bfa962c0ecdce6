// Puts each unit of a call's gas under the functions that were running when it was charged.
import { replay } from "../../runtime/chain/replay.js";
import type { ContractCall, GasCategory, Observer } from "../../runtime/execution/observer.js";
import type { Substitute } from "../../runtime/execution/observer.js";
import type { Address } from "../../runtime/protocol/address.js";
import type { Command } from "../../runtime/protocol/command.js";
import type { Outcome } from "../../runtime/protocol/receipt.js";
import type { HostName } from "../../runtime/wasm/host-imports.js";
import { buildOf } from "../debug/builds.js";
import type { Legend } from "../debug/legend.js";
import { DebugInfo } from "../debug/locations.js";
import { commandOf, notReplayable } from "../debug/recording.js";
import { debugNamer, type Namer, releaseNamer } from "./namers.js";

export type Category = Exclude<GasCategory, "inclusion">;

export interface GasNode {
  name: string;
  /** A function's own gas is its instructions. A call has none of its own. */
  kind: Category | "call";
  /** Without its children's. Refunds are negative. */
  own: number;
  children: Map<string, GasNode>;
}

const LEAF_NAMES: Partial<Record<Category, string>> = {
  code: "load code",
  memory: "copy memory",
  return: "return value",
  adjustment: "adjustment",
  log: "log",
  balance: "balance",
};

function childOf(parent: GasNode, name: string, kind: GasNode["kind"]): GasNode {
  const key = `${kind} ${name}`;
  let child = parent.children.get(key);
  if (!child) parent.children.set(key, (child = { name, kind, own: 0, children: new Map() }));
  return child;
}

class TreeBuilder implements Observer {
  readonly root: GasNode = { name: "all", kind: "call", own: 0, children: new Map() };
  namer: Namer | undefined;
  /** For each command or call that is open: its node, and that of its running function. */
  private readonly open: { base: GasNode; top: GasNode; namer?: Namer }[] = [];
  private access = "";
  private host = "";
  /** An inner call's code is paid for before the call begins. */
  private loading = 0;

  constructor(private readonly legend: Legend) {}

  enterCommand(command: Command): void {
    this.begin(childOf(this.root, this.legend.title(command), "call"));
  }

  leaveCommand(): void {
    this.chargeLoading();
    this.open.pop();
  }

  enterCall(call: ContractCall): void {
    const { base, top } = this.open.at(-1)!;
    this.begin(call.depth > 0 ? childOf(top, this.legend.title(commandOf(call)), "call") : base);
    this.open.at(-1)!.namer = this.namer;
    this.chargeLoading();
  }

  leaveCall(): void {
    this.open.pop();
  }

  functionStack(functions: readonly number[]): void {
    const frame = this.open.at(-1)!;
    const names = functions.flatMap((index) => frame.namer!(index) ?? []);
    frame.top = names.reduce((node, name) => childOf(node, name, "instructions"), frame.base);
  }

  hostCall(name: HostName): void {
    this.host = name;
  }

  storageRead(address: Address, key: Uint8Array): void {
    this.access = `read ${this.legend.fieldsOf(address).name(key)}`;
  }

  storageWrite(address: Address, key: Uint8Array): void {
    this.access = `write ${this.legend.fieldsOf(address).name(key)}`;
  }

  gas(category: GasCategory, amount: number): void {
    const frame = this.open.at(-1);
    if (!frame || category === "inclusion") return;
    if (category === "code") this.loading += amount;
    else if (category === "instructions" && frame.top !== frame.base) frame.top.own += amount;
    else childOf(frame.top, this.leafName(category, frame.namer), category).own += amount;
  }

  private leafName(category: Category, namer: Namer | undefined): string {
    if (category === "storage") return namer ? this.access : "staking records";
    return LEAF_NAMES[category] ?? (category === "crypto" ? this.host : category);
  }

  private begin(node: GasNode): void {
    this.open.push({ base: node, top: node });
  }

  private chargeLoading(): void {
    if (this.loading) childOf(this.open.at(-1)!.base, LEAF_NAMES.code!, "code").own += this.loading;
    this.loading = 0;
  }
}

const SILENT: Substitute["imports"] = { fail() {}, print() {} };

/** Replays `outcome` on the deployed code, or on the debug builds that are known. */
export function gasTree(outcome: Outcome, legend: Legend, code: "deployed" | "debug"): GasNode {
  const observer = new TreeBuilder(legend);
  const substitute = (_address: Address, wasm: Uint8Array): Substitute | undefined => {
    const debug = code === "debug" ? buildOf(wasm)?.debug : undefined;
    observer.namer = debug ? debugNamer(DebugInfo.of(debug)) : releaseNamer(wasm);
    return debug && { code: debug.wasm, imports: SILENT };
  };
  const hasSpareGas = code === "debug";
  if (!replay(outcome, { observer, substitute, hasSpareGas })) throw notReplayable();
  return observer.root;
}

export function* allNodes(node: GasNode): Generator<GasNode> {
  yield node;
  for (const child of node.children.values()) yield* allNodes(child);
}
