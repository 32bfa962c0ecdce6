// The explorer on a chain of 20,000 blocks that each hold a call, against one of 100.
import { explorer } from "../dist/explorer/index.js";
import { developmentSigner } from "../dist/runtime/chain/accounts.js";
import { deployCommands } from "../dist/runtime/chain/deployment.js";
import { contractAddress } from "../dist/runtime/protocol/transaction.js";
import { startNode } from "../dist/runtime/workspace/start-node.js";
import { batch, buildContract, formatRatio, formatTime, interleave } from "./measure.js";
import { printRow, succeeded, verdict } from "./measure.js";

const [SHORT, LONG] = [100, 20_000];
const alice = developmentSigner("alice");
const { wasm } = await buildContract("counter");

async function chainOf(blocks) {
  const { node, url, close } = await startNode({ port: 0, routes: (it) => [explorer(it)] });
  const address = contractAddress(node.protocol, alice.address, 0n);
  node.send((at) => deployCommands(wasm, undefined, at), alice);
  const call = () => node.send([{ kind: "Call", target: address, method: "increment" }], alice);
  const { hash } = call().transaction;
  while (node.history.head().height < blocks) succeeded(call().receipt);
  const query = new globalThis.URLSearchParams({ address, hash, id: "50", q: "count" });
  async function ask(route) {
    const reply = await globalThis.fetch(`${url}/explorer/api/${route}?${query}`);
    if (!reply.ok) throw new Error(await reply.text());
    await reply.json();
  }
  return { ask, close };
}

const [short, long] = [await chainOf(SHORT), await chainOf(LONG)];
await short.ask("overview");
printRow("CPU time of a request and its reply", "100 blocks", "20,000 blocks");
printRow(
  "the first overview, which reads each block",
  "",
  formatTime(await batch(1, () => long.ask("overview"))()),
);
const ROUTES =
  "overview blocks block transactions transaction trace profile account storage search";
for (const route of ROUTES.split(" ")) {
  const sides = { short: batch(5, () => short.ask(route)), long: batch(5, () => long.ask(route)) };
  const times = await interleave(sides, { rounds: 5, warmUps: 1 });
  const ratio = times.long / times.short;
  printRow(
    route,
    formatTime(times.short),
    formatTime(times.long),
    formatRatio(ratio),
    verdict(ratio, { most: 2 }),
  );
}
await Promise.all([short.close(), long.close()]);
