// ParallelChain's own JavaScript client, against our node.
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { developmentAccount } from "../../runtime/chain/accounts.js";
import { encodeValue } from "../../runtime/index.js";
import { contractAddress } from "../../runtime/protocol/transaction.js";
import { address, probe, servedNode } from "./support.js";

const require = createRequire(import.meta.url);
const { Client } = require("pchain-client-js");
const t = require("pchain-types-js");
const BN = createRequire(require.resolve("pchain-types-js"))("bn.js");

const [alice, bob, validator] = ["alice", "bob", "validator"].map(
  (name) => new t.PublicAddress(address(name)),
);
const target = new t.PublicAddress(contractAddress("v1", address("alice"), 0n));
const option = (value = null) => new t.Option({ value });
const only = (map) => (expect(map.size).toBe(1), [...map.values()][0]);

async function setUp() {
  const { node, url } = await servedNode();
  const client = new Client(url);
  const keypair = new t.Keypair(alice, new t.PrivateKey(developmentAccount("alice").privateKey));
  async function submit(nonce, commands, fees = { max_base_fee_per_gas: new BN(8) }) {
    const fields = { signer: alice, nonce, gas_limit: new BN(100_000_000), ...fees };
    const unsigned = new t.Transaction({
      ...fields,
      commands: commands.map((it) => new t.Command(it)),
    });
    const transaction = await unsigned.toSignedTx(keypair);
    const { error } = await client.submit_transaction(
      new t.SubmitTransactionRequest({ transaction }),
    );
    return { transaction_hash: transaction.hash, error: error.value };
  }
  async function receiptOf({ transaction_hash }) {
    const { receipt } = await client.receipt(new t.ReceiptRequest({ transaction_hash }));
    return receipt.value.command_receipts;
  }
  return { node, client, submit, receiptOf };
}

const deploy = { deploy: new t.Deploy({ contract: probe.wasm, cbi_version: 0 }) };
const call = (method, args) => ({
  call: new t.Call({ target, method, args: option(args), amount: option() }),
});
const transfer = { transfer: new t.Transfer({ recipient: bob, amount: new BN(5) }) };

test("deploy, call, receipt, view and state", async () => {
  const { client, submit, receiptOf } = await setUp();
  expect(await client.is_provider_up()).toBe(true);
  expect(await receiptOf(await submit(0, [deploy]))).toMatchObject([{ exit_status: 0 }]);
  const [added, said] = await receiptOf(
    await submit(1, [call("add"), call("say", [encodeValue("string", "hi")])]),
  );
  expect([...added.return_values]).toEqual([1, 0, 0, 0]);
  expect(
    said.logs.map(({ topic, value }) => `${Buffer.from(topic)} ${Buffer.from(value)}`),
  ).toEqual(["said hi"]);

  const { receipt } = await client.view(
    new t.ViewRequest({ target, method: Buffer.from("total"), args: option() }),
  );
  expect([receipt.exit_status, ...receipt.return_values]).toEqual([0, 1, 0, 0, 0]);

  const storage_keys = new Map([[target, new Set([Uint8Array.of(9), Uint8Array.of(0)])]]);
  const state = await client.state(
    new t.StateRequest({ accounts: new Set([target]), include_contract: true, storage_keys }),
  );
  const { contract, cbi_version, storage_hash } = only(state.accounts).accountWithContract;
  expect([new Uint8Array(contract.value), cbi_version.value]).toEqual([
    new Uint8Array(probe.wasm),
    0,
  ]);
  expect(storage_hash.value).not.toBeNull();
  expect([...only(only(state.storage_tuples))]).toEqual([1, 0, 0, 0]);

  const request = {
    accounts: new Set([bob, alice]),
    include_contract: false,
    storage_keys: new Map(),
  };
  const { accounts } = await client.state(new t.StateRequest(request));
  const nonces = [...accounts].map(([key, it]) => [
    key.toBase64url(),
    Number(it.accountWithoutContract.nonce),
  ]);
  expect(Object.fromEntries(nonces)).toEqual({ [address("alice")]: 2, [address("bob")]: 0 });
});

test("blocks and transactions, by every route to them", async () => {
  const { client, submit } = await setUp();
  const { transaction_hash } = await submit(0, [transfer]);
  const block_hash = (await client.highest_committed_block()).block_hash.value;
  const same = (hash, expected = block_hash) =>
    expect(hash.toBase64url()).toBe(expected.toBase64url());

  const { blockHeader, transactions, receipts } = (
    await client.block(new t.BlockRequest({ block_hash }))
  ).block.value;
  same(blockHeader.hash);
  same(transactions[0].hash, transaction_hash);
  expect(Number(receipts[0].command_receipts[0].gas_used)).toBe(32_820);
  const { block_header } = await client.block_header(new t.BlockHeaderRequest({ block_hash }));
  expect(block_header.value).toEqual(blockHeader);

  const byHash = await client.block_height_by_hash(new t.BlockHeightByHashRequest({ block_hash }));
  expect(Number(byHash.block_height.value)).toBe(1);
  const at = async (height) =>
    (
      await client.block_hash_by_height(
        new t.BlockHashByHeightRequest({ block_height: new BN(height) }),
      )
    ).block_hash.value;
  same(await at(1));
  same(await at(0), blockHeader.justify.block);
  expect(await at(2)).toBeNull();

  const place = await client.transaction_position(
    new t.TransactionPositionRequest({ transaction_hash }),
  );
  same(place.block.value);
  expect(place.position.value).toBe(0);
  for (const include_receipt of [true, false]) {
    const found = await client.transaction(
      new t.TransactionRequest({ transaction_hash, include_receipt }),
    );
    expect(Number(found.transaction.value.commands[0].transfer.amount)).toBe(5);
    expect(found.receipt.value !== null).toBe(include_receipt);
  }
  expect(
    (await client.receipt(new t.ReceiptRequest({ transaction_hash: block_hash }))).receipt.value,
  ).toBeNull();
  expect(
    (await client.block(new t.BlockRequest({ block_hash: transaction_hash }))).block.value,
  ).toBeNull();
});

test("a stake becomes part of the validator set in the next epoch", async () => {
  const { node, client, submit, receiptOf } = await setUp();
  const receipts = await receiptOf(
    await submit(0, [
      {
        createDeposit: new t.CreateDeposit({
          operator: validator,
          balance: new BN(900),
          auto_stake_rewards: true,
        }),
      },
      { stakeDeposit: new t.StakeDeposit({ operator: validator, max_amount: new BN(700) }) },
    ]),
  );
  expect(receipts).toMatchObject([{ exit_status: 0 }, { exit_status: 0 }]);
  const stakes = new Set([[validator, alice]]);
  const deposit = only((await client.deposits(new t.DepositsRequest({ stakes }))).deposits).value;
  expect([Number(deposit.balance), deposit.auto_stake_rewards]).toEqual([900, true]);
  expect(
    Number(only((await client.stakes(new t.StakesRequest({ stakes }))).stakes).value.power),
  ).toBe(700);

  const pool = async (operator, include_stakes) =>
    only(
      (await client.pools(new t.PoolsRequest({ operators: new Set([operator]), include_stakes })))
        .pools,
    ).value;
  expect((await pool(validator, true)).poolWithDelegator.delegated_stakes).toHaveLength(1);
  expect(Number((await pool(validator, false)).poolWithoutDelegator.power)).toBe(1e14 + 700);
  expect(await pool(bob, true)).toBeNull();

  const flags = ["prev", "curr", "next"].flatMap((set) => [
    `include_${set}`,
    `include_${set}_delegators`,
  ]);
  const sets = () =>
    client.validator_sets(
      new t.ValidatorSetsRequest(Object.fromEntries(flags.map((it) => [it, true]))),
    );
  const delegators = ({ value }) => value?.poolsWithDelegator[0].delegated_stakes.length;
  const before = await sets();
  expect(
    [before.prev_validator_set.value, before.curr_validator_set, before.next_validator_set].map(
      delegators,
    ),
  ).toEqual([undefined, 0, 1]);
  node.resume(2);
  node.mine();
  const after = await sets();
  expect([after.prev_validator_set.value, after.curr_validator_set].map(delegators)).toEqual([
    0, 1,
  ]);
});

test("refusals arrive as the protocol's errors", async () => {
  const { submit } = await setUp();
  // The client's default max base fee is 0, which no block accepts.
  expect((await submit(0, [transfer], {})).error).toBe(t.SubmitTransactionError.Other);
  expect((await submit(0, [transfer])).error).toBeNull();
  expect((await submit(0, [transfer])).error).toBe(t.SubmitTransactionError.UnacceptableNonce);
});

test("every staking command arrives as it was meant", async () => {
  const { node, submit } = await setUp();
  const [operator, amount] = [validator, new BN(7)];
  await submit(0, [
    { createPool: new t.CreatePool({ commission_rate: 1 }) },
    { setPoolSettings: new t.SetPoolSettings({ commission_rate: 2 }) },
    { deletePool: new t.DeletePool() },
    { setDepositSettings: new t.SetDepositSettings({ operator, auto_stake_rewards: true }) },
    { topUpDeposit: new t.TopUpDeposit({ operator, amount }) },
    { withdrawDeposit: new t.WithdrawDeposit({ operator, max_amount: amount }) },
    { unstakeDeposit: new t.UnstakeDeposit({ operator, max_amount: amount }) },
  ]);
  expect(node.history.block(1n).transactions[0].commands).toMatchObject([
    { kind: "CreatePool", commissionRate: 1 },
    { kind: "SetPoolSettings", commissionRate: 2 },
    { kind: "DeletePool" },
    { kind: "SetDepositSettings", autoStakeRewards: true },
    { kind: "TopUpDeposit", amount: 7n },
    { kind: "WithdrawDeposit", maxAmount: 7n },
    { kind: "UnstakeDeposit", maxAmount: 7n },
  ]);
});
