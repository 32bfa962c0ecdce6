import { createHash, generateKeyPairSync, sign } from "node:crypto";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { encodeValue } from "../../runtime/abi/values.js";
import { deploy, FAILS, fixture, fromHex, hex, utf8 } from "../support/contracts.js";

const FIXED_ADDRESS = Buffer.alloc(32, 7).toString("base64url");

let contract, peer;
beforeAll(async () => {
  contract = await deploy(fixture("calls"));
  peer = await deploy(fixture("calls"), contract.chain);
});
beforeEach(() => peer.reset());

describe("calling another contract", () => {
  test("with types, at an address given while running or fixed", () => {
    expect(contract.view("typed", peer.address)).toBe("é1+2");
    expect(contract.view("fixed")).toBe(FAILS);
    contract.chain.setCode(FIXED_ADDRESS, contract.wasm);
    contract.chain.call(FIXED_ADDRESS, "increment");
    expect(contract.view("fixed")).toBe(1);
  });

  test("with an amount", () => {
    contract.chain.setBalance(contract.address, 10n);
    expect(contract.call("pay", peer.address, 7n)).toBe(7n);
    expect(contract.chain.balance(peer.address)).toBe(7n);
    expect(contract.call("pay", peer.address, 4n)).toBe(FAILS);
  });

  test("without types", () => {
    expect(hex(contract.call("untyped", peer.address, "increment", []))).toBe("01000000");
    expect(contract.call("untyped", peer.address, "append", [encodeValue("string", "x")])).toBe(
      null,
    );
    expect(peer.view("state")).toBe("1 x 0");
  });

  test("fails if the callee fails, or returns another type", () => {
    expect(contract.call("call_failing", peer.address)).toBe(FAILS);
    expect(contract.view("read_count")).toBe(0);
    expect(contract.call("wrong_type", peer.address)).toBe(FAILS);
  });
});

describe("a re-entrant call", () => {
  test("sees earlier writes, and its own are not overwritten", () => {
    expect(contract.call("reenter")).toEqual([11, 11]);
    expect(contract.view("state")).toBe("11 before,inner,after 0,10,1");
  });

  test("leaves an object that it did not change in use", () => {
    contract.call("hold_across_call", false, true);
    expect(contract.view("state")).toBe("1 held 0");
  });

  test("wins over an object that was read before it, which may then not be changed", () => {
    expect(contract.call("hold_across_call", true, true)).toBe(FAILS);
    contract.call("hold_across_call", true, false);
    expect(contract.view("state")).toBe("0 inner ");
    expect(contract.call("hold_row_across_call")).toBe(FAILS);
  });
});

test("transfer sends the contract's balance, and no more", () => {
  contract.chain.setBalance(contract.address, 10n);
  contract.call("send", FIXED_ADDRESS, 6n);
  expect(contract.chain.balance(FIXED_ADDRESS)).toBe(6n);
  expect(contract.call("send", FIXED_ADDRESS, 6n)).toBe(FAILS);
});

test("the transaction and the block are as the chain has them", () => {
  const bob = contract.chain.accounts[1];
  const context = contract.callWith({ from: bob.name, amount: 9n }, "context", 5);
  expect(context).toMatchObject({
    caller: bob.address,
    self: contract.address,
    amount: 9n,
    internal: false,
    method: "context",
    args: [fromHex("05")],
    height: contract.chain.snapshot().height,
    balance: 9n,
  });
  expect([context.hash.length, context.previous.length]).toEqual([32, 32]);
  expect(Math.abs(context.time - Date.now() / 1000)).toBeLessThan(3600);
  const self = new Uint8Array(Buffer.from(contract.address, "base64url"));
  expect(contract.outcome.logs).toEqual([{ topic: fromHex("05"), value: self }]);
});

test("hashes are the standard ones", () => {
  const [sha, keccak, ripemd] = contract.view("hashes", utf8("abc")).map(hex);
  expect(sha).toBe(createHash("sha256").update("abc").digest("hex"));
  expect(keccak).toBe("4e03657aea45a94fc7d47ba826c8d667c0d1e6e33a64a036ec44f58fa12d6c45");
  expect(ripemd).toBe("8eb208f7e05d987a9b044a8e98c6b087f15a0bfc");
});

test("a signature verifies for its own message only", () => {
  const { publicKey, privateKey } = generateKeyPairSync("ed25519");
  const signer = publicKey.export({ format: "jwk" }).x;
  const signature = new Uint8Array(sign(null, utf8("pay é"), privateKey));
  expect(contract.view("verify", "pay é", signature, signer)).toBe(true);
  expect(contract.view("verify", "pay e", signature, signer)).toBe(false);
});

test("raw storage gets, sets and removes", () => {
  expect(contract.call("store", "key", fromHex("0102"))).toBe(null);
  expect(Object.fromEntries(contract.storage)).toMatchObject({ "6b6579": "0102" });
  expect(hex(contract.call("store", "key", fromHex("")))).toBe("0102");
  expect(contract.chain.storage(contract.address, utf8("key"))).toBeUndefined();
});

test("the six staking commands run in order after the call, and network storage shows it", () => {
  const { chain } = contract;
  const operator = chain.accounts[1];
  chain.send([{ kind: "CreatePool", commissionRate: 5 }], { from: operator.name });
  chain.setBalance(contract.address, 2000n);
  expect(contract.call("stake", operator.address)).not.toBe(FAILS);
  expect(chain.balance(contract.address)).toBe(2000n - 1000n - 500n + 300n);

  // The layout is that of the protocol's "World State" chapter.
  const raw = (address) => Buffer.from(address, "base64url");
  const read = (...parts) => hex(contract.view("network_state", Buffer.concat(parts)));
  const deposit = [Buffer.of(4), raw(operator.address), raw(contract.address)];
  expect(read(...deposit, Buffer.of(0))).toBe(hex(encodeValue("u64", 1200n)));
  expect(read(...deposit, Buffer.of(1))).toBe("01");
  expect(read(Buffer.of(3), raw(operator.address), Buffer.of(1))).toBe(
    hex(encodeValue("u64", 500n)),
  );
  expect(contract.view("network_state", utf8("nothing"))).toBe(null);
});
