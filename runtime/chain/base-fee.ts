import { BLOCK_GAS_LIMIT } from "../execution/gas.js";
import { min } from "../protocol/u64.js";

/** The network's lowest base fee. */
export const MIN_BASE_FEE = 8n;

const TARGET_GAS = BLOCK_GAS_LIMIT / 2n;

/** The fee moves by up to an eighth, and by at least 1, to keep blocks half full. */
export function nextBaseFee(parent: { baseFeePerGas: bigint; gasUsed: bigint }): bigint {
  const { baseFeePerGas } = parent;
  const excess = min(parent.gasUsed, BLOCK_GAS_LIMIT) - TARGET_GAS;
  if (excess === 0n) return baseFeePerGas;
  const change = (baseFeePerGas * excess) / (8n * TARGET_GAS) || (excess > 0n ? 1n : -1n);
  return baseFeePerGas + change > MIN_BASE_FEE ? baseFeePerGas + change : MIN_BASE_FEE;
}
