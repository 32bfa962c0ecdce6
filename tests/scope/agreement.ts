// Runs small programs both in a contract and as TypeScript, and compares what they note.
import ts from "typescript";
import { beforeAll, describe, expect, test } from "vitest";
import { deploy, FAILS, project } from "../support/contracts.js";

const NOTES = `
export const notes: string[] = [];
export function note<T>(value: T): T {
  notes.push(\`\${value}\`);
  return value;
}`;

/**
 * A program has a `function run(): void`, and may call `note(value)`, which gives the value back.
 * In place of its text it can be an object with `text`, and any of
 * - `other`: the file "./other"
 * - `nativeFields`: TypeScript allows this only if it leaves class fields to JavaScript
 * - `expected`: the notes, where TypeScript has no such feature or gives `undefined`
 */
const partsOf = (program) => (typeof program === "string" ? { text: program } : program);

export function notesInJavaScript(program) {
  const { text, other = "", nativeFields = false } = partsOf(program);
  const notes = [];
  const note = (value) => (notes.push(String(value)), value);
  const load = (source, imported) => {
    const { outputText } = ts.transpileModule(source.replace(/@(inline|lazy)\b/g, ""), {
      compilerOptions: {
        target: "ES2022",
        module: "CommonJS",
        useDefineForClassFields: nativeFields,
      },
    });
    const exports = {};
    new Function("exports", "require", "note", outputText)(exports, () => imported, note);
    return exports;
  };
  const { run } = load(`${text}\nexport { run };`, load(other));
  notes.length = 0;
  run();
  return notes;
}

/** One contract whose method `run` takes the number of a program. The programs are in `folder`. */
export function contractOf(programs, folder, specifier) {
  const files = { [`${folder}/notes.ts`]: NOTES, [`${folder}/package.json`]: "{}" };
  const header = 'import { note } from "../notes";';
  programs.map(partsOf).forEach(({ text, other }, index) => {
    files[`${folder}/p${index}/index.ts`] = `${header}${text}\nexport { run };`;
    if (other) files[`${folder}/p${index}/other.ts`] = header + other;
  });
  const each = (line) => programs.map((_, index) => line(index)).join("\n");
  files["index.ts"] = `
    import { notes } from "${specifier}/notes";
    ${each((index) => `import { run as run${index} } from "${specifier}/p${index}";`)}
    @contract
    export class Programs {
      @view run(index: u32): string[] {
        notes.length = 0;
        ${each((index) => `if (index == ${index}) run${index}();`)}
        return notes;
      }
    }`;
  return project(files);
}

export function agreeWithTypeScript(table) {
  describe.each([
    ["in the user's files", "programs", "./programs"],
    ["in a package", "node_modules/programs", "programs"],
  ])("%s", (_, folder, specifier) => {
    let contract;
    beforeAll(async () => {
      contract = await deploy(contractOf(Object.values(table), folder, specifier));
    });
    Object.entries(table).forEach(([title, program], index) => {
      test(title, () => {
        const expected = partsOf(program).expected ?? notesInJavaScript(program);
        if (expected !== FAILS) expect(expected).not.toEqual([]);
        expect(contract.view("run", index)).toEqual(expected);
      });
    });
  });
}
