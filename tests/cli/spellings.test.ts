// Every command and flag of pchain_client 0.4.3, 0.4.4 and 0.5, and the lines of the guides.
import { readFileSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { Program } from "../../cli/program.js";
import { parseRustType } from "../../runtime/workspace/rust-type.js";
import { address } from "../devnet/support.js";
import { workspace } from "./support.js";

const FEES = "--nonce 0 --gas-limit 100000 --max-base-fee-per-gas 8 --priority-fee-per-gas 0";
const fees = { nonce: 0n, gasLimit: 100_000n, maxBaseFeePerGas: 8n, priorityFeePerGas: 0n };
const BYTES = Uint8Array.of(0xfb, 0xff);

/** `@` stands for an address or a hash, in the line and in the values. */
const COMMANDS = [
  ["transfer --recipient @ --amount 100", { recipient: "@", amount: 100n }],
  ["transfer --recipient=@ --amount=+100", { recipient: "@", amount: 100n }],
  ["deploy --contract-code a.wasm --cbi-version 0", { contractCode: "a.wasm", cbiVersion: 0 }],
  ["call --target @ --method m", { target: "@", method: "m" }],
  ["call --target @ --method m --arguments a.json --amount 3", { arguments: "a.json", amount: 3n }],
  [
    "deposit create --operator @ --balance 5 --auto-stake-rewards",
    { operator: "@", balance: 5n, autoStakeRewards: true },
  ],
  ["deposit top-up --operator @ --amount 5", { operator: "@", amount: 5n }],
  ["deposit withdraw --operator @ --max-amount 5", { operator: "@", maxAmount: 5n }],
  ["deposit update-settings --operator @ --auto-stake-rewards", { autoStakeRewards: true }],
  ["stake stake --operator @ --max-amount 5", { operator: "@", maxAmount: 5n }],
  ["stake unstake --operator @ --max-amount 5", { operator: "@", maxAmount: 5n }],
  ["pool create --commission-rate 3", { commissionRate: 3 }],
  ["pool update-settings --commission-rate +3", { commissionRate: 3 }],
  ["pool delete", {}],
];

const LINES = [
  ...COMMANDS.flatMap(([line, values]) => [
    [`transaction create ${FEES} ${line}`, { ...fees, ...values, destination: "tx.json" }],
    [`transaction create ${FEES} --v1 ${line}`, { ...values, v1: true }],
    [`transaction create --destination t.json --v2 ${FEES} ${line}`, { ...values, v2: true }],
    [`transaction append --file t.json ${line}`, { ...values, file: "t.json" }],
  ]),
  ["transaction submit --file t.json --keypair-name me", { file: "t.json", keypairName: "me" }],
  ...["--name me", "--name=me", "--keypair-name me", "--keypair-name=me"].flatMap((name) => [
    [`keys create ${name}`, { keypairName: "me" }],
    [`keys import --private @ --public @ ${name}`, { private: "@", keypairName: "me" }],
    [`keys export ${name}`, { keypairName: "me" }],
    [`keys export ${name} --destination k.json`, { keypairName: "me", destination: "k.json" }],
    [`keys sign --message -_8 ${name}`, { keypairName: "me", message: BYTES }],
  ]),
  ["keys import --private @ --public @ --name -me", { keypairName: "-me" }],
  ["keys create", {}],
  ["keys list", {}],
  ...["balance", "nonce", "contract"].map((it) => [`query ${it} --address @`, { address: "@" }]),
  ["query contract --address @ --destination c.wasm", { destination: "c.wasm" }],
  ["query storage --address @ --key -_8", { address: "@", key: BYTES }],
  ["query view --target @ --method m --arguments a.json", { target: "@", arguments: "a.json" }],
  ...["block", "block-header"].flatMap((it) => [
    [`query ${it} --block-height 7`, { blockHeight: 7n }],
    [`query ${it} --block-hash @`, { blockHash: "@" }],
    [`query ${it} --tx-hash @`, { txHash: "@" }],
    [`query ${it} --latest`, { latest: true }],
  ]),
  ...["tx", "receipt"].map((it) => [`query ${it} --hash @`, { hash: "@" }]),
  ...["deposit", "stake"].map((it) => [`query ${it} --operator @ --owner @`, { owner: "@" }]),
  ["query pool --operator @ --with-stakes", { operator: "@", withStakes: true }],
  ...["previous", "current", "next"].map((it) => [
    `query validators ${it} --with-delegator`,
    { withDelegator: true },
  ]),
  ["parse base64-encoding --encode --value [8,8]", { encode: true, value: "[8,8]" }],
  ["parse base64-encoding --decode --value @", { decode: true, value: "@" }],
  ["parse call-result --value -_8 --data-type [u8;32]", { value: BYTES, dataType: "[u8;32]" }],
  ["parse call-result --value -_8 --schema-file s.json", { schemaFile: "s.json" }],
  ["parse contract-address --address @ --nonce 1", { address: "@", nonce: 1n, words: ["v1"] }],
  ["parse contract-address v1 --address @ --nonce 1", { address: "@", words: ["v1"] }],
  [
    "parse contract-address v2 --address @ --nonce 1 --deploy_cmd_index 2",
    { deploy_cmd_index: 2, words: ["v2"] },
  ],
  ["config setup --url http://127.0.0.1:1/", { url: "http://127.0.0.1:1/" }],
  ["config list", {}],
  ["build --source a --source b --destination out", { source: ["a", "b"], destination: "out" }],
];

/** What the command's handler would be given. It does not run. */
async function parse(args) {
  let given;
  const handle = vi.spyOn(Program.prototype, "handle").mockImplementation(function () {
    return this.action(
      () => void (given = { ...this.optsWithGlobals(), words: this.processedArgs }),
    );
  });
  onTestFinished(() => handle.mockRestore());
  const program = new Program("pchain-as").option("--json");
  (await import(`../../cli/commands/${args[0]}.ts`)).define(program.command(args[0]));
  await program.parseAsync(args, { from: "user" });
  return given;
}

test.each(LINES)("%s", async (line, values) => {
  // One address in 64 begins as a flag does.
  for (const start of ["kR", "-h", "-V", "--"]) {
    const word = start.padEnd(43, "A");
    const expected = Object.entries(values).map(([name, it]) => [name, it === "@" ? word : it]);
    const given = await parse(line.replaceAll("@", word).split(" "));
    for (const [name, value] of expected) {
      expect(value === BYTES ? Uint8Array.from(given[name]) : given[name], name).toEqual(value);
    }
    expect(given).toBeDefined();
  }
});

test.each([
  ["[ u8 ; 32 ]", { fixedBytes: 32 }],
  ["Array<u8, 64>", { fixedBytes: 64 }],
  ["Option<[u8;64]>", { option: { fixedBytes: 64 } }],
  ["OptionArray<u8, 32>", { option: { fixedBytes: 32 } }],
  ["Vec< Option < String > >", { array: { option: "string" } }],
])("the type %s", (text, type) => {
  expect(parseRustType(text, "it")).toEqual(type);
});

test("the version, the help and the guides' --name, in the real command", async () => {
  const { run, json } = workspace();
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url)));
  for (const flag of ["-V", "--version"]) expect((await run(flag)).stdout).toBe(`${version}\n`);
  for (const line of ["keys create -h", "keys help create", "help keys create"]) {
    expect(await run(line), line).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("Usage: pchain-as keys create"),
    });
  }
  expect(await json("keys create --name me")).toMatchObject({ status: 0, name: "me" });
  expect(await json("keys sign --message AA --name bob")).toMatchObject({
    public_key: address("bob"),
  });
  expect(await json("query nonce --address", "-V".padEnd(43, "A"))).toMatchObject({ nonce: "0" });
});
