import { createHash } from "node:crypto";
import { testChain } from "pchain-as/testkit";
import { expect, test } from "vitest";
import Bank from "../../build/my-bank.client.js";

const ID = "YWNjMQ=="; // "acc1" in base64

const chain = await testChain();
const bank = await Bank.deploy(chain);
const opening = await bank.open_account("Ada", "Byron", "acc1", 100n).outcome();

const statement = (balance: number) =>
  `The updated balance is: \nName: Ada Byron\nAccount Number: ${ID}\nBalance: ${balance}`;

const expectBalance = (id: string, balance: number) =>
  expect(bank.query_account_balance(id)).toEmit(
    "bank: query_account_balance",
    `The current balance is: ${balance}`,
  );

test("opens an account", async () => {
  await expect(opening).toEmit(
    "bank_account: Open",
    `Successfully opened account for Ada, Byron with account_id: ${ID}`,
  );
  await expectBalance(ID, 100);
  expect(await bank.storage.num_of_account.get()).toBe(1n);
});

test("makes an id from the names if none is given", async () => {
  await bank.open_account("Alan", "Turing", "", 7n);
  await expectBalance(createHash("sha256").update("AlanTuring").digest("base64"), 7);
  expect(await bank.storage.num_of_account.get()).toBe(2n);
});

test("takes deposits and pays withdrawals", async () => {
  await expect(bank.deposit_money(ID, 50n)).toEmit("bank: deposit_money", statement(150));
  await expect(bank.withdraw_money(ID, 30n)).toEmit("bank: withdraw_money", statement(120));
  await expectBalance(ID, 120);
});

test("pays out all of a balance, and no more", async () => {
  await expect(bank.withdraw_money(ID, 101n)).toEmit("bank: withdraw_money", /not have enough/);
  await expect(bank.withdraw_money(ID, 100n)).toEmit("bank: withdraw_money", statement(0));
});

test("fails a deposit that would overflow", async () => {
  await expect(bank.deposit_money(ID, 2n ** 64n - 100n)).toFailWith("Integer overflow");
  await expectBalance(ID, 100);
});

test("says so when there is no such account", async () => {
  const missing = "No such account found";
  await expect(bank.query_account_balance("x")).toEmit("bank: query_account_balance", missing);
  await expect(bank.deposit_money("x", 1n)).toEmit("bank: deposit_money", missing);
  await expect(bank.withdraw_money("x", 1n)).toEmit("bank: withdraw_money", missing);
});
