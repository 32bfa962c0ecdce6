import { addressToBytes } from "../../../runtime/protocol/address.js";
import { concatBytes, toBase64url } from "../../../runtime/protocol/bytes.js";
import { createSigner } from "../../../runtime/protocol/ed25519.js";
import { script, SCRIPTED } from "../../execution/script.js";
import { fromHex } from "../local-runner.js";
import type { Scenario } from "../session.js";

const ORDER = 2n ** 252n + 27742317777372353535851937790883648493n;
const P = 2n ** 255n - 19n;

const toBytes = (value: bigint) => fromHex(value.toString(16).padStart(64, "0")).reverse();
const toNumber = (bytes: Uint8Array) =>
  bytes.reduceRight((sum, byte) => sum * 256n + BigInt(byte), 0n);

const ORDER_EIGHT_Y = 0x7a03ac9277fdc74ec6cc392cfa53202a0f67100d760b3cba4fd84d3d706a17c7n;

/** The points of small order, with each of their signs and unreduced spellings. */
export const SMALL_ORDER = [0n, 1n, P - 1n, P, P + 1n, ORDER_EIGHT_Y, P - ORDER_EIGHT_Y].flatMap(
  (y) => [toBytes(y), toBytes(y + 2n ** 255n)],
);

/** Good and damaged signatures, and the inputs on which Ed25519 libraries are known to differ. */
export const signatures: Scenario = (session, random, size) => {
  const verifier = session.deploy(SCRIPTED)!;
  const verify = (key: Uint8Array, message: Uint8Array, ...signature: Uint8Array[]) => {
    const operands = [message, { at: concatBytes(signature) }, { at: key }];
    session.view(verifier, "", script(["verify_ed25519_signature", ...operands], ["echo"]));
  };
  for (let step = 0; step < 4 * size; step++) {
    const signer = createSigner(toBase64url(random.bytes(32)));
    const key = addressToBytes(signer.address);
    const message = random.bytes(random.below(40));
    const signature = signer.sign(message);
    const [r, s] = [signature.slice(0, 32), toNumber(signature.slice(32))];
    verify(key, message, signature);
    verify(key, Uint8Array.of(...message, 0), signature);
    verify(random.bytes(32), message, signature);
    verify(key, message, random.bytes(64));
    verify(key, message, random.bytes(32), toBytes(s));
    for (const multiple of [1n, 2n, 8n]) verify(key, message, r, toBytes(s + multiple * ORDER));
    verify(toBytes(P + BigInt(random.below(19))), message, signature);
  }
  const base = fromHex(`58${"66".repeat(31)}`);
  for (const key of SMALL_ORDER) {
    verify(key, random.bytes(4), base, toBytes(1n));
    for (const r of size > 1 ? SMALL_ORDER : random.list(3, () => random.pick(SMALL_ORDER))) {
      verify(key, random.bytes(4), r, toBytes(0n));
    }
  }
};
