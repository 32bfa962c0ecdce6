// `npm start`: compiles two examples, deploys them on a chain in memory, and calls them.
import { compile } from "../dist/compiler/index.js";
import { Chain, decodeResult, encodeArguments } from "../dist/runtime/index.js";
import { formatCall } from "../dist/testkit/format.js";
import { formatOutcome } from "../dist/testkit/outcome.js";
import { formatNumber, paint } from "../dist/testkit/style.js";

const TOURS = {
  "my-little-pony": [
    ["change_pony", "Sparkle", 3, "mare", "a female pony"],
    ["grow_up"],
    ["self_introduction"],
  ],
  "my-bank": [
    ["open_account", "Ada", "Byron", "acc1", 100],
    ["deposit_money", "YWNjMQ==", 50],
    ["withdraw_money", "YWNjMQ==", 30],
    ["query_account_balance", "YWNjMQ=="],
  ],
};

function show(title, outcome, details) {
  console.log(formatOutcome(title, outcome, details));
  if (outcome.exitCode !== "Success") process.exitCode = 1;
}

const chain = await Chain.create();
for (const [name, calls] of Object.entries(TOURS)) {
  const { wasm, abi } = await compile(`examples/${name}`);
  console.log(
    `\n${paint("bold", `examples/${name}`)}: ${formatNumber(wasm.length)} bytes of WASM\n`,
  );
  const deployed = chain.deploy(wasm);
  show("deploy", deployed, { rows: [["address", deployed.address]] });
  for (const [method, ...values] of calls) {
    const outcome = chain.call(deployed.address, method, encodeArguments(abi, method, values));
    const value =
      outcome.exitCode === "Success" ? decodeResult(abi, method, outcome.returnValue) : undefined;
    show(formatCall(abi.name, method, values), outcome, { value });
  }
}
console.log("\nNext: npx pchain-as run examples/hello hello_from Alice");
