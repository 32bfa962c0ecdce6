import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { declarationOf } from "../../compiler/declaration/declaration.js";
import { compile } from "../../compiler/index.js";
import { checkAbi } from "../../runtime/abi/check.js";
import { deploy, fixture, project } from "../support/contracts.js";
import { linkPackages, ROOT } from "../testkit/support.js";

function editorErrors(folder) {
  linkPackages(folder, ["pchain-as", "assemblyscript"]);
  const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(
    join(folder, "tsconfig.json"),
    {},
    ts.sys,
  );
  return ts
    .getPreEmitDiagnostics(ts.createProgram(fileNames, options))
    .map(({ file, start, messageText }) => [file?.text.slice(start, start + 40), messageText]);
}

const caller = (declaration, source) =>
  project({
    "tsconfig.json": readFileSync(join(ROOT, "template/contracts/tsconfig.json"), "utf8"),
    "other.ts": declaration,
    "index.ts": source,
  });

test("a declaration calls its contract, and has its comments", async () => {
  const callee = await deploy(fixture("variants"));
  const { source, warnings } = declarationOf(callee.abi);
  expect(warnings).toEqual([]);
  expect(source).toContain("/** Sends Grays. */\n@variant(0)\nexport class Pay extends Action {");

  const folder = caller(
    source,
    `import { Address, Option, Result } from "pchain-as/assembly";
    import { Action, Batch, Maybe_i32, Pay, Proposal, Stop, Variants } from "./other";
    @contract export class Caller {
      @call run(at: Address): Action {
        const other = new Variants(at);
        other.set(new Batch([new Pay(at, 5), new Stop()]));
        const given = Option.some<Proposal>(new Proposal(1, other.get(), null));
        const back = other.wrapped(Result.ok<Option<Proposal>, Maybe_i32>(given));
        const action = back.unwrap().unwrap().action;
        return action instanceof Batch ? action.actions[0] : action;
      }
    }`,
  );
  const pay = { kind: "Pay", to: callee.address, amount: 5n };
  expect((await deploy(folder, callee.chain)).call("run", callee.address)).toEqual(pay);
  expect(callee.view("get")).toEqual({ kind: "Batch", actions: [pay, { kind: "Stop" }] });
  // Written by hand, events and variants are clean too.
  for (const name of ["events", "variants"])
    copyFileSync(fixture(name), join(folder, `${name}.ts`));
  expect(editorErrors(folder)).toEqual([]);
});

test("a token's declaration takes a plain address or null, and keeps its fields' names", async () => {
  const token = await deploy(join(ROOT, "examples/token"));
  const folder = caller(
    declarationOf(token.abi).source,
    `import { Address, transaction } from "pchain-as/assembly";
    import { ${token.abi.name} as Coin } from "./other";
    @contract export class Caller {
      @call run(at: Address): string {
        const coin = new Coin(at);
        coin.init("Carrot", "CRT", 2, 10);
        coin.transfer(at, 3);
        coin.transfer(null, 2);
        const left = coin.balance_of(transaction.currentAccount());
        return \`\${left} of \${coin.token().total_supply} \${coin.token().symbol}\`;
      }
    }`,
  );
  expect((await deploy(folder, token.chain)).call("run", token.address)).toBe("5 of 8 CRT");
});

const WORDS = `abstract as async await break case catch class const constructor continue debugger
  declare default delete do else enum export extends false finally for from function get if
  implements import in instanceof interface is keyof let module namespace new null of override
  package private protected public readonly return set static super switch this throw true try type
  typeof var void while with yield undefined any bigint never object symbol unknown
  string number boolean bool u8 u64 usize i32 f64 auto
  Address Option Result Map Set Array String Object Error Uint8Array ExternalContract FixedBytes u128
  borsh variant useContract contract store load changetype offsetof toString valueOf withAmount
  prototype __pchain __address __node0 __write __proto__ _ $ é`.split(/\s+/);
const TEXTS = [
  "",
  "1st",
  "a b",
  "a_b",
  "x(): void; y",
  '"; //',
  "*/ y /*",
  "a\nb",
  "\u202eab",
  "- _x",
];
const DOCS = "*/ export const injected = 1; /*\n@ts-expect-error\u2028\u202e\u001b[2J `${x}` \\";

test("any text in an ABI stays text", async () => {
  const names = [...WORDS, ...TEXTS];
  const fields = names.map((name) => ({ name, type: "u8", docs: DOCS }));
  const one = [{ name: "n", type: "u8" }];
  const types = {
    ...Object.fromEntries(names.map((name) => [name, { kind: "struct", fields: one, docs: DOCS }])),
    Fields: { kind: "struct", fields, docs: "@ts-expect-error" },
    Plain: { kind: "enum", variants: names, docs: DOCS },
    Union: { kind: "union", variants: names.map((name) => ({ name, fields: one, docs: DOCS })) },
    All: { kind: "struct", fields: names.map((name) => ({ name, type: { defined: name } })) },
    Empty: { kind: "struct", fields: [] },
  };
  const taking = (name, ...list) => ({
    name,
    kind: "call",
    parameters: list.map((type, at) => ({ name: `p${at}`, type })),
  });
  const defined = (list) => list.map((name) => ({ defined: name }));
  const others = [{ set: { defined: "Plain" } }, { map: { key: "string", value: "bytes" } }];
  const methods = [
    ...names.map((name) => ({ ...taking(name), docs: DOCS })),
    { name: "named", kind: "view", parameters: fields },
    taking("typed", ...defined(["Fields", "Plain", "Union", "All"]), ...others, "address", "u128"),
    taking("empty", { option: { defined: "Empty" } }),
    taking("sizeless", { array: { fixedBytes: 0 } }),
    taking("unordered", { set: "bytes" }),
  ];
  const build = { wasmHash: "", toolchain: {}, settings: {}, sources: {} };
  const abi = { abiVersion: 2, name: "Other", docs: DOCS, methods, types, storage: [], build };
  const { source, warnings } = declarationOf(checkAbi(abi));

  const isLeftOut = (name) => warnings.some((one) => one.includes(`out ${JSON.stringify(name)},`));
  expect(["empty", "sizeless", "unordered", "withAmount", "a b"].every(isLeftOut)).toBe(true);
  expect(["delete", "new", "from", "get", "set", "é", "typed"].some(isLeftOut)).toBe(false);
  expect(source.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u2028\u202e]/u);
  expect(source.replace(/\/\*[^]*?\*\//g, "")).not.toContain("injected");

  const called = WORDS.filter((name) => !isLeftOut(name));
  const folder = caller(
    source,
    `import { Address, u128 } from "pchain-as/assembly";
    import { All, Fields, Other, Plain, Union } from "./other";
    @contract export class Caller {
      @call run(at: Address, a: Fields, b: Plain, c: Union, d: All): void {
        const other = new Other(at);
        ${called.map((name) => `other.${name}();`).join("\n")}
        other.named(${names.map(() => 0).join(", ")});
        other.typed(a, b, c, d, new Set<Plain>(), new Map<string, Uint8Array>(), at, u128.Zero);
      }
    }`,
  );
  const built = (await compile(folder)).abi.types;
  expect(built.Fields.fields).toHaveLength(names.length);
  expect(built.Plain.variants).toHaveLength(names.length);
  expect(built.Union.variants).toHaveLength(names.length);
  expect(editorErrors(folder)).toEqual([]);
});
