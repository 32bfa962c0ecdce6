// A counter on Hardhat's in-process network. Hardhat is installed in this folder on first use.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { benchPath } from "../measure.js";

const FOLDER = benchPath("hardhat");

// Leaner than Solidity's would be. Any call data adds one to slot 0; none returns it.
const COUNTER = [
  "36600f57", //       CALLDATASIZE, PUSH1 15, JUMPI
  "600054600052", //   PUSH1 0, SLOAD, PUSH1 0, MSTORE
  "60206000f3", //     PUSH1 32, PUSH1 0, RETURN
  "5b600054600101", // JUMPDEST, PUSH1 0, SLOAD, PUSH1 1, ADD
  "60005500", //       PUSH1 0, SSTORE, STOP
].join("");
const ADDRESS = `0x${"c0".repeat(20)}`;

function install() {
  if (existsSync(join(FOLDER, "node_modules", "hardhat", "package.json"))) return;
  const npm = process.env.npm_execpath;
  if (!npm) throw new Error("Hardhat is not installed. Start this with `npm run bench`.");
  console.error("Installing Hardhat in bench/hardhat…");
  const flags = ["--ignore-scripts", "--no-package-lock", "--no-audit", "--no-fund"];
  const { status } = spawnSync(process.execPath, [npm, "install", "--prefix", FOLDER, ...flags], {
    stdio: ["ignore", 2, 2],
  });
  if (status !== 0) throw new Error("npm could not install Hardhat.");
}

export async function hardhatCounter() {
  install();
  // Only Hardhat's command sends telemetry, and it is never run. This is in case that changes.
  process.env.HARDHAT_DISABLE_TELEMETRY_PROMPT = "true";
  process.env.HARDHAT_CONFIG = join(FOLDER, "hardhat.config.cjs");
  const require = createRequire(import.meta.url);
  const { provider } = require("hardhat").network;
  const [from] = await provider.send("eth_accounts");
  await provider.send("hardhat_setCode", [ADDRESS, `0x${COUNTER}`]);

  // Hardhat signs for its own accounts, but not for one that it impersonates.
  const stranger = `0x${"a1".repeat(20)}`;
  await provider.send("hardhat_impersonateAccount", [stranger]);
  await provider.send("hardhat_setBalance", [stranger, `0x${(10n ** 24n).toString(16)}`]);
  const send = (sender) =>
    provider.send("eth_sendTransaction", [{ from: sender, to: ADDRESS, data: "0x01" }]);
  return {
    version: require("hardhat/package.json").version,
    increment: () => send(stranger),
    incrementSigned: () => send(from),
    value: async () => BigInt(await provider.send("eth_call", [{ to: ADDRESS }])),
  };
}
