// `npm run deploy` runs this on the local chain. `npm run deploy -- --help` lists its flags.
import { runScript } from "pchain-as/deploy";
// This import compiles contracts/counter, if it has changed.
import Counter from "../build/counter.client.js";

await runScript(async ({ deploy, call, signer }) => {
  // Each named step happens once on a network, however often the script is run.
  const counter = await deploy("counter", Counter);
  await call("start at 5", () => counter.add(5n));

  console.log(`The signer's share is ${await counter.share_of(signer)}.`);
});
