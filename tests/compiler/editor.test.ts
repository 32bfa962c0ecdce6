// What an editor does with a contract: it asks TypeScript's language service.
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

const examples = join(import.meta.dirname, "../../examples");
const draft = join(examples, "draft.ts").replaceAll("\\", "/");

function open(text) {
  const { options } = ts.getParsedCommandLineOfConfigFile(
    join(examples, "tsconfig.json"),
    {},
    ts.sys,
  );
  const read = (file) => (file === draft ? text : ts.sys.readFile(file));
  return ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCompilationSettings: () => options,
    getScriptFileNames: () => [draft],
    getScriptVersion: () => "1",
    getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(read(file) ?? ""),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
}

const SOURCE = `
import { Address, ExternalContract, FastMap, FixedBytes, log, transaction, u128 } from "pchain-as/assembly";
@borsh class Entry { constructor(public hash: FixedBytes<32>) {} }
@contractField class Group { total: u128 = u128.Zero; }
@useContract declare class Peer extends ExternalContract { ping(): u8; }
@contract export class Draft {
  group: Group = new Group();
  entries: FastMap<Address, Entry> = new FastMap<Address, Entry>();
  @view static version(): u8 { return 1; }
  @call run(): void {
    this.group.total = this.group.total.add(u128.from(new Peer(new Address()).withAmount(1).ping()));
    log("topic", transaction.callingAccount());
  }
}`;

const errors = (text) =>
  open(text)
    .getSemanticDiagnostics(draft)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "));

test("decorators and the SDK are accepted, and mistakes are not", () => {
  expect(errors(SOURCE)).toEqual([]);
  expect(errors(SOURCE.replace('log("topic"', "log(5"))).toEqual([
    expect.stringContaining("BytesLike"),
  ]);
  expect(errors(SOURCE.replace("@view", "@veiw"))).toEqual([expect.stringContaining("veiw")]);
});

test("the SDK completes, with its doc comments", () => {
  const service = open(SOURCE);
  const position = SOURCE.indexOf("callingAccount");
  const { entries } = service.getCompletionsAtPosition(draft, position, {});
  expect(entries.map(({ name }) => name)).toContain("transactionHash");
  const { documentation } = service.getQuickInfoAtPosition(draft, position);
  expect(ts.displayPartsToString(documentation)).toMatch(/^The signer/);
});
