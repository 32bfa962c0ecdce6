// Whatever a gateway does, a report about a transaction is true. The node's own blocks are the judge.
import { expect, test } from "vitest";
import { developmentSigner } from "../../runtime/chain/accounts.js";
import { UnsettledError } from "../../runtime/index.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import { RemoteNode } from "../../runtime/rpc/remote-node.js";
import { address, servedNode } from "../devnet/support.js";
import { instantClock, seededFaults, seededRandom, startGateway } from "../support/gateway.js";

const [GROUPS, RUNS_PER_GROUP] = [20, 50];
const alice = developmentSigner("alice");
const payment = [{ kind: "Transfer", recipient: address("bob"), amount: 1000n }];

/** Makes the same payment twice, as one process or as two, and says what was reported of each. */
async function payTwice(open, random) {
  const first = open();
  const second = random() < 0.3 ? first : open();
  // Without one there is a dry run, which asks more questions and takes longer.
  const gasLimit = random() < 0.25 ? undefined : 200_000n;
  const pay = async (remote) => {
    const announced = [];
    const onSent = (sending) => announced.push(sending);
    const report = await remote.sender.send(payment, alice, { gasLimit, onSent }).then(
      ({ transaction }) => ({ kind: "done", hash: transaction.hash }),
      (error) => {
        if (!(error instanceof PchainError)) throw error;
        return { kind: error instanceof UnsettledError ? "open" : "not sent", hash: error.hash };
      },
    );
    return { ...report, announced: announced.map(({ hash }) => hash) };
  };
  return [await pay(first), await pay(second)];
}

const counts = { done: 0, "not sent": 0, open: 0, "open, and happened": 0, "second nonce": 0 };

test.each(Array.from({ length: GROUPS }, (_, group) => group))(
  `every report is true in ${RUNS_PER_GROUP} runs of group %i`,
  async (group) => {
    const isTimed = group % 4 >= 2;
    const { node, url, events } = await servedNode({ protocol: group % 2 ? "v2" : "v1", isTimed });
    let faults;
    const gateway = await startGateway(url, (request) => faults(request));
    let blockTime = 0;
    const clock = instantClock((now) => {
      for (; isTimed && now >= blockTime; blockTime = now + 200) node.mine();
    });
    const open = () => new RemoteNode(gateway.url, { timeout: 200 }, clock);
    const balance = () => node.latest().state.balance(address("bob"));
    const before = balance();
    const reports = [];
    for (let seed = group * RUNS_PER_GROUP; seed < (group + 1) * RUNS_PER_GROUP; seed++) {
      faults = seededFaults(seed);
      const pair = await payTwice(open, seededRandom(-seed));
      reports.push(...pair.map((report) => ({ ...report, seed })));
    }
    // All that can still happen does.
    await gateway.release();
    node.mine();

    const mined = events
      .flatMap((event) => (event.kind === "block" ? event.block.transactions : []))
      .map(({ hash }) => hash);
    const done = reports.filter(({ kind }) => kind === "done");
    expect(new Set(done.map(({ hash }) => hash)).size, "distinct payments").toBe(done.length);
    let explained = 0;
    for (const { kind, hash, announced, seed } of reports) {
      const happened = announced.filter((it) => mined.includes(it));
      const expected = kind === "done" || (kind === "open" && mined.includes(hash)) ? [hash] : [];
      expect(happened, `seed ${seed}, ${kind}`).toEqual(expected);
      if (kind !== "not sent") expect(hash, `seed ${seed}`).toBe(announced.at(-1));
      explained += happened.length;
      counts[kind]++;
      if (kind === "open") counts["open, and happened"] += happened.length;
      if (announced.length > 1) counts["second nonce"]++;
    }
    expect(balance() - before).toBe(1000n * BigInt(explained));
  },
);

test("those runs met every kind of ending", () => {
  for (const [ending, count] of Object.entries(counts)) expect(count, ending).toBeGreaterThan(10);
});
