// pchain-client-js ships its tests, and they hold replies that a real node gave.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { sealBlock } from "../../runtime/protocol/block-hashes.js";
import { deserialize, serialize } from "../../runtime/protocol/codec.js";
import { verifyTransaction } from "../../runtime/protocol/verify.js";
import { ROUTES } from "../../runtime/rpc/routes.js";

const path = createRequire(import.meta.url).resolve("pchain-client-js/tests/client.spec.ts");
const source = readFileSync(path, "utf8");

/** Decodes the reply in the test with this title, and checks that it encodes to the same bytes. */
function captured(title: string, rpc: string) {
  const [, base64] = /Buffer\.from\(\s*"([^"]+)"/.exec(source.split(`it("should ${title}"`)[1]);
  const { response } = ROUTES.v1[rpc];
  const reply = deserialize(response, Buffer.from(base64, "base64"));
  expect(Buffer.from(serialize(response, reply)).toString("base64")).toBe(base64);
  return reply;
}

test("the latest block's hash", () => {
  expect(captured("get highest commited block", "highest_committed_block")).toEqual({
    blockHash: "kZogyt-uZnOnN49o405MaCC0WefSPMpkZsroxk0LaX0",
  });
});

test("a block, whose hashes we work out again", () => {
  const block = captured("query block", "block").block.value;
  expect(block.header.hash).toBe("TLfBH0tsJ7ZODO0BNdQNq08S7sCE3ZNJnUvMbaQjKaU");
  expect(block.header.justify.signatures).toHaveLength(10);
  const unsealed = { ...block.header, hash: "", dataHash: "" };
  expect(sealBlock("v1", unsealed, block.transactions, block.receipts)).toEqual(block);
});

test("validator sets", () => {
  const { previous, current, next } = captured("query validator sets", "validator_sets");
  expect([previous, next]).toEqual([undefined, undefined]);
  expect(current.kind).toBe("WithoutDelegators");
  expect(current.pools.map((pool) => pool.operatorStake.power)).toEqual(Array(10).fill(10n ** 13n));
});

test("a refusal", () => {
  expect(captured("submit a transaction", "submit_transaction")).toEqual({ error: "Other" });
});

test("a transaction, whose signature holds", () => {
  const { transaction, receipt } = captured("query a transaction", "transaction");
  expect(transaction.value.commands).toMatchObject([
    { kind: "WithdrawDeposit", maxAmount: 20_100_000_000n },
  ]);
  expect(() => verifyTransaction(transaction.value, "v1")).not.toThrow();
  expect(receipt.value.outcomes).toMatchObject([{ exitCode: "Failed", gasUsed: 29_960n }]);
});

test("deposits", () => {
  expect(captured("query deposits", "deposits").deposits).toMatchObject([
    { deposit: { balance: 10_190_842_633_791n, autoStakeRewards: false } },
  ]);
});

test("a receipt", () => {
  const { receipt, position } = captured("query receipts", "receipt");
  expect(receipt.value.outcomes).toMatchObject([{ exitCode: "Success", gasUsed: 32_820n }]);
  expect(position).toBe(0);
});
