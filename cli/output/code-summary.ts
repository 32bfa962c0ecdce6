import { callBaseGas, deployGas } from "../../runtime/execution/gas.js";
import { sha256Hex } from "../../runtime/protocol/hash.js";
import { formatNumber, type Row } from "../../testkit/style.js";

/** What a contract's code is, and what it costs to deploy and to load. */
export function summariseCode(wasm: Uint8Array): { json: object; rows: Row[] } {
  const json = {
    size: wasm.length,
    wasm_hash: sha256Hex(wasm),
    deploy_gas: deployGas(wasm.length),
    call_base_gas: callBaseGas(wasm.length),
  };
  const rows: Row[] = [
    ["size", `${formatNumber(json.size)} bytes`],
    ["sha256", json.wasm_hash],
    ["deploy", `${formatNumber(json.deploy_gas)} gas`],
    ["per call", `${formatNumber(json.call_base_gas)} gas to load the code`],
  ];
  return { json, rows };
}
