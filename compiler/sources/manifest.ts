// Reads what a package.json says to this compiler: `"pchain": { "contract": true }`, or false.
import { isAbsolute, relative } from "node:path";
import { isObject } from "../../runtime/protocol/json-shape.js";
import { BuildError } from "../errors.js";

export interface Manifest {
  name?: string;
  /** Whether the package is contract code. Absent if it has not said. */
  isContract?: boolean;
  /** The version range or location of each package that it depends on. */
  dependencies: Record<string, unknown>;
}

export const declaration = (isContract: boolean): string =>
  `"pchain": { "contract": ${isContract} }`;

const FORM = `Write ${declaration(true)} for contract code, or false to keep AssemblyScript's own rules.`;

/** @throws {BuildError} if the declaration cannot be understood: a guess could turn checks off. */
export function parseManifest(path: string, text: string): Manifest {
  const start = text.search(/(?<![\w/-])pchain["']?\s*:/);
  const refuse = (problem: string, at = start): BuildError => errorAt(path, text, at, problem);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    // Nothing else in the file is needed, so its other faults are not the build's business.
    if (start < 0) return { dependencies: {} };
    const position = /at position (\d+)/.exec(String(error))?.[1];
    const fix = text.includes("\ufffd")
      ? "Save the file as UTF-8."
      : "Check its commas and double quotes, and remove any comments.";
    throw refuse(
      `This is not valid JSON, so its "pchain" cannot be read. ${fix}`,
      position === undefined ? start : Number(position),
    );
  }
  if (!isObject(json)) return { dependencies: {} };

  const { name, pchain = {}, dependencies, devDependencies } = json;
  if (!isObject(pchain)) throw refuse(`"pchain" must be an object. ${FORM}`);
  const { contract } = pchain;
  if (contract === undefined && Object.keys(pchain).length > 0) {
    throw refuse(`"pchain" has no "contract". ${FORM}`);
  }
  if (contract !== undefined && typeof contract !== "boolean") {
    throw refuse(`"contract" must be true or false, with no quotes. ${FORM}`);
  }
  return {
    name: typeof name === "string" ? name : undefined,
    isContract: contract,
    dependencies: Object.assign({}, ...[devDependencies, dependencies].filter(isObject)),
  };
}

/** From the current folder, if the file is in it. */
export function shownPath(path: string): string {
  const near = relative(process.cwd(), path);
  return near.startsWith("..") || isAbsolute(near) ? path : near;
}

function errorAt(path: string, text: string, start: number, message: string): BuildError {
  const before = text.slice(0, Math.max(start, 0)).split("\n");
  const [line, column] = [before.length, before.at(-1)!.length + 1];
  const excerpt = text.split("\n")[line - 1]!;
  return new BuildError([{ file: shownPath(path), line, column, message, excerpt, length: 1 }]);
}
