import { expect, test } from "vitest";
import { nextBaseFee } from "../../runtime/chain/base-fee.js";
import { genesisCertificate } from "../../runtime/chain/block-builder.js";
import { sealBlock } from "../../runtime/protocol/block-hashes.js";
import { toUtf8 } from "../../runtime/protocol/bytes.js";
import { hashOf } from "../../runtime/protocol/hash.js";
import { address, signed } from "./support.js";

// What pchain-types 0.5 and hotstuff_rs 0.3 work out for the same five transactions and receipts.
const EXPECTED = {
  v1: [
    "ity8TSE3DPG-X7Ph7hIBS37sy9RrLociEn7Zx27QodM",
    "BdbVkhTeQh_DMfyDdBjF83MBbWhFds6Mcm-cDrsUxv4",
    "OQSXebNOfKuvssaezytjh5x4EkaIIVvYr6Vrxxcmdio",
    "cRTKW7hRgfHNJ85VJC1IaAK42Zv4PtMy4B5WRpqS4yw",
    "J1YgYuDu8-U217xxlaiZRK0Y8scWPl-P_gEsuWCzyW8",
  ],
  v2: [
    "xRK6u9yNecBc6Aw6PXfxFZWAkjUwzREW2q5e_DjbFfk",
    "dthLSUX_On9AUvEtTHjEzXRD0z0NTc4YoEASJ0pZQTc",
    "OQSXebNOfKuvssaezytjh5x4EkaIIVvYr6Vrxxcmdio",
    "kHcc6FowsBT_dDlcmsevBtp6weYP8nIXA34_046hNc4",
    "GKfjjwF1nBee1UPi6g2VqWJulTavAnS6vYSEK5I2QSs",
  ],
};

test.each(["v1", "v2"] as const)(
  "a %s block has the network's roots, bloom and hashes",
  (protocol) => {
    const transactions = [0n, 1n, 2n, 3n, 4n].map((nonce) => signed({ nonce, protocol }));
    const receipts = transactions.map(({ nonce }) => {
      const logs = [{ topic: toUtf8(`topic ${nonce}`), value: toUtf8("value") }];
      const status = { exitCode: "Success", gasUsed: 100n + nonce };
      return {
        ...status,
        outcomes: [{ ...status, kind: "Call", returnValue: Uint8Array.of(1), logs }],
      };
    });
    const unsealed = {
      height: 7n,
      justify: genesisCertificate(),
      chainId: 0n,
      proposer: address("validator"),
      timestamp: 1_700_000_000,
      baseFeePerGas: 9n,
      gasUsed: 510n,
      stateHash: hashOf(toUtf8("state")),
    };
    const { header } = sealBlock(protocol, unsealed, transactions, receipts);
    const { transactionsHash, receiptsHash, logsBloom, dataHash, hash } = header;
    expect([transactionsHash, receiptsHash, hashOf(logsBloom), dataHash, hash]).toEqual(
      EXPECTED[protocol],
    );
  },
);

test.each([
  [8n, 0n, 8n],
  [8n, 125_000_000n, 8n],
  [8n, 125_000_001n, 9n],
  [9n, 124_999_999n, 8n],
  [800n, 125_000_000n, 800n],
  [800n, 250_000_000n, 900n],
  [800n, 187_500_000n, 850n],
  [800n, 0n, 700n],
  [100n, 0n, 88n],
])("after a base fee of %s and %s gas comes %s", (baseFeePerGas, gasUsed, next) => {
  expect(nextBaseFee({ baseFeePerGas, gasUsed })).toBe(next);
});
