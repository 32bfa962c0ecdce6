// What a user does with a new project. These run on the checkout, and on the installed package.
import { gzipSync } from "node:zlib";
import { expect } from "vitest";
import { fundedAccounts } from "../../runtime/chain/accounts.js";
import { WalletStandIn } from "../support/wallet.js";
import { CONTRACT, urlAfter, visitor } from "./support.js";

const STARTED = /^(?=[^]*Local:.*\n)(?=[^]*Explorer:.*\n)(?=[^]*(?:Ran scripts|error))/;

export async function startDevelopment(project, openPage) {
  const server = project.start("dev");
  const output = await server.until(STARTED);
  const { page, problems } = await openPage(urlAfter("Local", output));
  return { server, output, node: urlAfter("Node", output), page, problems, ...visitor(page) };
}

/** Deploys, calls, fails with a message, sees an event and redeploys. It leaves the total at 10. */
export async function develop(project, openPage) {
  const session = await startDevelopment(project, openPage);
  const { server, page, sees, send, isTold } = session;
  await sees(".total", /^5$/);
  await sees("li", /^alice \(you\) added 5 block 2$/);

  await page.getByLabel("Act as").selectOption("bob");
  await send("Add", "3");
  await isTold("Done You added 3.");
  await sees(".total", /^8$/);
  await sees(".share", "Your share is 3");
  await sees("li", /^bob \(you\) added 3 block 3 alice added 5/);
  await send("Take back", "4");
  await isTold(/^Failed You have added only 3$/);
  await server.until(/Added.*amount: 3[^]*You have added only 3 +at .*index\.ts:\d+/);

  project.edit(CONTRACT, "this.total += amount", "this.total += 2 * amount");
  await sees(".total", /^10$/);
  return session;
}

export async function startNode(project) {
  const node = project.start("node", ["--port", "0"]);
  return urlAfter("Listening on", await node.until(/Listening on .*\n/));
}

/** Deploys with the script, builds, and uses the page with a wallet. */
export async function publish(project, openPage) {
  const url = await startNode(project);
  expect(await project.run("deploy", ["--url", url])).toMatchObject({ status: 0 });
  const { status, output } = await project.run("build");
  expect(status, output).toBe(0);
  expect(output).toContain(`The page will use ${url}`);
  expect(output).not.toMatch(/warn|\(!\)|externalized/i);

  const secrets = ["pchain-as development account", ...fundedAccounts().map((it) => it.privateKey)];
  for (const [name, text] of project.built()) {
    expect(
      secrets.filter((secret) => text.includes(secret)),
      name,
    ).toEqual([]);
  }

  const site = urlAfter("Local", await project.start("preview").until(/Local:.*\n/));
  const { page, problems } = await openPage();
  const wallet = new WalletStandIn(url, { account: "bob" });
  await wallet.install(page);
  const bodies = [];
  page.on("response", (it) => it.url().startsWith(site) && bodies.push(it.body()));
  await page.goto(site);
  const { sees, press, send, isTold } = visitor(page);
  await sees("li", /added 5/);
  await sees(".total", /^\d+$/);
  const sizes = (await Promise.all(bodies)).map((body) => gzipSync(body).length);
  expect(sizes.length).toBeGreaterThanOrEqual(3);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(40_000);
  expect(wallet.popUps).toEqual([]);

  await press("Connect wallet");
  await sees(".account", wallet.signer.address.slice(0, 6));
  await send("Add", "3");
  await isTold("Done You added 3.");
  await sees("li", /\(you\) added 3/);
  await send("Take back", "4");
  await isTold("Failed The contract refused the call");
  expect([wallet.signed.length, problems]).toEqual([2, []]);
  return { url, site, page, wallet };
}
