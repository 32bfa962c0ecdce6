import { describe, expect, test } from "vitest";
import { toBase64url, toHex, toUtf8 } from "../../runtime/protocol/bytes.js";
import { type Codec, deserialize, serialize } from "../../runtime/protocol/codec.js";
import { type Command, commandCodec } from "../../runtime/protocol/command.js";
import { DecodeError, PchainError } from "../../runtime/protocol/errors.js";
import { type OutcomeV2, receiptV1Codec, receiptV2Codec } from "../../runtime/protocol/receipt.js";
import { transactionCodec, unsignedTransaction } from "../../runtime/protocol/transaction.js";
import { Random } from "../reference/random.js";

const operator = toBase64url(new Uint8Array(32).fill(0xab));
const AB = "ab".repeat(32);
const FIVE = "0500000000000000";

const COMMANDS: [Command, hex: string][] = [
  [{ kind: "Transfer", recipient: operator, amount: 5n }, `00${AB}${FIVE}`],
  [{ kind: "Deploy", contract: Uint8Array.of(7), cbiVersion: 1 }, "01" + "0100000007" + "01000000"],
  [{ kind: "Call", target: operator, method: "é" }, `02${AB}02000000c3a9` + "00" + "00"],
  [
    { kind: "Call", target: operator, method: "", arguments: [Uint8Array.of(9)], amount: 5n },
    `02${AB}00000000` + "01" + "01000000" + "0100000009" + `01${FIVE}`,
  ],
  [{ kind: "CreatePool", commissionRate: 7 }, "0307"],
  [{ kind: "SetPoolSettings", commissionRate: 7 }, "0407"],
  [{ kind: "DeletePool" }, "05"],
  [{ kind: "CreateDeposit", operator, balance: 5n, autoStakeRewards: true }, `06${AB}${FIVE}01`],
  [{ kind: "SetDepositSettings", operator, autoStakeRewards: false }, `07${AB}00`],
  [{ kind: "TopUpDeposit", operator, amount: 5n }, `08${AB}${FIVE}`],
  [{ kind: "WithdrawDeposit", operator, maxAmount: 5n }, `09${AB}${FIVE}`],
  [{ kind: "StakeDeposit", operator, maxAmount: 5n }, `0a${AB}${FIVE}`],
  [{ kind: "UnstakeDeposit", operator, maxAmount: 5n }, `0b${AB}${FIVE}`],
  [{ kind: "NextEpoch" }, "0c"],
];

const nothing = { gasUsed: 5n, returnValue: new Uint8Array(), logs: [] };
const OUTCOMES: OutcomeV2[] = [
  {
    kind: "Call",
    exitCode: "Success",
    gasUsed: 5n,
    returnValue: Uint8Array.of(1),
    logs: [{ topic: Uint8Array.of(2), value: new Uint8Array() }],
  },
  { kind: "StakeDeposit", exitCode: "GasExhausted", ...nothing },
];
const CALL_HEX = `00${FIVE}0100000001` + "01000000" + "0100000002" + "00000000";

test.each(COMMANDS)("%o has the network's bytes", (command, hex) => {
  expect(toHex(serialize(commandCodec, command))).toBe(hex);
  expect(deserialize(commandCodec, Buffer.from(hex, "hex"))).toEqual(command);
});

test("receipts have the network's bytes", () => {
  expect(toHex(serialize(receiptV1Codec, OUTCOMES))).toBe(
    `02000000${CALL_HEX}02${FIVE}${"00".repeat(8)}`,
  );
  const outcomes = [
    ...OUTCOMES,
    { kind: "Deploy", exitCode: "NotExecuted", ...nothing } as OutcomeV2,
  ];
  const receipt = { gasUsed: 5n, exitCode: "GasExhausted", outcomes } as const;
  const bytes = serialize(receiptV2Codec, receipt);
  expect(toHex(bytes)).toBe(
    `${FIVE}0203000000` + `01${CALL_HEX}` + `0a02${FIVE}${"00".repeat(8)}` + `0203${FIVE}`,
  );
  expect(deserialize(receiptV2Codec, bytes)).toEqual(receipt);
});

test.each([
  [{ kind: "Transfer", recipient: operator, amount: 5 }, /^amount: Expected a u64 \(a bigint/],
  [{ kind: "Transfer", recipient: operator, amount: 2n ** 64n }, /^amount: Expected a u64/],
  [{ kind: "Transfer", recipient: "bob", amount: 1n }, /^recipient: .* must be an address/],
  [
    { kind: "Call", target: operator, method: "m", arguments: [5] },
    /^arguments: Expected a Uint8Array, got 5/,
  ],
  [{ kind: "SetDepositSettings", operator }, /^autoStakeRewards: Expected true or false/],
  [{ kind: "Mint" }, /^Expected a command \(Transfer, .*got "Mint"/],
  [null, /^Expected a command/],
])("writing %o names what is wrong", (command, message) => {
  expect(() => serialize(commandCodec, command as Command)).toThrow(PchainError);
  expect(() => serialize(commandCodec, command as Command)).toThrow(message);
});

test("text of any length is UTF-8", () => {
  for (const text of ["", "plain", "añ🐴", "a".repeat(64), "a".repeat(65), `${"a".repeat(63)}é`]) {
    expect(toUtf8(text)).toEqual(new TextEncoder().encode(text));
  }
});

describe("damaged bytes are refused, or are the one encoding of what they decode to", () => {
  const transaction = unsignedTransaction({
    signer: operator,
    nonce: 1n,
    commands: COMMANDS.map(([command]) => command),
    gasLimit: 2n,
    maxBaseFeePerGas: 3n,
    priorityFeePerGas: 4n,
  });
  test.each<[string, Codec<unknown>, unknown]>([
    ["transaction", transactionCodec, transaction],
    ["call", commandCodec, COMMANDS[3]![0]],
    ["V1 receipt", receiptV1Codec, OUTCOMES],
    ["V2 receipt", receiptV2Codec, { gasUsed: 1n, exitCode: "Failed", outcomes: OUTCOMES }],
  ])("%s", (_, codec, value) => {
    const random = new Random(1);
    const original = serialize(codec, value);
    let refused = 0;
    for (let round = 0; round < 1500; round++) {
      const bytes = random.mutate(original);
      let decoded: unknown;
      try {
        decoded = deserialize(codec, bytes);
      } catch (error) {
        if (!(error instanceof DecodeError)) throw error;
        refused++;
        continue;
      }
      expect(toHex(serialize(codec, decoded))).toBe(toHex(bytes));
    }
    expect(refused).toBeGreaterThan(300);
    expect(refused).toBeLessThan(1400);
  });
});
