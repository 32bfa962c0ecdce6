import { expect, test } from "vitest";
import { toBase64url, toHex } from "../../runtime/protocol/bytes.js";
import { WorldState } from "../../runtime/state/world-state.js";
import { Random } from "../reference/random.js";

test.each(["v1", "v2"])("a %s state over an origin reads as a whole copy would", (protocol) => {
  const random = new Random(1);
  const addresses = random.list(3, () => toBase64url(random.bytes(32)));
  const keys = [[], [0], [0, 0], [1], [1, 2]].map((key) => Uint8Array.from(key));
  const accountOf = (state, address) => ({
    nonce: state.nonce(address),
    balance: state.balance(address),
    code: state.code(address),
    cbiVersion: state.cbiVersion(address),
  });
  const read = (state) =>
    addresses.map((address) => [
      accountOf(state, address),
      keys.map((key) => state.storage(address, key)).map((value) => value && toHex(value)),
    ]);
  const change = () => {
    const [address, key] = [random.pick(addresses), random.pick(keys)];
    const [amount, value] = [BigInt(random.below(3)), random.bytes(random.below(2))];
    return random.pick([
      (state) => state.setNonce(address, amount),
      (state) => state.setBalance(address, amount),
      (state) => state.addBalance(address, amount),
      (state) => state.setContract(address, Uint8Array.of(0, ...value), Number(amount)),
      ...Array(4).fill((state) => state.setStorage(address, key, value)),
    ]);
  };

  for (let round = 0; round < 20; round++) {
    const below = WorldState.empty(protocol);
    for (const apply of random.list(30, change)) apply(below);
    const layer = WorldState.over(protocol, {
      account: (address) => accountOf(below, address),
      storage: (address, key) => below.storage(address, key),
    });
    const states = [layer, below.fork()];
    let saved = states.map((state) => state.fork());
    for (let step = 0; step < 30; step++) {
      if (step % 7 === 3) saved = states.map((state) => state.fork());
      if (step % 7 === 6) states.forEach((state, at) => state.restore(saved[at]));
      states.forEach(change());
      expect(read(layer)).toEqual(read(states[1]));
    }
  }
});
