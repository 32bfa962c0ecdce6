// We give no receipt for a certain kind of deletion. This shows that the real trie does go wrong.
import { expect, test } from "vitest";
import { fromHex, hexOf } from "./local-runner.js";
import { askRealRuntime, PROTOCOLS } from "./real-runtime.js";
import { ALICE, Session } from "./session.js";

test.each(PROTOCOLS)("%s mishandles the deletion of an absent key", async (protocol) => {
  const session = new Session(protocol, {});
  const store = (key: string) => session.setStorage(ALICE, fromHex(key), Uint8Array.of(1));
  const realDeletion = async (key: string) => {
    const requests = session.exchanges.map(({ request }) => request);
    return (
      await askRealRuntime(protocol, [...requests, `set-storage ${hexOf(ALICE)} ${key} `])
    ).at(-1);
  };

  ["01", "00aa", "00aa10"].forEach(store);
  expect(session.state.isUnsafeToDelete(ALICE, fromHex("00"))).toBe(true);
  expect(await realDeletion("00")).toBe("panic");

  store("00aa20");
  expect(await realDeletion("00")).toBe(await realDeletion("00aa"));
});
