// What belongs to the user and not to a project: keys, and the node that commands use by default.
import { existsSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { asObject, asString, checkVersion } from "../protocol/json-shape.js";
import { readJsonFile } from "./json.js";
import { withFileErrors } from "./text-file.js";
import { PRIVATE_FILE, replaceFile } from "./write-file.js";

const CONFIG_VERSION = 1;

export function homeFolder(): string {
  return process.env.PCHAIN_AS_HOME || join(homedir(), ".pchain-as");
}

function configPath(): string {
  return join(homeFolder(), "config.json");
}

export function readDefaultUrl(): string | undefined {
  if (!existsSync(configPath())) return undefined;
  return readJsonFile(configPath(), (json) => {
    const { version, url } = asObject(json, "The file");
    checkVersion(version, "version", CONFIG_VERSION);
    return asString(url, "url");
  });
}

export function writeDefaultUrl(url: string | undefined): void {
  const path = configPath();
  // A URL may hold a password.
  if (url) replaceFile(path, `${JSON.stringify({ version: CONFIG_VERSION, url })}\n`, PRIVATE_FILE);
  else withFileErrors("delete", path, () => rmSync(path, { force: true }));
}
