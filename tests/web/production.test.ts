import { cpSync, existsSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { describeInBrowser } from "../support/browser.js";
import { publish, startNode } from "./journeys.js";
import { CONTRACT, visitor, webProject } from "./support.js";

describeInBrowser("a production build", (openPage) => {
  test("sends through the wallet, and says what is wrong with it", async () => {
    const project = webProject();
    const { url, site, page, wallet } = await publish(project, openPage);
    const { sees, send, isTold } = visitor(page);

    let answer;
    wallet.onPopUp = () => new Promise((resolve) => (answer = resolve));
    await send("Add", "1");
    await isTold("Pending Confirm in your wallet");
    await expect.poll(() => answer, { timeout: 60_000 }).toBeDefined();
    answer(false);
    await isTold("You declined in the wallet");

    wallet.switchNetwork("Other", await startNode(project));
    await send("Add", "1");
    await isTold("Your wallet is on another network");
    wallet.switchNetwork("Development", url);

    // A real node's gas is not free, so there the dry run's verdict stands.
    await page.route(`${url}/`, (route) => route.fulfill({ body: "A full node" }));
    await send("Take back", "4");
    await isTold("it was not sent and cost nothing");
    expect(wallet.signed).toHaveLength(2);

    await sees(".share", "Your share is 3");
    wallet.switchAccount("alice");
    await sees(".share", "Your share is 5");
    wallet.setLocked(true);
    await sees("header", "Connect wallet");

    const { page: bare } = await openPage(site);
    const stranger = visitor(bare);
    await stranger.sees(".total", /^8$/);
    await stranger.press("Connect wallet");
    await stranger.isTold("Check your wallet No wallet was found");
    await stranger.send("Add", "1");
    await stranger.isTold("Failed No wallet was found");

    await bare.route(`${url}/**`, (route) => route.abort());
    await stranger.sees("[role=alert]", "The counter cannot be read");
    await bare.unrouteAll();
    await stranger.sees(".total", /^8$/);

    const elsewhere = await startNode(project);
    await bare.route(`${url}/**`, (route) =>
      route.continue({ url: route.request().url().replace(url, elsewhere) }),
    );
    await stranger.sees("[role=alert]", "The node has no contract at");

    // A network that is named counts, though the wallet's chain is the page's.
    const settings = { VITE_WALLET_NETWORK: "Mainnet" };
    expect(await project.run("build", [], settings)).toMatchObject({ status: 0 });
    wallet.setLocked(false);
    wallet.onPopUp = () => true;
    await page.reload();
    await sees(".total", /^8$/);
    await send("Add", "1");
    await isTold("Your wallet is on another network");
    wallet.switchNetwork("Mainnet", url);
    await send("Add", "1");
    await isTold("Done You added 1.");
  });

  test("cannot sign as a development account, even if its page asks to", async () => {
    const project = webProject();
    project.write(
      "web/main.ts",
      `import { Client } from "pchain-as";
      new Client("http://127.0.0.1:1").transfer("bob", 1n)
        .catch((error) => (document.body.textContent = error.message));`,
    );
    const settings = { VITE_NODE_URL: "http://127.0.0.1:1" };
    expect(await project.run("build", [], settings)).toMatchObject({ status: 0 });
    const [site] = /http\S+/.exec(await project.start("preview").until(/Local:.*\n/));
    await visitor((await openPage(site)).page).sees("body", "has no development keys");
  });
});

test("a build takes its node and address from the record or from settings, and never guesses", async () => {
  const project = webProject();
  const { path, run } = project;
  async function refusal(settings = {}) {
    const { status, output } = await run("build", [], settings);
    expect([status, existsSync(path("web/dist/index.html"))], output).toEqual([1, false]);
    expect(output).not.toMatch(/^ +at /m);
    return output;
  }

  expect(await refusal()).toMatch(/npm run deploy.*VITE_NODE_URL/);
  expect(await refusal({ VITE_NODE_URL: "node" })).toContain("VITE_NODE_URL is wrong");
  expect(await refusal({ VITE_NODE_URL: "http://me:sesame@127.0.0.1:1" })).not.toContain("sesame");
  const elsewhere = { VITE_NODE_URL: "http://127.0.0.1:1" };
  expect(await refusal(elsewhere)).toMatch(/No contract named "counter".*VITE_COUNTER_ADDRESS/);
  expect(await refusal({ ...elsewhere, VITE_COUNTER_ADDRESS: "0x1" })).toMatch(
    /VITE_COUNTER_ADDRESS must/,
  );

  const url = await startNode(project);
  await run("deploy", ["--url", url]);
  const [record] = readdirSync(path("deployments"));
  cpSync(path(`deployments/${record}`), path("deployments/other.json"));
  expect(await refusal()).toContain("Several networks are recorded");
  project.edit(CONTRACT, "this.total += amount", "this.total += 2 * amount");
  expect(await refusal({ VITE_NODE_URL: url })).toContain(
    "Counter has changed since it was deployed",
  );

  const address = Buffer.alloc(32, 7).toString("base64url");
  project.write(
    "web/.env.production",
    `VITE_NODE_URL=${url}/key\nVITE_COUNTER_ADDRESS=${address}\n`,
  );
  expect(await run("build")).toMatchObject({ status: 0 });
  const code = project.built().join();
  expect([code.includes(address), code.includes(`${url}/key`)]).toEqual([true, true]);
});
