// What an editor does with a contract: it asks TypeScript's language service.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { deploy, fixture, project } from "../support/contracts.js";
import { linkPackages, ROOT } from "../testkit/support.js";

const TEMPLATE = readFileSync(join(ROOT, "template/contracts/tsconfig.json"), "utf8");
/** What projects from version 0.1.0 have. */
const PLAIN = JSON.stringify({
  extends: "assemblyscript/std/assembly.json",
  compilerOptions: { noEmit: true, skipLibCheck: true },
});

/** Opens a project that has the package installed. `contracts` are the files of that folder. */
function open(config, contracts, others = {}) {
  const inFolder = Object.entries(contracts).map(([name, text]) => [`contracts/${name}`, text]);
  const root = project({
    "contracts/tsconfig.json": config,
    ...Object.fromEntries(inFolder),
    ...others,
  });
  linkPackages(root, ["pchain-as", "assemblyscript"]);
  const path = (name) => join(root, "contracts", name).replaceAll("\\", "/");
  const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(
    path("tsconfig.json"),
    {},
    ts.sys,
  );
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCompilationSettings: () => options,
    getScriptFileNames: () => fileNames,
    getScriptVersion: () => "1",
    getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(ts.sys.readFile(file) ?? ""),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  const errors = () =>
    ts.getPreEmitDiagnostics(service.getProgram()).map(({ file, start, messageText }) => ({
      line: file?.text.split("\n")[file.getLineAndCharacterOfPosition(start).line].trim(),
      message: ts.flattenDiagnosticMessageText(messageText, " "),
    }));
  return { service, path, errors };
}

const TOKEN = readFileSync(fixture("editor"), "utf8");
const PARTS = `
import { Address, ExternalContract, FastMap, FixedBytes, log, transaction, u128 } from "pchain-as/assembly";
@borsh class Entry { constructor(public hash: FixedBytes<32>) {} }
@contractField class Group { total: u128 = u128.Zero; }
@useContract declare class Peer extends ExternalContract { ping(): u8; }
@contract export class Draft {
  group: Group = new Group();
  entries: FastMap<Address, Entry> = new FastMap<Address, Entry>();
  @view static version(): u8 { return 1; }
  @call run(): void {
    this.group.total = (this.group.total + u128.from(new Peer(new Address()).withAmount(1).ping())).sqrt();
    log("topic", transaction.callingAccount());
  }
}`;

describe("code that builds is clean", () => {
  test("the token builds, and its operators are those of wide integers", async () => {
    const token = await deploy(fixture("editor"));
    token.call("mint", 100n);
    token.call("pay", token.address, 50n * 10n ** 18n);
    expect(token.view("paid")).toBe(50n * 10n ** 18n);
  });

  test.each([
    ["the template's settings", TEMPLATE],
    ["AssemblyScript's plain settings", PLAIN],
    ["the typings themselves checked", PLAIN.replace("true}", "false}")],
  ])("with %s", (_, config) => {
    expect(open(config, { "token.ts": TOKEN, "parts.ts": PARTS }).errors()).toEqual([]);
  });

  test("with a base, a part and each of their decorators", () => {
    const page = readFileSync(join(ROOT, "docs/parts.md"), "utf8");
    const bank = /```ts\n(.*?)```/s.exec(page)[1];
    const guarded = bank.replace("@call\n  withdraw", "@call @nonPayable @nonReentrant withdraw");
    expect(guarded).not.toBe(bank);
    expect(open(TEMPLATE, { "bank.ts": guarded }).errors()).toEqual([]);
  });

  test.each([
    ["the template's settings", TEMPLATE],
    ["AssemblyScript's plain settings", PLAIN],
    [
      "a resolution that does not read a package's exports",
      PLAIN.replace("true}", 'true,"moduleResolution":"node10","ignoreDeprecations":"6.0"}'),
    ],
  ])("the ready-made parts, with %s", (_, config) => {
    const read = (name) => readFileSync(fixture(`ready-made/${name}`), "utf8");
    expect(open(config, { "coin.ts": read("coin"), "plots.ts": read("plots") }).errors()).toEqual(
      [],
    );
  });

  test("with no import of the SDK, fields that start as zero, and each spelling of an import", () => {
    const bare =
      "@contract class C { n: u64; @view f(b: Uint8Array): void { for (const x of b); } }";
    const contracts = {
      "a.ts": bare,
      "b.ts": bare,
      "c.ts": "export class P {}",
      "d.ts":
        'export { P } from "./c.ts"; export { P as Q } from "./c.js"; export * from "ledger";',
    };
    const ledger = {
      "node_modules/ledger/package.json": "{}",
      "node_modules/ledger/assembly/index.ts": "export const FEE: u64 = 1;",
    };
    expect(open(TEMPLATE, contracts, ledger).errors()).toEqual([]);
  });
});

test("mistakes are underlined", () => {
  const mistakes = [
    "@veiw class A {}",
    'log("topic", amount);',
    'const text: u128 = "5";',
    "amount * owner;",
    "amount.times(2);",
    'amount.add("2");',
    "amount.lo = 1;",
    "amount.wrappingAdd(1);",
    "u128.Maximum;",
    "u128.fromString(5);",
    "new u128(1, 2, 3);",
    "u128(5);",
    "balances.get(owner) + 1;",
    "for (const balance of balances);",
    "for (const each of owners) each * 2;",
  ];
  const source = `import { Address, FastMap, log, u128, Vector } from "pchain-as/assembly";
    function f(amount: u128, owner: Address, balances: FastMap<Address, u128>, owners: Vector<Address>): void {
      ${mistakes.join("\n")}
    }`;
  const errors = open(TEMPLATE, { "index.ts": source }).errors();
  expect(errors.map(({ line }) => line)).toEqual(mistakes);
});

test("the SDK completes, with its doc comments", () => {
  const { service, path } = open(TEMPLATE, { "index.ts": PARTS });
  const at = (word) => [path("index.ts"), PARTS.indexOf(word)];
  const completions = (word) =>
    service.getCompletionsAtPosition(...at(word), {}).entries.map(({ name }) => name);
  const docs = (word) =>
    ts.displayPartsToString(service.getQuickInfoAtPosition(...at(word)).documentation);

  expect(completions("callingAccount")).toContain("transactionHash");
  expect(completions("sqrt")).toEqual(expect.arrayContaining(["mulDiv", "toU64", "hi"]));
  expect(completions("Zero")).toEqual(expect.arrayContaining(["from", "fromString", "Max"]));
  expect(docs("callingAccount")).toMatch(/^The signer/);
  expect(docs("sqrt")).toBe("Rounds down.");
  expect(docs("from(")).toMatch(/^From any integer type/);
  expect(docs("u128.Zero")).toMatch(/An integer from 0 to 2\^128/);
});
