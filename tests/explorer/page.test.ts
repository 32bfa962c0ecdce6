import { expect, it } from "vitest";
import { signed } from "../devnet/support.js";
import { describeInBrowser } from "../support/browser.js";
import { address, explored, HOSTILE, HOSTILE_SHOWN, library } from "./support.js";

const heading = (page, name) => page.getByRole("heading", { name, exact: true }).waitFor();
const settled = (page) =>
  page.waitForFunction(() => document.querySelector("h1") && !document.querySelector(".loading"));
const focused = (page, name) =>
  page.evaluate((it) => document.activeElement.getAttribute(it), name);

describeInBrowser("the explorer's page", (openPage) => {
  it("follows the chain, and says when the node has gone", async () => {
    const { url, node, close } = await explored();
    const { page } = await openPage(`${url}/explorer`);
    await page.getByText("No transactions yet").waitFor();
    const later = signed({ nonce: 1n });
    node.submit(later);
    await page.locator(`a[href$="${later.hash}"]`).click();
    await page.getByText("with nonce 0").waitFor();
    node.submit(signed());
    await heading(page, "Trace");
    await close();
    await page.getByText("The node does not answer. This page").waitFor();
    expect(await page.locator(".title").innerText()).toContain("Success");
  });

  it("searches, calls a method and opens its transaction, by keyboard alone", async () => {
    const { url, deploy } = await explored();
    const contract = deploy(library, { name: "books" });
    const { page, problems } = await openPage(`${url}/explorer/blocks`);
    const { keyboard } = page;
    async function tabTo(locator) {
      await locator.waitFor();
      for (
        let left = 40;
        !(await locator.evaluate((it) => it === document.activeElement));
        left--
      ) {
        expect(left).toBeGreaterThan(0);
        await keyboard.press("Tab");
      }
    }
    const enter = (locator) => tabTo(locator).then(() => keyboard.press("Enter"));
    await heading(page, "Blocks");
    await keyboard.type("/books\n");
    await heading(page, "books");
    expect(await focused(page, "id")).toBe("main");
    await enter(page.getByRole("link", { name: "Methods" }));
    await enter(page.locator("summary", { hasText: "note(" }));
    await keyboard.press("Tab");
    await keyboard.type("Hello\n");
    await enter(page.getByRole("link", { name: /^Transaction .*→/ }));
    await page.locator(".trace").getByText('motto = "Hello" (was nothing)').waitFor();

    await tabTo(page.locator(".flame button").first());
    await keyboard.press("ArrowDown");
    expect(await focused(page, "aria-label")).toMatch(/^load code: [\d,]+ gas/);
    await keyboard.press("Enter");
    await expect.poll(() => page.locator(".frame").count()).toBe(2);
    await enter(page.locator(".trace button"));
    await expect.poll(() => page.locator(".trace li").count()).toBe(1);

    await page.reload();
    await heading(page, 'books.note("Hello")');
    await page.goBack();
    await heading(page, "books");
    expect(page.url()).toBe(`${url}/explorer/address/${contract.address}/methods`);
    await page.goBack();
    await page.goBack();
    await heading(page, "Blocks");
    expect(problems).toEqual([]);
  });

  it("pages a collection and looks up a key, at addresses that reload", async () => {
    const { url, deploy } = await explored();
    const contract = deploy(library);
    contract.call("fill", 30);
    const { page } = await openPage(`${url}/explorer/address/${contract.address}`);
    const values = () => page.locator(".entries dd").allInnerTexts();
    await page.locator("li", { hasText: "squares" }).getByText("See all").click();
    await page.getByRole("link", { name: "Next" }).click();
    await page.reload();
    await settled(page);
    expect(await values()).toEqual(["625", "676", "729", "784", "841"]);
    await page.getByLabel("Key").fill("12");
    await page.keyboard.press("Enter");
    await page.getByText("144").waitFor();
    expect(await values()).toEqual(["144"]);
    for (const path of ["/tx/nothing", "/block/99", "/no/such/page"]) {
      await page.goto(`${url}/explorer${path}`);
      await heading(page, "Not found");
    }
  });

  it("keeps hostile text as text, on screens that fit a phone and load nothing else", async () => {
    const { url, deploy } = await explored();
    const odd = HOSTILE + "W".repeat(200);
    const rename = (list) => list.map((it) => ({ ...it, name: odd + it.name, docs: odd }));
    const abi = { ...library.abi, name: odd, docs: odd, storage: rename(library.abi.storage) };
    const contract = deploy({ ...library, abi }, { name: HOSTILE.slice(0, -3) });
    const at = `/address/${contract.address}`;
    const [noted, refused] = [contract.call("note", odd), contract.call("refuse", odd)];
    const { page, problems } = await openPage(undefined, { viewport: { width: 360, height: 700 } });
    const origins = new Set();
    page.on("request", (request) => origins.add(new URL(request.url()).origin));
    for (const path of [
      ...["", "/transactions", "/contracts", "/block/2", "/search?q=i", `/tx/${noted.hash}`],
      ...[at, `${at}/methods`, `${at}/raw`, `${at}/code`, `/tx/${refused.hash}`],
    ]) {
      await page.goto(`${url}/explorer${path}`);
      await settled(page);
      const text = await page.locator("body").textContent();
      expect(text, path).toContain("<img src=x");
      expect(text + (await page.title()), path).not.toMatch(/[\p{Cf}\p{Zl}]|(?!\n)\p{Cc}/u);
      expect(await page.locator("img").count(), path).toBe(0);
      expect(
        await page.evaluate(() => document.documentElement.scrollWidth),
        path,
      ).toBeLessThanOrEqual(360);
    }
    expect(await page.locator(".reason").innerText()).toBe(HOSTILE_SHOWN + "W".repeat(200));
    expect([problems, [...origins]]).toEqual([[], [url]]);
  });

  it("follows the system's theme, and remembers a switch", async () => {
    const { url } = await explored();
    const { page } = await openPage(`${url}/explorer/address/${address("bob")}`, {
      colorScheme: "dark",
    });
    const isDark = () =>
      page.evaluate(
        () => Number(/\d+/.exec(getComputedStyle(document.documentElement).backgroundColor)) < 128,
      );
    expect(await isDark()).toBe(true);
    await page.getByRole("button", { name: "Switch between light and dark" }).click();
    await page.reload();
    await heading(page, "bob");
    expect(await isDark()).toBe(false);
  });
});
