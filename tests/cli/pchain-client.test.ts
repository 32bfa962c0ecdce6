// The commands that pchain_client has. The expected text is what pchain_client 0.5 prints.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { address } from "../devnet/support.js";
import { argument, example, workspace } from "./support.js";

const FEES = "--gas-limit 100000000 --max-base-fee-per-gas 8 --priority-fee-per-gas 0";
const SUBMIT = "transaction submit --file tx.json --keypair-name alice";

test("the guide, from building to parsing the result", async () => {
  const { run, write, path } = workspace();
  const printed = async (...parts) => JSON.parse((await run(...parts)).stdout);
  await run("build --source", [example("hello")]);
  await run(
    `transaction create --nonce 0 ${FEES} deploy --contract-code hello.wasm --cbi-version 0`,
  );
  const contract = (await printed(SUBMIT))["Contract Address: "];
  const foretold = await run(`parse contract-address v1 --address ${address("alice")} --nonce 0`);
  expect(foretold.stdout).toBe(`Contract Address: ${contract}\n`);
  await run("query contract --address", contract);
  expect(readFileSync(path("code.wasm"))).toEqual(readFileSync(path("hello.wasm")));

  write("args.json", { arguments: [argument("String", '"Alice"')] });
  await run(
    `transaction create --nonce 1 ${FEES} call --target ${contract} --method hello_from --arguments args.json --amount 3`,
  );
  const hash = (await printed(SUBMIT))["Transaction Hash: "];
  const { transaction, receipt } = await printed("query tx --hash", hash);
  expect(transaction.commands).toEqual([
    {
      Call: {
        target: contract,
        method: "hello_from",
        amount: 3,
        arguments: "[[5,0,0,0,65,108,105,99,101]]",
      },
    },
  ]);
  expect(receipt).toMatchObject([
    {
      V1: {
        exit_code: "Success",
        return_values: "(Base64 encoded) BQAAAA",
        logs: [{ topic: "(UTF8) topic: Hello From" }],
      },
    },
  ]);
  expect((await run("parse call-result --value BQAAAA --data-type u32")).stdout).toBe("5\n");

  const block = await printed("query block --tx-hash", hash);
  expect([block.header.height, block.transactions, block.receipts]).toEqual([
    2,
    [transaction],
    [receipt],
  ]);
  expect(await printed("query block-header --block-height 2")).toEqual(block.header);
  const view = await printed(
    `query view --target ${contract} --method hello_from --arguments args.json`,
  );
  expect(view.V1.return_values).toBe("(Base64 encoded) BQAAAA");
  expect(await run(SUBMIT)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("UnacceptableNonce"),
  });
});

test("staking commands, appended to one V2 transaction", async () => {
  const { run, json, path } = workspace();
  const printed = async (...parts) => JSON.parse((await run(...parts)).stdout);
  const alice = address("alice");
  await run(`transaction create --v2 --nonce 0 ${FEES} pool create --commission-rate 3`);
  for (const command of [
    "deposit create --operator alice --balance 900 --auto-stake-rewards",
    "stake stake --operator alice --max-amount 700",
  ]) {
    await run("transaction append --file tx.json", command);
  }
  expect(JSON.parse(readFileSync(path("tx.json"), "utf8"))).toEqual({
    is_v1: false,
    commands: [
      { CreatePool: { commission_rate: 3 } },
      { CreateDeposit: { operator: alice, balance: 900, auto_stake_rewards: true } },
      { StakeDeposit: { operator: alice, max_amount: 700 } },
    ],
    nonce: 0,
    gas_limit: 100_000_000,
    max_base_fee_per_gas: 8,
    priority_fee_per_gas: 0,
  });
  const { hash } = await json(SUBMIT);
  expect((await printed("query receipt --hash", hash))[2]).toMatchObject({
    V2: { exit_code: "Ok", amount: 700 },
  });
  expect(await printed("query deposit --operator alice --owner alice")).toEqual({
    balance: 900,
    auto_stake_rewards: true,
  });
  const stake = await printed("query stake --operator alice --owner alice");
  expect(stake).toEqual({ owner: alice, power: 700 });
  const pool = { operator: alice, commission_rate: 3, power: 700, operator_stake: stake };
  expect(await printed("query pool --operator alice --with-stakes")).toEqual({
    WithStakes: { ...pool, delegated_stakes: [] },
  });
  expect((await printed("query validators next")).WithoutDelegators).toContainEqual(pool);
  expect(await json("query validators previous")).toMatchObject({ status: 1 });
  // The network account's key 3, the operator, 2: its commission rate.
  const key = Buffer.from([3, ...Buffer.from(alice, "base64url"), 2]).toString("base64url");
  expect(await printed(`query storage --address ${"A".repeat(43)} --key`, key)).toBe("Aw");
});

test.each([
  [
    "call-result --value AgAAAAABAwAAAGEiCg --data-type Vec<Option<String>>",
    '[None, Some("a\\"\\n")]',
  ],
  ["call-result --value AQEAAAAH --data-type Option<Vec<u8>>", "Some([7])"],
  ["call-result --value -_8 --data-type i16", "-5"],
  ["base64-encoding --encode --value [251,255]", "-_8"],
  ["base64-encoding --decode --value -_8", "[251, 255]"],
])("parse %s", async (command, text) => {
  expect(await workspace().run("parse", command)).toEqual({
    status: 0,
    stdout: `${text}\n`,
    stderr: "",
  });
});

test("a schema's fields are read in the order of their bytes, and must use them all", async () => {
  const { run, write } = workspace();
  const inner = [{ argument_type: "u8" }, { argument_name: "b", argument_type: "bool" }];
  const fields = [
    { argument_name: "inner", argument_type: inner },
    { argument_name: "last", argument_type: "u8" },
  ];
  write("schema.json", { argument_name: "Top", argument_type: fields });
  expect((await run("parse call-result --schema-file schema.json --value BwEJ")).stdout).toBe(
    "Top.inner[0]: 7\nTop.inner.b: true\nTop.last: 9\n",
  );
  const tooLong = await run("parse call-result --schema-file schema.json --value BwEJAA");
  expect(tooLong).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("1 unexpected byte"),
  });
});
