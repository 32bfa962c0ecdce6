import { relative } from "node:path";

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };

/** Colours text, but only for a terminal that wants it. */
export function paint(
  style: keyof typeof CODES,
  text: string,
  stream: NodeJS.WriteStream = process.stdout,
): string {
  return stream.isTTY && stream.hasColors() ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text;
}

/** 1234567 as 1,234,567, whatever the locale. */
export function formatNumber(value: bigint | number): string {
  return String(value).replace(/\B(?=(?:\d{3})+$)/g, ",");
}

export type Row = readonly [label: string, text: string];

/** Indented rows whose texts line up. */
export function formatRows(rows: readonly Row[], minLabelWidth = 0): string {
  const width = Math.max(minLabelWidth, ...rows.map(([label]) => label.length));
  return rows.map(([label, text]) => `  ${paint("dim", label.padEnd(width))}  ${text}`).join("\n");
}

export function formatHeading(title: string, isGood = true): string {
  return `${isGood ? paint("green", "✓") : paint("red", "✗")} ${paint("bold", title)}`;
}

/** Columns under a heading. The first `textColumns` are set left, and the numbers after them right. */
export function formatTable(rows: readonly (readonly string[])[], textColumns = 1): string {
  const widths = rows[0]!.map((_, column) => Math.max(...rows.map((row) => row[column]!.length)));
  const lines = rows.map((row) => {
    const cells = row.map((cell, column) =>
      column < textColumns ? cell.padEnd(widths[column]!) : cell.padStart(widths[column]!),
    );
    return `  ${cells.join("  ")}`.trimEnd();
  });
  return [paint("dim", lines[0]!), ...lines.slice(1)].join("\n");
}

export function formatPercent(part: number, whole: number): string {
  return whole === 0 ? "-" : `${((100 * part) / whole).toFixed(1)}%`;
}

/** From the working folder, if that is the shorter way to say it. */
export function shortPath(path: string): string {
  const short = relative(".", path);
  return short.length < path.length ? short : path;
}
