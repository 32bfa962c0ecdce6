// The node and the addresses that a production build is for.
import type { Artifacts } from "../compiler/artifacts.js";
import { type Address, checkAddress } from "../runtime/protocol/address.js";
import { PchainError } from "../runtime/protocol/errors.js";
import { printable, quote } from "../runtime/protocol/text.js";
import { displayUrl, parseHttpUrl } from "../runtime/rpc/locality.js";
import { Deployments } from "../runtime/workspace/deployments.js";
import { DEFAULT_DATA_FOLDER } from "../runtime/workspace/network.js";
import {
  labelOf,
  readRecord,
  recordPath,
  recordPaths,
} from "../runtime/workspace/script-record.js";

const URL_SETTING = "VITE_NODE_URL";

/** Vite's variables, and the file that can hold them. */
export interface Settings {
  values: Record<string, string | undefined>;
  file: string;
}

function refuse(message: string): never {
  throw new PchainError(printable(message));
}

function addressSetting(name: string): string {
  return `VITE_${name.toUpperCase().replace(/[^A-Z\d]/g, "_")}_ADDRESS`;
}

function recordedUrl(file: string): string {
  const local = recordPath(DEFAULT_DATA_FOLDER, labelOf(undefined));
  const paths = recordPaths(DEFAULT_DATA_FOLDER, labelOf(undefined)).filter((it) => it !== local);
  const fix = `${URL_SETTING}, in the environment or in ${file}`;
  if (paths.length === 0) {
    refuse(
      `The page needs a node, and no deploy to one is recorded. Run \`npm run deploy -- --url <url> --from <key>\` first, or set ${fix}.`,
    );
  }
  // A guess could send a page for the mainnet to the testnet.
  if (paths.length > 1)
    refuse(`Several networks are recorded: ${paths.join(", ")}. Choose one with ${fix}.`);
  return (
    readRecord(paths[0]!).url ??
    refuse(
      `${paths[0]} leaves out its node's URL, whose path may be a secret. Set ${fix}. Every visitor can read it.`,
    )
  );
}

export function chooseUrl({ values, file }: Settings): string {
  const text = values[URL_SETTING] || recordedUrl(file);
  let url: URL;
  try {
    url = parseHttpUrl(text);
  } catch (error) {
    refuse(`${URL_SETTING} is wrong. ${(error as Error).message}`);
  }
  if (url.username || url.password) {
    refuse(
      `${URL_SETTING} has a user or a password, which every visitor could read. Leave it out.`,
    );
  }
  return displayUrl(url);
}

export function chooseAddress(
  name: string,
  url: string,
  builds: Artifacts[],
  { values, file }: Settings,
): Address {
  const setting = addressSetting(name);
  if (values[setting]) return checkAddress(values[setting], setting);
  const fix = `set ${setting}, in the environment or in ${file}`;
  const { address, wasmHash, abi } =
    new Deployments(DEFAULT_DATA_FOLDER, url).find(name) ??
    refuse(
      `No contract named ${quote(name)} is recorded for ${url}. Run \`npm run deploy -- --url ${url} --from <key>\`, or ${fix}.`,
    );
  // The client of other code may read another field under the same name.
  const namesakes = builds.filter((build) => build.abi.name === abi?.name);
  if (namesakes.length > 0 && namesakes.every((build) => build.abi.build.wasmHash !== wasmHash)) {
    refuse(
      `${abi!.name} has changed since it was deployed at ${address} as ${quote(name)}, so the page could misread it. Build from the source that was deployed, or deploy under a new name. If the change does not concern the page, ${fix}.`,
    );
  }
  return address;
}
