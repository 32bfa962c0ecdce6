// The originals work in 32 bits, which 597 hours overflow, and know only the months 0 to 11.
import { daysFrom1970, parseIsoDate } from "pchain-as/assembly/internal/dates";

export class Date {
  /** The original makes a date of any text. */
  static fromString(text: string): Date {
    return new Date(parseIsoDate(text));
  }

  setUTCMilliseconds(milliseconds: i32): void {
    this.setTime(this.epochMillis + milliseconds - this.getUTCMilliseconds());
  }

  setUTCSeconds(seconds: i32): void {
    this.setTime(this.epochMillis + (<i64>seconds - this.getUTCSeconds()) * MILLIS_PER_SECOND);
  }

  setUTCMinutes(minutes: i32): void {
    this.setTime(this.epochMillis + (<i64>minutes - this.getUTCMinutes()) * MILLIS_PER_MINUTE);
  }

  setUTCHours(hours: i32): void {
    this.setTime(this.epochMillis + (<i64>hours - this.getUTCHours()) * MILLIS_PER_HOUR);
  }

  /** The original also ignores `day` if the month stays. */
  setUTCMonth(month: i32, day: i32 = this.day): void {
    this.setTime(join(this.year, month + 1, day, this.epochMillis));
  }
}

export function epochMillis(
  year: i32,
  month: i32,
  day: i32,
  hour: i32,
  minute: i32,
  second: i32,
  millisecond: i32,
): i64 {
  const hours = daysSinceEpoch(year, month, day) * 24 + hour;
  return ((hours * 60 + minute) * 60 + second) * 1000 + millisecond;
}

export function daysSinceEpoch(year: i32, month: i32, day: i32): i64 {
  return daysFrom1970(year, month - 1, day);
}
