import { expect, it } from "vitest";
import { Client } from "../../runtime/index.js";
import { signed } from "../devnet/support.js";
import { describeInBrowser } from "../support/browser.js";
import { address, explored, exploredFork, HOSTILE, HOSTILE_SHOWN, library } from "./support.js";

const heading = (page, name) => page.getByRole("heading", { name, exact: true }).waitFor();
const settled = (page) =>
  page.waitForFunction(() => document.querySelector("h1") && !document.querySelector(".loading"));
const widthOf = (page) => page.evaluate(() => document.documentElement.scrollWidth);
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

  it("follows a revert, and a node that starts again on its port", async () => {
    const { url, node, deploy, close } = await explored();
    const { call } = deploy(library);
    const before = node.control({ kind: "Snapshot" });
    const { hash } = call("visit");
    const after = node.control({ kind: "Snapshot" });
    const { page } = await openPage(`${url}/explorer/tx/${hash}`);
    const wrote = (text) => page.locator(".trace").getByText(text).waitFor();
    await wrote("visits = 1 (was nothing)");
    node.control({ kind: "Revert", id: before.id });
    await heading(page, "Not found");
    node.control({ kind: "Revert", id: after.id });
    await wrote("visits = 1 (was nothing)");

    // The same transaction does something else on the new chain.
    await close();
    await page.getByText("offline").waitFor();
    const again = await explored({ port: Number(new URL(url).port) });
    const contract = again.deploy(library);
    again.send([contract.command("visit")], "bob");
    again.node.submit(node.history.block(2n).transactions[0]);
    await wrote("visits = 2 (was 1)");
    expect(await page.locator(".banner").count()).toBe(0);
  });

  it("opens what a search finds, or lists it", async () => {
    const { url, deploy, node } = await explored();
    const contract = deploy(library, { name: "carrot" });
    const { page, problems } = await openPage(`${url}/explorer`);
    const search = async (word) => {
      await page.getByRole("searchbox").fill(word);
      await page.keyboard.press("Enter");
    };
    for (const [word, path] of [
      [contract.hash, `/tx/${contract.hash}`],
      ["0", "/block/0"],
      [contract.address, `/address/${contract.address}`],
      [node.latest().hash, "/block/1"],
      ["bob", `/address/${address("bob")}`],
    ]) {
      await search(word);
      await page.waitForURL(`${url}/explorer${path}`);
    }
    await search("car");
    await page.locator("tbody").waitFor();
    expect(await page.locator("td:first-child").allInnerTexts()).toEqual(["carol", "carrot"]);
    await search("nobody");
    await page.getByText("Nothing matches").waitFor();
    expect(problems).toEqual([]);
  });

  it("loads accounts, pools, stakes and unknown code by address, at a phone's width", async () => {
    const { url, deploy, send } = await explored();
    const operator = address("carol");
    send([{ kind: "CreatePool", commissionRate: 5 }], "carol");
    send(
      [
        { kind: "CreateDeposit", operator, balance: 900_000_000n, autoStakeRewards: true },
        { kind: "StakeDeposit", operator, maxAmount: 750_000_000n },
      ],
      "bob",
    );
    // An empty custom section makes it other code.
    const stranger = deploy({ abi: library.abi, wasm: Uint8Array.of(...library.wasm, 0, 1, 0) });
    const { hash } = stranger.call("note", "hi");
    const { page, problems } = await openPage(undefined, { viewport: { width: 320, height: 700 } });
    for (const [path, text] of [
      ["/accounts", /dave \S+ 0 100,000,000 XPLL/],
      ["/staking", "carol Validator next epoch 5% 1 7.5 XPLL"],
      [`/address/${operator}/pool`, "bob Yes 9 XPLL 7.5 XPLL"],
      [`/address/${address("bob")}/stakes`, "carol Yes 9 XPLL 7.5 XPLL"],
      [`/address/${stranger.address}`, /Unknown code.* 0x00 0x020000006869/],
      [`/tx/${hash}`, "argument 1 0x020000006869"],
      ["/blocks?from=1", /Block 1 1 transaction .* Block 0 empty 0 gas genesis/],
      ["/waiting", "No transaction is waiting"],
    ]) {
      await page.goto(`${url}/explorer${path}`);
      await settled(page);
      expect((await page.locator("main").innerText()).replace(/\s+/g, " "), path).toMatch(text);
      expect(await widthOf(page), path).toBeLessThanOrEqual(320);
    }
    expect(problems).toEqual([]);
  });

  it("says that a chain is a fork, and views and calls its origin's contract", async () => {
    const { url, origin, contract } = await exploredFork();
    const { page, problems } = await openPage(
      `${url}/explorer/address/${contract.address}/methods`,
    );
    await page.getByText(`A fork of ${origin.url} at block 2.`).waitFor();
    const submit = async (name, word) => {
      const method = page.locator("details", { hasText: `${name}(` });
      await method.locator("summary").click();
      await method.locator("input").first().fill(word);
      await method.getByRole("button").click();
      await method.getByText("Success").waitFor();
      return method.locator(".result .line").first().innerText();
    };
    expect(await submit("half", "84")).toMatch(/^Success\s+42\s/);
    await submit("fill", "1");
    await page.getByRole("link", { name: "Storage" }).click();
    await page.locator("li", { hasText: "numbers" }).getByText("4 entries").waitFor();
    expect(await new Client(origin.url).height()).toBe(2n);
    expect(problems).toEqual([]);
  });

  it("runs no script and makes no request that its policy does not name", async () => {
    const [{ url }, other] = [await explored(), await explored()];
    const { page } = await openPage(`${url}/explorer`);
    await settled(page);
    const allowed = await page.evaluate(async (elsewhere) => {
      const attempts = {
        markup: () => (document.body.innerHTML = "<b>bold</b>"),
        script: () => (document.createElement("script").text = "1"),
        request: () => fetch(elsewhere),
        own: () => fetch("/explorer/api/status"),
      };
      const names = [];
      for (const [name, attempt] of Object.entries(attempts)) {
        await Promise.resolve()
          .then(attempt)
          .then(
            () => names.push(name),
            () => {},
          );
      }
      return names;
    }, other.url);
    expect(allowed).toEqual(["own"]);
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
    await page.locator(".command h2", { hasText: 'books.note("Hello")' }).waitFor();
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
    const methods = library.abi.methods.map((it) => ({
      ...it,
      docs: odd,
      parameters: rename(it.parameters),
    }));
    const storage = rename(library.abi.storage);
    const abi = { ...library.abi, name: odd, docs: odd, storage, methods };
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
      expect(await widthOf(page), path).toBeLessThanOrEqual(360);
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
