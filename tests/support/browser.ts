// Real Chromium, for the tests of pages.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { afterAll, beforeAll, describe } from "vitest";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

const executablePath =
  process.env.PCHAIN_BROWSER ??
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find((path) => existsSync(path));

async function launch() {
  const { chromium } = await import("playwright-core");
  // The pages are on loopback, and the browser has no business elsewhere.
  const args = ["--no-proxy-server", "--disable-gpu", "--disable-quic", "--disable-sync"];
  return chromium.launch({ executablePath, args });
}

/**
 * A suite that shares one browser, and is skipped where there is none.
 *
 * @param define Is given `openPage(url, contextOptions)`. That resolves to the page, and to the list
 * that its uncaught errors, console errors and warnings will go to. Without a URL the page is blank.
 */
export function describeInBrowser(name, define) {
  if (executablePath === undefined) {
    console.warn(`Skipping "${name}": no Chromium is on PATH, and PCHAIN_BROWSER names none.`);
  }
  describe.skipIf(executablePath === undefined)(name, () => {
    let browser;
    beforeAll(async () => void (browser = await launch()));
    afterAll(() => browser?.close());
    define(async (url, contextOptions) => {
      const page = await browser.newPage(contextOptions);
      const problems = [];
      page.on("pageerror", (error) => problems.push(error.message));
      page.on("console", (message) => {
        if (["error", "warning"].includes(message.type())) problems.push(message.text());
      });
      if (url) await page.goto(url);
      return { page, problems };
    });
  });
}
