// A time as people write it.
import { InvalidArgumentError } from "commander";
import { formatTime } from "../../testkit/control-text.js";

const UNITS: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400 };
const DATE = /^(\d{4}-\d\d-\d\d)(?:T(\d\d:\d\d)(:\d\d)?Z)?$/;

export interface Time {
  seconds: number;
  /** Counted from the chain's time, and not from 1970. */
  isRelative?: boolean;
}

function parseDate(text: string): number | undefined {
  const [, day, minute = "00:00", second = ":00"] = DATE.exec(text) ?? [];
  const full = `${day}T${minute}${second}Z`;
  const seconds = Date.parse(full) / 1000;
  // Date.parse takes the 30th of February for a day in March.
  return day && !Number.isNaN(seconds) && formatTime(seconds) === full ? seconds : undefined;
}

export function time(text: string): Time {
  if (text === "now") return { seconds: Math.floor(Date.now() / 1000) };
  const [, step, unit] = /^([-+]\d+)([smhd])?$/.exec(text) ?? [];
  if (step) return { seconds: Number(step) * UNITS[unit ?? "s"]!, isRelative: true };
  const seconds = /^\d+(?:_\d+)*$/.test(text) ? Number(text.replaceAll("_", "")) : parseDate(text);
  if (seconds !== undefined) return { seconds };
  throw new InvalidArgumentError(
    "Expected seconds since 1970, a date in UTC such as 2030-01-31 or 2030-01-31T12:00:00Z, a step such as +90, +15m, +2h or +7d, or now.",
  );
}
