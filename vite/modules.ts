// The modules that client.d.ts declares.
import type { Address } from "../runtime/protocol/address.js";

const NAME = "virtual:pchain";
/** Keeps other plugins off a module that is no file. */
const MARK = "\0";

export interface ModuleSource {
  /** The code of `virtual:pchain`. */
  client(): Promise<string>;
  address(name: string): Promise<Address>;
}

export function isOwnModule(id: string): boolean {
  return id === MARK + NAME || id.startsWith(`${MARK}${NAME}/`);
}

export function resolveOwnModule(specifier: string): string | undefined {
  return isOwnModule(MARK + specifier) ? MARK + specifier : undefined;
}

export async function loadOwnModule(id: string, source: ModuleSource): Promise<string | undefined> {
  if (!isOwnModule(id)) return undefined;
  if (id === MARK + NAME) return source.client();
  const address = await source.address(id.slice(`${MARK}${NAME}/`.length));
  return `export default ${JSON.stringify(address)};`;
}
