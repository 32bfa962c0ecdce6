import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import * as library from "../../runtime/index.js";

test("the library exports this and no more", () => {
  expect(Object.keys(library).sort()).toEqual([
    "CallError",
    "Chain",
    "Client",
    "DecodeError",
    "InvalidTransactionError",
    "LimitError",
    "PchainError",
    "RejectedError",
    "RpcError",
    "UndefinedOutcomeError",
    "decodeResult",
    "decodeValue",
    "defineContract",
    "encodeArguments",
    "encodeValue",
    "readAbiFile",
  ]);
});

test("importing it loads no database, engine or HTTP", () => {
  const script = `
    import(${JSON.stringify(new URL("../../dist/runtime/index.js", import.meta.url))}).then(() =>
      console.log([...Object.keys(require.cache), ...process.moduleLoadList].join("\\n")));`;
  const loaded = execFileSync(process.execPath, ["-e", script], { encoding: "utf8" });
  expect(loaded).toContain("NativeModule crypto");
  expect(loaded).not.toMatch(/node_modules.(lmdb|@wasmer)|NativeModule https?$/m);
});
