// What each example is for, played through. A story returns the example, for generated calls to follow.
import { readdirSync } from "node:fs";
import { expect } from "vitest";
import { toHex } from "../../../runtime/protocol/bytes.js";
import { hexOf } from "../local-runner.js";
import { ALICE } from "../session.js";
import { lockup } from "./lockup.js";
import { multisig } from "./multisig.js";
import { BOB, build, CAROL, type Deployed, type Stage } from "./stage.js";

export type Story = (stage: Stage) => Promise<Deployed>;

export const EXAMPLES = readdirSync("examples", { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name);

/** Where contract-proxy expects the pony. */
const PONY = "-jUt6jrEfMRD1JM9n6_yAASl2cwsc4tg1Bqp07gvQpU";

/** The story of a funded contract with no init, whose calls all succeed. */
export function plain(source: string, ...calls: [method: string, ...values: unknown[]][]): Story {
  return async (stage) => {
    const pony = await build("examples/my-little-pony");
    stage.session.ask("set-code", hexOf(PONY), toHex(pony.wasm));
    const contract = await stage.deploy(source);
    stage.session.fund(contract.address);
    for (const call of calls) contract.succeeds(...call);
    return contract;
  };
}

const token: Story = async (stage) => {
  await stage.refuse("examples/token", ["Pony Coin", "PONY", 8, 1000n], 1n);
  const coin = await stage.deploy("examples/token", ["Pony Coin", "PONY", 8, 1000n]);
  coin.succeeds("transfer", BOB, 300n);
  coin.succeeds("set_allowance", BOB, 50n);
  coin.with({ from: BOB }).succeeds("transfer_from", ALICE, null, 20n);
  coin.with({ from: BOB }).fails("transfer_from", ALICE, CAROL, 31n);
  expect(coin.view("balance_of", ALICE)).toBe(680n);
  return coin;
};

const nft: Story = async (stage) => {
  const ponies = await stage.deploy("examples/nft", ["Ponies", "PONY"]);
  ponies.succeeds("mint", "1", ALICE, "ipfs://pony");
  ponies.with({ from: BOB }).fails("mint", "2", BOB, "ipfs://pony");
  ponies.succeeds("set_spender", "1", BOB);
  ponies.with({ from: BOB }).succeeds("transfer_from", ALICE, CAROL, "1");
  expect(ponies.view("owner", "1")).toBe(CAROL);
  return ponies;
};

const swapPool: Story = async (stage) => {
  const a = await stage.deploy("examples/token", ["A", "A", 0, 10n ** 9n]);
  const b = await stage.deploy("examples/token", ["B", "B", 0, 10n ** 9n]);
  const pool = await stage.deploy("examples/swap-pool", [a.address, b.address]);
  for (const each of [a, b]) each.succeeds("set_allowance", pool.address, 10n ** 8n);
  pool.succeeds("add_liquidity", 10n ** 6n, 4n * 10n ** 6n, 0n);
  pool.succeeds("swap", a.address, 1000n, 3000n);
  pool.with({ from: BOB }).fails("swap", a.address, 1000n, 0n);
  pool.succeeds("remove_liquidity", 500n);
  return pool;
};

export const STORIES: Record<string, Story> = {
  hello: plain("examples/hello", ["hello"], ["hello_from", "Alice"], ["i_say_hello"]),
  "my-little-pony": plain(
    "examples/my-little-pony",
    ["change_pony", "Sparkle", 3, "mare", "a female pony"],
    ["grow_up"],
    ["self_introduction"],
  ),
  "my-bank": plain(
    "examples/my-bank",
    ["open_account", "Ada", "Byron", "acc1", 100n],
    ["deposit_money", "YWNjMQ==", 50n],
    ["withdraw_money", "YWNjMQ==", 30n],
    ["query_account_balance", "YWNjMQ=="],
  ),
  "contract-proxy": plain(
    "examples/contract-proxy",
    ["grow_up"],
    ["grow_up_2"],
    ["send_tokens", 5n],
  ),
  "my-collections": plain(
    "examples/my-collections",
    ["feed", "fish"],
    ["meow"],
    ["push", 7],
    ["pick", 0n],
    ["add_record", BOB, "bob"],
    ["resolve", BOB],
    ["set_price", "apple", 3],
    ["price", "apple"],
    ["total_price"],
  ),
  "my-pool": plain(
    "examples/my-pool",
    ["init", ALICE, BOB],
    ["create_deposit", 10n ** 10n, true],
    ["stake_deposit", 10n ** 9n],
  ),
  token,
  nft,
  "swap-pool": swapPool,
  multisig,
  lockup,
};
