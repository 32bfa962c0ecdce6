// docs/parts.md says that on V1 the guard can make a call cheaper. That must be the network's doing.
import { expect, test } from "vitest";
import { project } from "../support/contracts.js";
import { Stage } from "./examples/stage.js";
import { compare, SEED } from "./real-runtime.js";

const SOURCE = `import { callUntyped, transaction } from "pchain-as/assembly";
@contract class Caller {
  @call leaf(): void {}
  @call open(): void { callUntyped(transaction.currentAccount(), "leaf", []); }
  @call @nonReentrant guarded(): void { this.open(); }
}`;

test("on V1, the refund for the lock of @nonReentrant is more than the guard costs", async () => {
  const stage = await Stage.create("v1", SEED, false);
  const caller = await stage.deploy(project(SOURCE));
  const [open, guarded] = ["open", "guarded"].map(
    (method) => stage.session.send([caller.command(method)])!.outcomes[0]!,
  );
  await compare("v1", stage.session.exchanges);
  expect([open!.exitCode, guarded!.exitCode]).toEqual(["Success", "Success"]);
  expect(guarded!.gasUsed).toBeLessThan(open!.gasUsed);
});
