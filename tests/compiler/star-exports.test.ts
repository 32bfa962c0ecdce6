import { expect, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { deploy, project } from "../support/contracts.js";

const gives = (name, value) => `export function ${name}(): i32 { return ${value}; }`;
const CIRCLE = {
  "ping.ts": `export * from "./pong"; ${gives("ping", 5)}`,
  "pong.ts": `export * from "./ping"; export const pong: i32 = 6; export class Base { n: i32 = 7; }`,
};

test("`export *` gives the names that it does in TypeScript, and the user's before the SDK's", async () => {
  const contract = await deploy(
    project({
      ...CIRCLE,
      "index.ts": `import * as lib from "./lib";
import * as circle from "./ping";
import { chosen, emit, u128 } from "./lib";
import { ping, pong } from "./pong";
@contract class C extends circle.Base {
  @view all(): i32[] {
    return [lib.renamed(), chosen(), lib.chosen(), emit(), ping(), pong, this.n, circle.pong, lib.Side.Right, <i32>u128.from(9).toU64()];
  }
}`,
      "lib.ts": `export * from "pchain-as/assembly";
export * from "./barrel";
export * from "./shadowed";
export { first as chosen } from "./leaf";`,
      "barrel.ts": `export { second as renamed, emit } from "./leaf"; export enum Side { Left, Right }`,
      "shadowed.ts": gives("chosen", -1),
      "leaf.ts": [gives("first", 2), gives("second", 3), gives("emit", 4)].join("\n"),
    }),
  );
  expect(contract.view("all")).toEqual([3, 2, 2, 4, 5, 6, 7, 6, 1, 9]);
});

test("a name that no file of a circle exports is an error at its import", async () => {
  const index = `import { pang } from "./ping";\n@contract class C { @call f(): void {} }`;
  await expect(compile(project({ ...CIRCLE, "index.ts": index }))).rejects.toThrow(
    /index.ts:1:10: .*no exported member 'pang'/,
  );
});
