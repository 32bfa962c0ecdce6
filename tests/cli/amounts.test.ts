import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatXpll, parseAmount } from "../../runtime/workspace/amounts.js";
import { address } from "../devnet/support.js";
import { workspace } from "./support.js";

test.each([
  ["15", 15n],
  ["1_000", 1000n],
  ["1XPLL", 100_000_000n],
  ["1.5 xpll", 150_000_000n],
  ["0.00000001XPLL", 1n],
  ["0.29XPLL", 29_000_000n],
  ["1_000.100000000XPLL", 100_010_000_000n],
  ["184467440737.09551615XPLL", 2n ** 64n - 1n],
  ...["1.5", "1.0", "-1", "-1XPLL", "0.000000001XPLL", "1,5XPLL", "1e3XPLL", "XPLL", ""].map(
    (text) => [text, undefined],
  ),
])("the amount %j is %s Grays", (text, grays) => {
  expect(parseAmount(text)).toBe(grays);
});

test("an amount is shown exactly", () => {
  expect([0n, 1n, 150_000_000n, 10n ** 9n].map(formatXpll)).toEqual([
    "0 XPLL",
    "0.00000001 XPLL",
    "1.5 XPLL",
    "10 XPLL",
  ]);
  const amounts = fc.bigInt(0n, 2n ** 64n - 1n);
  fc.assert(
    fc.property(amounts, (grays) => parseAmount(formatXpll(grays)) === grays),
    { seed: 1 },
  );
});

test("a transfer moves what it says, and pays its priority fee", async () => {
  const { json, run } = workspace();
  const balance = async (name) => BigInt((await json("query balance --address", name)).balance);
  const start = await balance("bob");
  expect(await json("transfer carol 1.5XPLL --from bob --priority-fee-per-gas 3")).toMatchObject({
    status: 0,
    amount: "150000000",
    recipient: address("carol"),
  });
  expect(await balance("carol")).toBe(start + 150_000_000n);
  expect(await balance("bob")).toBe(start - 150_000_000n - (8n + 3n) * 166_350n);
  expect((await run("transfer carol 7")).stdout).toContain("✓ transfer 0.00000007 XPLL to carol");

  for (const words of ["carol 1.5", "carol 2 XPLL", "carol 184467440738XPLL", "carl 1"]) {
    expect(await json("transfer", words), words).toMatchObject({ status: 2 });
  }
  expect((await run("transfer carol 184467440737XPLL")).status).toBe(1);
  expect(await balance("carol")).toBe(start + 150_000_007n);
});

test("calls, deploys and transaction files take XPLL, and a priority fee", async () => {
  const { json, write, path } = workspace();
  write(
    "till.ts",
    `@contract
export class Till {
  @init open(): void {}
  @call pay(price: u64): u64 { return price; }
}`,
  );
  const fee = "--priority-fee-per-gas 2";
  const deployed = await json(`deploy till.ts --amount 2XPLL ${fee}`);
  const called = await json(`call till pay 0.25XPLL --amount 0.5XPLL ${fee}`);
  expect(called.value).toBe("25000000");
  expect((await json("query balance --address till")).balance).toBe("250000000");
  for (const { hash } of [deployed, called]) {
    expect((await json("query tx --hash", hash)).transaction.priority_fee_per_gas).toBe("2");
  }
  await json(
    "transaction create --nonce 0 --gas-limit 1 --max-base-fee-per-gas 8 --priority-fee-per-gas 0",
    "stake stake --operator bob --max-amount 3XPLL",
  );
  expect(readFileSync(path("tx.json"), "utf8")).toContain('"max_amount": 300000000\n');
});
