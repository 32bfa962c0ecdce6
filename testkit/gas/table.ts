import { printable } from "../../runtime/protocol/text.js";
import { formatNumber, formatTable, paint } from "../style.js";
import type { GasByMethod } from "./tally.js";

export function formatGasTable(methods: GasByMethod): string {
  const rows = Object.keys(methods)
    .sort()
    .map((name) => {
      const { calls, total, min, max } = methods[name]!;
      return [printable(name), ...[calls, min, Math.round(total / calls), max].map(formatNumber)];
    });
  const table = formatTable([["method", "calls", "min", "mean", "max"], ...rows]);
  return `${paint("bold", "Gas of successful calls")}\n${table}`;
}
