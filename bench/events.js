// Lists the events of 20,000 blocks of a node, beside a loop that fetches each block in turn.
import { equal } from "node:assert/strict";
import { Client, defineContract, listEvents } from "pchain-as";
import { compile } from "pchain-as/compiler";
import { benchPath, COMMAND, formatRatio, formatTime, interleave } from "./measure.js";
import { printRow, startProgram, wallClock } from "./measure.js";

const [EVENTS, BLOCKS_EACH] = [200, 100];

const { abi, wasm } = await compile(benchPath("../tests/testkit/contracts/imitator.ts"));
const node = startProgram(process.execPath, [COMMAND, "node", "--port", "0"]);
let url;
while (!url) url = /http:\/\/[\d.:]+/.exec(await node.readLine())?.[0];
node.child.stdout.removeAllListeners("data").resume();

const client = new Client(url);
const token = await defineContract(abi, wasm).deploy(client);
for (let count = 0; count < EVENTS; count++) {
  await token.mint(token.address, 1n);
  await client.mine(BLOCKS_EACH - 1);
}

const timed = (count) => async () => {
  const started = wallClock();
  equal(await count(), EVENTS);
  return wallClock() - started;
};
const { listing, loop } = await interleave(
  {
    listing: timed(async () => (await listEvents(token)).length),
    loop: timed(async () => {
      let logs = 0;
      for (let height = await client.height(); height > 0n; height--) {
        logs += (await client.block(height)).receipts[0]?.outcomes[0].logs.length ?? 0;
      }
      return logs;
    }),
  },
  { rounds: 1, warmUps: 0 },
);
printRow("", "listEvents", "a loop", "ratio");
printRow("20,000 blocks", formatTime(listing), formatTime(loop), formatRatio(loop / listing));
node.child.kill();
