import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { workspace } from "../cli/support.js";
import { project } from "../support/contracts.js";

const root = join(import.meta.dirname, "../..");
const manual = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"));
const pages = ["README.md", "CHANGELOG.md", ...manual.map((name) => `docs/${name}`)];

/** Lines that need a placeholder filled in, a network or an install. */
const NOT_RUNNABLE = /<\w+>|https:|^init \S+( --web)?$/;

function blocks(text, language) {
  return [...text.matchAll(/^```(\w+)\n(.*?)^```/gms)].flatMap(([, name, body]) =>
    name === language ? [body] : [],
  );
}

function commandsIn(text) {
  return blocks(text, "sh")
    .flatMap((block) => block.split("\n"))
    .map((line) => /^(?:npx )?pchain-as (.*?)(?: +#.*)?$/.exec(line)?.[1])
    .filter((line) => line && !NOT_RUNNABLE.test(line));
}

const anchorsOf = (text) =>
  [...text.matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test("the README lists every page", () => {
  const readme = readFileSync(join(root, "README.md"), "utf8");
  expect(manual.filter((name) => !readme.includes(`](docs/${name})`))).toEqual([]);
});

describe.each(pages)("%s", (page) => {
  const text = readFileSync(join(root, page), "utf8");
  const contracts = blocks(text, "ts").filter((block) => /^@contract$/m.test(block));
  const commands = commandsIn(text);

  test("links only to what exists", () => {
    const broken = [...text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(
      ([, file, anchor]) => {
        const target = file ? join(root, dirname(page), file) : join(root, page);
        if (!existsSync(target)) return true;
        return anchor && !anchorsOf(readFileSync(target, "utf8")).includes(anchor);
      },
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  });

  for (const [index, source] of contracts.entries()) {
    test(`contract ${index + 1} builds without warnings`, async () => {
      expect((await compile(project(source))).warnings).toEqual([]);
    });
  }

  if (commands.length === 0) return;
  test("its commands succeed, in order", async () => {
    const { path, run } = workspace();
    cpSync(join(root, "examples"), path("examples"), { recursive: true });
    for (const block of blocks(text, "ts")) {
      const file = /^\/\/ (\S+\.ts)\n/.exec(block)?.[1];
      if (!file) continue;
      mkdirSync(dirname(path(file)), { recursive: true });
      writeFileSync(path(file), block);
    }
    for (const line of commands) {
      const words = line.match(/"[^"]*"|\S+/g).map((word) => word.replace(/^"|"$/g, ""));
      const { status, stderr, stdout } = await run(words);
      expect(status, `${line}\n${stderr}${stdout}`).toBe(0);
      if (page === "README.md") expect(blocks(text, "text")).toContain(stdout);
    }
  });
});
