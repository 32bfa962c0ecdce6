import { existsSync } from "node:fs";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { describeInBrowser } from "../support/browser.js";
import { develop, startDevelopment } from "./journeys.js";
import { CONTRACT, urlAfter, webProject } from "./support.js";

describeInBrowser("npm run dev", (openPage) => {
  test("deploys, calls, explains a failure, shows events and follows a save", async () => {
    const project = webProject();
    const { server, output, node, page, problems, ...user } = await develop(project, openPage);

    const call = ["call", "counter", "add", "1000", "--from", "carol", "--url", node];
    expect(await project.run("command", call)).toMatchObject({ status: 0 });
    await user.sees("li", /^carol added 1,000/);
    await user.sees(".total", /^2,010$/);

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
  });
});
