import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { Chain } from "../../runtime/index.js";
import { decodeValue, encodeValue } from "../../runtime/abi/values.js";
import { deploy, FAILS, fixture, fromHex, hex, utf8 } from "../support/contracts.js";
import { arbitraryOf } from "../../testkit/arbitraries.js";

const seeded = (numRuns) => ({ seed: 3, numRuns });
const address = (byte) => Buffer.alloc(32, byte).toString("base64url");

let contract;
beforeAll(async () => {
  contract = await deploy(fixture("codec"));
});

const typeOf = (method) => contract.abi.methods.find(({ name }) => name === method).returns;

function echo(method, bytes) {
  const { exitCode, returnValue } = contract.chain.view(contract.address, method, [bytes]);
  return exitCode === "Success" ? hex(returnValue) : FAILS;
}

describe("Borsh", () => {
  // Worked out by hand from the specification at borsh.io.
  test.each([
    ["flag", true, "01"],
    ["text", "é", "02000000 c3a9"],
    ["text", "𣄃", "04000000 f0a38483"],
    ["text", "", "00000000"],
    ["suit", "Spades", "02"],
    ["option", null, "00"],
    ["option", 0n, "01 0000000000000000"],
    ["result", { ok: 5 }, "01 05"],
    ["result", { err: "x" }, "00 01000000 78"],
    ["list", [258n], "01000000 0201000000000000"],
    ["set", new Set([256, -1, 1]), "03000000 ffff 0100 0001"],
  ])("%s %o is %s", (method, value, expected) => {
    const bytes = fromHex(expected);
    expect(encodeValue(typeOf(method), value, contract.abi)).toEqual(bytes);
    expect(echo(method, bytes)).toBe(hex(bytes));
    expect(contract.view(method, value)).toEqual(value);
  });

  test.each(["integers", "everything", "tree"])("random %s round-trip", (method) => {
    const values = arbitraryOf(contract.abi, typeOf(method));
    fc.assert(
      fc.property(values, (value) => {
        expect(contract.view(method, value)).toEqual(value);
      }),
      seeded(150),
    );
  });

  test.each(["everything", "tree"])(
    "damaged %s are refused by both codecs or by neither",
    (method) => {
      const type = typeOf(method);
      const damage = fc.tuple(arbitraryOf(contract.abi, type), fc.nat(), fc.nat(255));
      const verdicts = new Set();
      for (const [value, position, byte] of fc.sample(damage, seeded(600))) {
        const bytes = encodeValue(type, value, contract.abi);
        bytes[position % bytes.length] = byte;
        let expected = hex(bytes);
        try {
          decodeValue(type, bytes, contract.abi);
        } catch {
          expected = FAILS;
        }
        verdicts.add(expected === FAILS);
        expect(echo(method, bytes)).toBe(expected);
      }
      expect(verdicts.size).toBe(2);
    },
  );

  test.each([
    ["flag", "02"],
    ["flag", ""],
    ["flag", "01 00"],
    ["suit", "03"],
    ["option", "02"],
    ["option", "01 00"],
    ["text", "02000000 41"],
    ["set", "02000000 0100 0100"],
    ["set", "02000000 0100 ffff"],
  ])("%s refuses %s", (method, bytes) => {
    expect(echo(method, fromHex(bytes))).toBe(FAILS);
  });

  test.each(["text", "bytes", "list"])("a false length of a %s costs no memory", async (method) => {
    // Growing past this limit would throw.
    const chain = await Chain.create({ limits: { memoryBytes: 2 * 65_536 } });
    const { address } = chain.deploy(contract.wasm);
    for (const length of ["ffffffff", "00000010", "ffffff7f"]) {
      expect(chain.view(address, method, [fromHex(`${length} 41`)]).exitCode).toBe("Failed");
    }
  });

  test("deserialize takes exactly one value", () => {
    const decoded = ["05000000", "050000", "0500000000"].map((bytes) =>
      contract.view("decode_u32", fromHex(bytes)),
    );
    expect(decoded).toEqual([5, FAILS, FAILS]);
  });

  test("an enum is one byte also where its type is inferred, and never out of range", () => {
    expect(hex(contract.view("inferred_enum"))).toBe("0102");
    expect([1, 3, -1].map((n) => contract.view("cast_enum", n))).toEqual(["Hearts", FAILS, FAILS]);
  });

  test("keys are listed in Rust's order, whatever order they were added in", () => {
    // U+FF5E is before U+10000 in UTF-8, and after it in UTF-16.
    const sorted = contract.view("sort", ["\u{10000}", "b", "\uff5e", "ab", "", "b"], [256, 1, -1]);
    expect([...sorted.first]).toEqual(["", "ab", "b", "\uff5e", "\u{10000}"]);
    expect([...sorted.second.keys()]).toEqual([-1, 1, 256]);
  });
});

describe("dispatch", () => {
  const exitCode = (method, args) => contract.chain.view(contract.address, method, args).exitCode;

  test.each(["", "nothin", "nothing ", "nothing\0", "Nothing", "two\x02", "x".repeat(300)])(
    "the unknown method %j fails",
    (method) => {
      expect(exitCode(method)).toBe("Failed");
    },
  );

  test("arguments must match in number and in size", () => {
    expect(exitCode("nothing", undefined)).toBe("Success");
    expect(exitCode("nothing", [])).toBe("Success");
    expect(exitCode("nothing", [fromHex("01")])).toBe("Failed");
    expect(contract.view("two", 1, 2)).toEqual([2, 1]);
    for (const args of [undefined, [], ["01"], ["01", "02", "03"], ["0102", ""], ["", "0102"]]) {
      expect(exitCode("two", args?.map(fromHex)), String(args)).toBe("Failed");
    }
  });
});

describe("text", () => {
  test("is UTF-16 inside the contract", () => {
    fc.assert(
      fc.property(fc.string({ unit: "binary" }), (text) => {
        const units = Array.from({ length: text.length }, (_, index) => text.charCodeAt(index));
        expect(contract.view("code_units", text)).toEqual(units);
      }),
      seeded(200),
    );
  });

  test("half a surrogate pair is encoded as TextEncoder does", () => {
    const unit = fc.constantFrom(
      0,
      0x7f,
      0x80,
      0x7ff,
      0x800,
      0xd7ff,
      0xd800,
      0xdbff,
      0xdc00,
      0xdfff,
      0xe000,
      0xffff,
    );
    fc.assert(
      fc.property(fc.array(unit, { maxLength: 4 }), (units) => {
        const encoded = utf8(String.fromCharCode(...units));
        expect(utf8(contract.view("from_code_units", units))).toEqual(encoded);
      }),
      seeded(400),
    );
  });

  test("exactly what TextDecoder takes for UTF-8 is accepted", () => {
    const leads = [
      0x7f, 0x80, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5, 0xf8, 0xff,
    ];
    const tails = [0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0];
    const strict = new TextDecoder("utf-8", { fatal: true });
    for (const lead of leads) {
      for (const second of tails) {
        for (const rest of [[], [0x80], [0xbf, 0xbf], [0x80, 0x41], [0x80, 0x80, 0x80]]) {
          for (const bytes of [Uint8Array.of(lead, second, ...rest), Uint8Array.of(lead)]) {
            let expected = FAILS;
            try {
              expected = strict.decode(bytes);
            } catch {
              // It stays FAILS.
            }
            expect(contract.view("decode_text", bytes), hex(bytes)).toBe(expected);
          }
        }
      }
    }
  });

  test("integers print as in JavaScript", () => {
    const cases = [
      [0n, 0n, 0, 0, 2],
      [2n ** 64n - 1n, -(2n ** 63n), -(2 ** 31), 255, 2],
      [10n, 2n ** 63n - 1n, -7, 9, 36],
      [1234567890123n, -255n, 2 ** 31 - 1, 100, 16],
    ];
    for (const [a, b, c, d, radix] of cases) {
      const expected = `${a} ${b} ${c} ${d} ${b.toString(radix)} true`;
      expect(contract.view("format", a, b, c, d, radix)).toBe(expected);
    }
    expect(contract.view("format", 0, 0, 0, 0, 1)).toBe(FAILS);
  });

  test("base64 agrees with Buffer", () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 20 }), (bytes) => {
        const texts = ["base64", "base64url"].map((name) => Buffer.from(bytes).toString(name));
        expect(contract.view("to_base64", bytes)).toEqual(texts);
        expect(contract.view("from_base64", texts[0], false)).toEqual(bytes);
        expect(contract.view("from_base64", texts[1], true)).toEqual(bytes);
      }),
      seeded(200),
    );
  });

  test("base64 has one spelling", () => {
    for (const text of ["QQ", "QR==", "Q===", "====", "QQ=Q", "-_-_", "QUJD\n", "QUJé"]) {
      expect(contract.view("from_base64", text, false), text).toBe(FAILS);
    }
    for (const text of ["QQ==", "QR", "Q", "+/+/"]) {
      expect(contract.view("from_base64", text, true), text).toBe(FAILS);
    }
  });
});

describe("values that compare by content", () => {
  test("addresses compare with each other and with null", () => {
    for (const a of [null, address(1), address(2)]) {
      for (const b of [null, address(1)]) {
        const c = address(1);
        const expected = [a === b, a !== b, a === null, b !== null, a === c, c === b, false];
        expect(contract.view("compare", a, b, c)).toEqual(expected);
      }
    }
  });

  test("equal addresses are one key of a Set", () => {
    expect(contract.view("count_distinct", [1, 2, 1, 3, 2, 4, 5, 6, 1].map(address))).toBe(6);
  });

  test("Some(0) is not None", () => {
    expect(contract.view("options_equal", 0n, null)).toBe(false);
    expect(contract.view("options_equal", 0n, 0n)).toBe(true);
    expect(contract.view("options_equal", null, null)).toBe(true);
  });

  test("an address prints and parses as base64url, and fixed bytes have their size", () => {
    expect(contract.view("address_text", address(0xfb))).toBe(address(0xfb));
    expect(contract.view("parse_address", address(0xfb))).toBe(address(0xfb));
    expect(contract.view("parse_address", "QUJD")).toBe(FAILS);
    expect(hex(contract.view("fixed", fromHex("010203")))).toBe("010203");
    expect(contract.view("fixed", fromHex("0102"))).toBe(FAILS);
  });
});
