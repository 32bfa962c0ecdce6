import { expect, test } from "vitest";
import { Chain } from "../../runtime/index.js";
import { MISSING_CHECKOUT, rustContract } from "./checkout.js";

const u64 = (value: bigint) => new Uint8Array(BigUint64Array.of(value).buffer);

if (MISSING_CHECKOUT) console.warn(`Some tests are skipped: ${MISSING_CHECKOUT}.`);

test.for(["wasmer", "native"] as const)(
  "Rust contracts cost what pchain-runtime's tests assert, on the %s engine",
  async (engine, { skip }) => {
    if (MISSING_CHECKOUT) skip(MISSING_CHECKOUT);
    const chain = await Chain.create({ engine });
    const call = (address: string, method: string, args?: Uint8Array[]) =>
      chain.call(address, method, args, { amount: 0n });

    const basic = chain.deploy(rustContract("basic_contract.wasm"));
    expect(basic.gasUsed).toBe(121_925_230n);
    call(basic.address, "set_state_with_self", [u64(1234n)]);
    expect(call(basic.address, "set_state_without_self", [u64(5678n)]).gasUsed).toBe(1_279_914n);
    expect(call(basic.address, "get_state_with_self").gasUsed).toBe(1_324_005n);
    expect(call(basic.address, "get_state_without_self").gasUsed).toBe(1_259_335n);

    const { address, gasUsed } = chain.deploy(rustContract("all_features.wasm"));
    expect(gasUsed).toBe(220_290_230n);
    expect(call(address, "set_data_only", [u64(12_345n).slice(0, 4)]).gasUsed).toBe(2_262_500n);
  },
);
