import type { Address } from "./address.js";
import * as c from "./codec.js";

/** One step of a transaction. Amounts are in grays. */
export type Command =
  | { kind: "Transfer"; recipient: Address; amount: bigint }
  | { kind: "Deploy"; contract: Uint8Array; cbiVersion: number }
  | { kind: "Call"; target: Address; method: string; arguments?: Uint8Array[]; amount?: bigint }
  | { kind: "CreatePool"; commissionRate: number }
  | { kind: "SetPoolSettings"; commissionRate: number }
  | { kind: "DeletePool" }
  | { kind: "CreateDeposit"; operator: Address; balance: bigint; autoStakeRewards: boolean }
  | { kind: "SetDepositSettings"; operator: Address; autoStakeRewards: boolean }
  | { kind: "TopUpDeposit"; operator: Address; amount: bigint }
  | { kind: "WithdrawDeposit"; operator: Address; maxAmount: bigint }
  | { kind: "StakeDeposit"; operator: Address; maxAmount: bigint }
  | { kind: "UnstakeDeposit"; operator: Address; maxAmount: bigint }
  | { kind: "NextEpoch" };

export type CommandKind = Command["kind"];
export type CommandOf<K extends CommandKind> = Extract<Command, { kind: K }>;

/** The only version of the contract binary interface that the network knows. */
export const CBI_VERSION = 0;

export const argumentsCodec = c.array(c.bytes);

const noFields = c.struct({});
const poolSettings = c.struct({ commissionRate: c.u8 });
const upTo = c.struct({ operator: c.address, maxAmount: c.u64 });

export const commandCodec = c.union<Command>("a command", {
  Transfer: c.struct({ recipient: c.address, amount: c.u64 }),
  Deploy: c.struct({ contract: c.bytes, cbiVersion: c.u32 }),
  Call: c.struct<Omit<CommandOf<"Call">, "kind">>({
    target: c.address,
    method: c.string,
    arguments: c.option(argumentsCodec),
    amount: c.option(c.u64),
  }),
  CreatePool: poolSettings,
  SetPoolSettings: poolSettings,
  DeletePool: noFields,
  CreateDeposit: c.struct({ operator: c.address, balance: c.u64, autoStakeRewards: c.bool }),
  SetDepositSettings: c.struct({ operator: c.address, autoStakeRewards: c.bool }),
  TopUpDeposit: c.struct({ operator: c.address, amount: c.u64 }),
  WithdrawDeposit: upTo,
  StakeDeposit: upTo,
  UnstakeDeposit: upTo,
  NextEpoch: noFields,
});

/** Whether the command returns the amount that it moved, as a u64. */
export function returnsAmount(kind: CommandKind): boolean {
  return kind === "WithdrawDeposit" || kind === "StakeDeposit" || kind === "UnstakeDeposit";
}
