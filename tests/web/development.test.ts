import { existsSync, renameSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { Client } from "../../runtime/index.js";
import { dapp } from "../../vite/index.js";
import { describeInBrowser } from "../support/browser.js";
import { develop, startDevelopment } from "./journeys.js";
import { CONTRACT, PATIENCE, urlAfter, webProject } from "./support.js";

describeInBrowser("npm run dev", (openPage) => {
  test("deploys, calls, explains a failure, shows events and follows a save", async () => {
    const project = webProject();
    const { server, output, node, page, problems, ...user } = await develop(project, openPage);

    const call = ["call", "counter", "add", "1000", "--from", "carol", "--url", node];
    expect(await project.run("command", call)).toMatchObject({ status: 0 });
    await user.sees("li", /^carol added 1,000/);
    await user.sees(".total", /^2,010$/);

    // An editor's swap file is no reason to deploy again.
    project.write("contracts/counter/.index.ts.swp", "");

    // The page misses and repeats nothing after an outage, and forgets what a revert undid.
    const client = new Client(node);
    const snapshot = await client.snapshot();
    await page.route(`${node}/**`, (route) => route.abort());
    await project.run("command", call.with(3, "7"));
    await user.sees("[role=alert]", "The counter cannot be read");
    await page.unrouteAll();
    await user.sees("ol", /^carol added 7 block \d+ carol added 1,000 block \d+ alice/);
    await client.revert(snapshot);
    await client.mine();
    await user.sees("ol", /^carol added 1,000 block \d+ alice \(you\) added 5 block \d+$/);
    await user.sees(".total", /^2,010$/);
    // Chromium reports each request that fails.
    problems.splice(0, Infinity, ...problems.filter((it) => !it.includes("ERR_FAILED")));

    project.write(
      "web/list.ts",
      `import { listEvents } from "pchain-as";
      import { counter } from "./counter.js";
      export default (await listEvents(counter)).map(({ fields }) => String(fields.amount));`,
    );
    expect(await page.evaluate('import("/list.ts").then((it) => it.default)')).toEqual([
      "5",
      "1000",
    ]);

    for (const [text, advice] of [
      [" ", "Enter an amount."],
      ["0", "Enter 1 or more."],
      ...["-1", "1.5", "1,5", "1e3", "0x10", "<b>"].map((it) => [it, "Enter a whole number"]),
      [String(2n ** 64n), "Enter at most 18,446,744,073,709,551,615."],
    ]) {
      await user.send("Add", text);
      await user.isTold(advice);
    }

    // By keyboard alone, with the transaction held back.
    const held = new Promise((resolve) => page.route("**/submit_transaction*", resolve));
    await page.keyboard.press("ControlOrMeta+A");
    await page.keyboard.type("1,000\n");
    await user.isTold("Pending");
    await page.keyboard.press("Enter");
    await (await held).continue();
    await user.isTold("Done You added 1,000.");
    await user.sees(".total", /^4,010$/);
    await page.unrouteAll();

    await page.setViewportSize({ width: 320, height: 640 });
    await user.send("Add", String(2n ** 62n));
    await user.sees(".total", /^9,223,372,036,854,779,818$/);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
    expect(problems).toEqual([]);

    const link = page.getByRole("link", { name: "Open the explorer" });
    expect(await link.getAttribute("href")).toBe(urlAfter("Explorer", output));
    await page.goto(await page.locator("li a").first().getAttribute("href"));
    await user.sees("body", /counter.*Added/);

    await server.interrupt();
    for (const url of [node, urlAfter("Local", output)]) await expect(fetch(url)).rejects.toThrow();
    expect(existsSync(project.path("deployments"))).toBe(false);
  });

  test("shows what keeps the contract from being deployed, and recovers", async () => {
    const project = webProject();
    const { edit, write } = project;
    const blocker = createServer().listen(0, "127.0.0.1");
    onTestFinished(() => void blocker.close());
    await new Promise((resolve) => blocker.once("listening", resolve));
    edit("web/vite.config.ts", "dapp()", `dapp({ port: ${blocker.address().port} })`);

    // The first build fails, so no client has ever been written.
    edit(CONTRACT, "@event", 'import { LIMIT } from "../limit"; // <b>%MODE%</b>\n@event');
    edit(
      CONTRACT,
      "init(): void {",
      "init(first: u64): void {\nassert(first <= LIMIT, `Over ${LIMIT}`);",
    );
    edit(CONTRACT, "share_of(account: Address): u64 {", "$&\nassert(this.total != 7, 'Unlucky');");
    const { server, output, sees, send } = await startDevelopment(project, openPage);
    expect(output).toMatch(/index\.ts:3:\d+: error:/);
    await sees("[role=alert]", /index\.ts:3:\d+: error:.*<b>%MODE%<\/b>/);

    write("contracts/limit.ts", "export const LIMIT: u64 = 1;");
    await sees("[role=alert]", "takes 1 argument, got 0");
    edit("scripts/deploy.ts", '"counter", Counter', "$&, { args: [2n] }");
    await sees("[role=alert]", /Over 1 at .*index\.ts:\d+/);
    await server.until(/error: Deploying Counter failed: Over 1/);
    write("contracts/limit.ts", "export const LIMIT: u64 = 2;");
    await sees(".total", /^5$/);

    write("contracts/limit.ts", "export const LIMIT: u64 = ;");
    await sees("[role=alert]", /limit\.ts:1:\d+: error:/);
    write("contracts/limit.ts", "export const LIMIT: u64 = 2;");
    await sees(".total", /^5$/);

    await send("Add", "2");
    await sees("[role=alert]", /cannot be read Unlucky$/);

    // A step that fails and is not awaited must not end the server.
    edit("scripts/deploy.ts", "console.log", 'void call("back", () => counter.take_back(9n));\n$&');
    await sees("[role=alert]", "You have added only 5");
    edit("scripts/deploy.ts", "9n", "1n");
    await sees(".total", /^4$/);

    // A total that has never changed is not stored.
    edit(
      "scripts/deploy.ts",
      /await call[^]*(?=console)/.exec(project.read("scripts/deploy.ts"))[0],
      "",
    );
    await sees(".total", /^0$/);

    write("contracts/other.ts", "@contract export class Other { @view one(): u8 { return 1; } }");
    await expect.poll(() => existsSync(project.path("build/other.client.ts")), PATIENCE).toBe(true);
    renameSync(project.path("contracts/other.ts"), project.path("contracts/counter.ts"));
    await sees("[role=alert]", "would both write counter.client.ts");
    rmSync(project.path("contracts/counter.ts"));
    await sees(".total", /^0$/);
    expect(existsSync(project.path("build/other.client.ts"))).toBe(false);
  });
});

test.each([
  [{ port: "80" }, "port must be a whole number"],
  [{ port: 65536 }, "port must be a whole number"],
  [{ script: 1 }, "script must be"],
  [{ contracts: ["contracts", null] }, "contracts must be"],
  [{ folder: "contracts" }, "folder"],
])("dapp(%j) is refused", (options, message) => {
  expect(() => dapp(options)).toThrow(message);
});
