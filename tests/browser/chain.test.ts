// `Chain` in real Chromium, on a page that is no secure context and may not `eval`.
import { expect, onTestFinished, test } from "vitest";
import { describeInBrowser } from "../support/browser.js";
import { contract } from "../wasm/wat.js";
import { bundlers, install, replyWith, token } from "./bundlers.js";
import { play } from "./pages/chain.js";

const site = install("chain.js");
/** Nearly all that a block has gas to deploy, and several times that once it is metered. */
const large = [...contract("(block (br_if 0 (i32.const 0)))".repeat(14_000))];
const given = { abi: token.abi, wasm: Buffer.from(token.wasm).toString("base64url"), large };

describeInBrowser("a Chain in a page", (openPage) => {
  async function visit(files, policy) {
    const { page, problems } = await openPage();
    onTestFinished(() => page.close());
    // Every request is answered here, so the name is never looked up.
    await page.route("**", (route) =>
      route.fulfill(replyWith(files, route.request().url(), policy)),
    );
    await page.goto("http://page.invalid/");
    return { page, problems };
  }

  test.each(Object.keys(bundlers))("has Node's receipts and blocks, by %s", async (name) => {
    const { files, warnings } = await bundlers[name](site);
    const { page, problems } = await visit(files, "script-src 'self' 'wasm-unsafe-eval'");
    expect(await page.evaluate("[typeof crypto.subtle, typeof Buffer].join()")).toBe(
      "undefined,undefined",
    );
    expect(large.length).toBeGreaterThan(98_000);
    for (const protocol of ["v1", "v2"]) {
      const options = { ...given, protocol };
      const seen = JSON.parse(await page.evaluate((it) => globalThis.play(it), options));
      expect(seen).toEqual(JSON.parse(await play(options)));
      const failed = seen.map(({ outcome }) => outcome.exitCode !== "Success");
      expect(failed).toEqual([false, false, true, false, false, false]);
    }
    expect([...warnings, ...problems]).toEqual([]);
  });

  test("names the policy that forbids it", async () => {
    const { files } = await bundlers["esbuild with splitting"](site);
    const { page } = await visit(files, "script-src 'self'");
    const playing = page.evaluate((it) => globalThis.play(it), given);
    await expect(playing).rejects.toThrow("Add 'wasm-unsafe-eval' to script-src");
  });
});
