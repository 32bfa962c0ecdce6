import { expect, test } from "vitest";
import { toHex } from "../../runtime/protocol/bytes.js";
import { createSigner } from "../../runtime/protocol/ed25519.js";
import { ZERO_HASH } from "../../runtime/protocol/hash.js";
import { signTransaction } from "../../runtime/protocol/transaction.js";
import { verifyTransaction } from "../../runtime/protocol/verify.js";
import { addressOf, hexOf } from "../reference/local-runner.js";

// RFC 8032, section 7.1, test 1.
const signer = createSigner(
  addressOf("9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60"),
);

test("keys and signatures are Ed25519's", () => {
  expect(hexOf(signer.address)).toBe(
    "d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a",
  );
  expect(toHex(signer.sign(new Uint8Array()))).toMatch(
    /^e5564300c360ac729086e2cc806e828a.*8e7a100b$/,
  );
});

test("a malformed private key is refused without being shown", () => {
  expect(() => createSigner("hunter2")).toThrow(
    /^A private key must be 32 bytes: 43 base64url characters.$/,
  );
});

test.each([
  ["v1", "v2"],
  ["v2", "v1"],
] as const)("a %s signature covers every field and is no %s signature", (protocol, other) => {
  const fields = {
    nonce: 1n,
    commands: [],
    gasLimit: 2n,
    maxBaseFeePerGas: 3n,
    priorityFeePerGas: 4n,
  };
  const signed = signTransaction(fields, signer, protocol);
  verifyTransaction(signed, protocol);
  expect(() => verifyTransaction(signed, other)).toThrow(/does not carry a V\d signature/);
  for (const change of [
    { signer: createSigner(ZERO_HASH).address },
    { nonce: 9n },
    { commands: [{ kind: "DeletePool" as const }] },
    { gasLimit: 9n },
    { maxBaseFeePerGas: 9n },
    { priorityFeePerGas: 9n },
  ]) {
    expect(() => verifyTransaction({ ...signed, ...change }, protocol)).toThrow(/does not carry/);
  }
  expect(() => verifyTransaction({ ...signed, hash: ZERO_HASH }, protocol)).toThrow(
    /not the SHA-256/,
  );
});
