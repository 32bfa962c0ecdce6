import { stripVTControlCharacters } from "node:util";
import { Chain } from "pchain-as";
import { testChain, trace } from "pchain-as/testkit";
import { describe, expect, test } from "vitest";
import Lab from "../../build/lab.client.js";
import { traceOf } from "../../testkit/debug/trace.js";
import { flameGraphPage } from "../../testkit/profile/flame-graph.js";
import { profileOf, sharesOf, sourceShares } from "../../testkit/profile/profile.js";

const POINT = { x: -2, label: "p" };

const chain = await testChain();
const [lab, other] = [await Lab.deploy(chain), await Lab.deploy(chain)];

const lines = async (call) =>
  stripVTControlCharacters(await trace(call))
    .split("\n")
    .map((line) => line.replace(/^[ \d,-]+(?=[^ \d,-])/, ""));

test("a trace names fields, entries and nested collections", async () => {
  const steps = (await lines(lab.fill("a", POINT))).map((line) => line.replace(/^[├└]─ /, ""));
  expect(steps[0]).toBe('alice → Lab.fill("a", { x: -2, label: "p" })');
  expect(steps).toEqual(
    expect.arrayContaining([
      "read points.length = nothing",
      "write points.length = 1 (was nothing)",
      'write points[0] = { x: -2, label: "p" } (was nothing)',
      "write scores[alice] = 5 (was nothing)",
      'write shelves.keys[0] = "a" (was nothing)',
      'write shelves["a"] = collection 1 (was nothing)',
      'write shelves["a"][0] = 11 (was nothing)',
      "write settings.limit = 8 (was nothing)",
      expect.stringMatching(/^write "raw" = 0xca978112/),
      'log "filled" → "a"',
    ]),
  );
});

test("a trace nests calls, and shows transfers, results and where a failure began", async () => {
  const [a, b] = [lab, other].map(({ address }) => `Lab@${address.slice(0, 6)}`);
  expect(await lines(lab.with({ amount: 9n }).forward(other.address, 4))).toEqual([
    `alice → ${a}.forward(${b}, 4)`,
    `├─ transfer 9 grays from alice to ${a}`,
    `├─ transfer 3 grays from ${a} to ${b}`,
    `├─ ${b}.bump(4)`,
    "│  ├─ read count = nothing",
    expect.stringMatching(/^│ {2}├─ write count = 4|^│ {2}├─ read/),
    "│  └─ return 4",
    `└─ transfer 2 grays from ${a} to alice`,
  ]);
  expect((await lines(lab.relay(other.address, 1))).slice(-2)).toEqual([
    "│  └─ error 99 is too large",
    "└─ error The inner call failed.",
  ]);
});

test("a call on a plain Chain cannot be traced afterwards", async () => {
  const plain = await Lab.deploy(await Chain.create());
  await expect(trace(plain.bump(1))).rejects.toThrow("testChain()");
});

describe.each(["v1", "v2"])("on %s", async (protocol) => {
  const network = await testChain({ protocol });
  const own = await Lab.deploy(network);
  await own.fill("a", POINT);

  test.each([
    ["storage, hashing and logs", () => own.fill("b", POINT)],
    ["a view", () => own.point(0)],
    ["an inner call with an amount", () => own.with({ amount: 9n }).forward(own.address, 1)],
    ["refunds", () => own.erase()],
    ["a nested failure", () => own.relay(own.address, 2)],
    ["running out of gas", () => own.with({ gasLimit: 2_000_000n }).spin(10 ** 9)],
  ])("the profile and trace of %s add up to the receipt", async (_name, call) => {
    const outcome = await call().outcome();
    const { gas, categories } = profileOf(outcome);
    expect(BigInt(gas)).toBe(outcome.gasUsed);
    expect(BigInt(traceOf(outcome)[0].gas)).toBe(outcome.gasUsed);
    for (const category of categories.filter(({ parts }) => parts.length > 0)) {
      expect(category.parts.reduce((sum, part) => sum + part.gas, 0)).toBe(category.gas);
    }
  });
});

test("a profile's parts have the protocol's prices", async () => {
  const gasOf = ({ categories }, wanted) => categories.find((it) => it.category === wanted);
  const filled = profileOf(await lab.fill("abc", POINT).outcome());
  // Reading the CBI version, and the code at half price.
  expect(gasOf(filled, "code").gas).toBe(33 * 20 + 4 * 50 + (33 * 20 + Lab.wasm.length * 50) / 2);
  expect(gasOf(filled, "crypto").parts).toEqual([{ name: "sha256", gas: 3 * 16 }]);
  // Two words of memory, a hashed topic of six bytes, and nine bytes in the block.
  expect(gasOf(filled, "log").gas).toBe(2 * 3 + 6 * 16 + 9 * 30);
  expect(gasOf(filled, "storage").parts).toContainEqual({
    name: "read points.length",
    gas: 66 * 20,
  });
});

test("the estimate by source function finds a loop that the optimiser inlined", async () => {
  const { tree, sourceTree } = profileOf(await lab.spin(5000).outcome());
  const total = (it) => sharesOf(it, "instructions").reduce((sum, { gas }) => sum + gas, 0);
  expect(total(sourceTree)).toBe(total(tree));
  const [top] = sourceShares(sourceTree);
  expect(top.name).toBe("Lab.spin");
  expect(top.gas).toBeGreaterThan(0.95 * total(tree));
});

test("the flame graph is one file, in which a contract's text stays text", async () => {
  const page = flameGraphPage(profileOf(await lab.fill('"><script>x</script>', POINT).outcome()));
  expect(page.match(/<script/g)).toHaveLength(1);
  expect(page).toContain("&#60;script&#62;x");
  expect(page).not.toMatch(/https?:|\b(?:src|href)=|url\(/);
});
