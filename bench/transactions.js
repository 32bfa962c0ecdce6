// Counter transactions, a block each, beside Hardhat's in-process network.
import { equal } from "node:assert/strict";
import { Chain, Client, decodeResult } from "pchain-as";
import { developmentSigner } from "../dist/runtime/chain/accounts.js";
import { DevelopmentNode } from "../dist/runtime/devnet/development-node.js";
import { memoryStore } from "../dist/runtime/devnet/history.js";
import { loadEngine } from "../dist/runtime/wasm/engine.js";
import { hardhatCounter } from "./hardhat/counter.js";
import { batch, buildContract, COMMAND, formatRatio, formatTime, interleave } from "./measure.js";
import { printRow, startProgram, succeeded, verdict, wallClock } from "./measure.js";

const { wasm, abi } = await buildContract("counter");
const hardhat = await hardhatCounter();

async function compare(label, ours, theirs, target) {
  const times = await interleave({ ours, theirs }, { rounds: 21 });
  const ratio = times.theirs / times.ours;
  const cells = [formatTime(times.ours), formatTime(times.theirs), formatRatio(ratio)];
  printRow(label, ...cells, target ? verdict(ratio, target) : "");
}

const sent = { ours: 0n, theirs: 0n };
const counted = (side, send) => () => (sent[side]++, send());

const chain = await Chain.create();
const { address } = succeeded(chain.deploy(wasm));
const increment = counted("ours", () => succeeded(chain.call(address, "increment")));
const value = () => succeeded(chain.view(address, "value"));
// A turn lasts some 200 ms. In a shorter one, what the other side left to V8's threads shows.
const unsigned = batch(600, counted("theirs", hardhat.increment));

printRow("CPU time, in process", "pchain-as", `Hardhat ${hardhat.version}`, "Faster");
await compare("Unsigned transaction", batch(12000, increment), unsigned, { least: 5 });
const sealed = () => (increment(), chain.block());
await compare("  and its block's hashes and state root", batch(4000, sealed), unsigned, {
  least: 6,
});

// The node behind `pchain-as node`, without HTTP. It signs, hashes and keeps every block.
const node = new DevelopmentNode(memoryStore("v1"), { engine: await loadEngine() });
const alice = developmentSigner("alice");
const sendSigned = (command) => succeeded(node.send([command], alice).receipt.outcomes[0]);
sendSigned({ kind: "Deploy", contract: wasm, cbiVersion: 0 });
await compare(
  "Signed transaction, in a kept block",
  batch(500, () => sendSigned({ kind: "Call", target: address, method: "increment" })),
  batch(150, counted("theirs", hardhat.incrementSigned)),
);
await compare("View", batch(8000, value), batch(300, hardhat.value));

equal(decodeResult(abi, "value", value().returnValue), sent.ours);
equal(await hardhat.value(), sent.theirs);

const server = startProgram(process.execPath, [COMMAND, "node", "--port=0", "--json"], "ignore");
const { url } = JSON.parse(await server.readLine());
const client = new Client(url);
const remote = succeeded(await client.deploy(wasm)).address;
const overHttp = (count, ask) => batch(count, async () => succeeded(await ask()), wallClock);
const times = await interleave({
  "View: one round trip": overHttp(100, () => client.view(remote, "value")),
  "Transaction, from nonce to receipt": overHttp(20, () => client.call(remote, "increment")),
});
server.child.kill();

console.log();
printRow("Wall time, over HTTP on loopback", "pchain-as");
for (const [label, time] of Object.entries(times)) printRow(label, formatTime(time));
