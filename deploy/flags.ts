import { Command, InvalidArgumentError } from "commander";
import { U64_MAX } from "../runtime/protocol/u64.js";
import { parseAmount } from "../runtime/workspace/amounts.js";
import { DEFAULT_DATA_FOLDER } from "../runtime/workspace/network.js";
import { UsageError } from "../runtime/workspace/usage-error.js";

export interface Flags {
  url?: string;
  from?: string;
  dataDir?: string;
  dryRun?: boolean;
  priorityFeePerGas?: bigint;
  allowDevelopmentKeys?: boolean;
}

function grays(text: string): bigint {
  const amount = parseAmount(text);
  if (amount !== undefined && amount <= U64_MAX) return amount;
  throw new InvalidArgumentError("Expected a whole number of Grays.");
}

/** `npm run deploy --dry-run` gives the flag to npm, and the script would send for real. */
function refuseFlagsThatNpmTook({ options }: Command): void {
  for (const { long = "" } of options) {
    const variable = `npm_config_${long.slice(2).replaceAll("-", "_")}`;
    if (!process.env[variable] || process.env[variable] === "false") continue;
    const script = process.env.npm_lifecycle_event ?? "deploy";
    throw new UsageError(
      `npm took ${long} for itself. Put "--" before the script's flags: npm run ${script} -- ${long}`,
    );
  }
}

/** An unknown flag is refused: it may be a misspelt `--dry-run`. */
export function readFlags(args: string[]): Flags {
  const command = new Command("pchain-as-deploy")
    .usage("<script> [options]")
    .description("Run a deploy script. The steps that are done on the network are skipped.")
    .option("--url <url>", "use this node, not the local chain")
    .option("--from <key>", "the stored key or development account that signs (default: alice)")
    .option("--dry-run", "show the steps and their cost, and send and record nothing")
    .option("--priority-fee-per-gas <grays>", "for the block's proposer (default: 0)", grays)
    .option("--data-dir <dir>", `holds the local chain (default: ${DEFAULT_DATA_FOLDER})`)
    .option("--allow-development-keys", "use the public development accounts on a distant node")
    .configureOutput({ outputError: () => {} })
    .exitOverride(({ exitCode, message }) => {
      if (exitCode === 0) process.exit(0);
      throw new UsageError(message.replace(/^error: /, ""));
    });
  refuseFlagsThatNpmTook(command);
  return command.parse(args, { from: "user" }).opts();
}
