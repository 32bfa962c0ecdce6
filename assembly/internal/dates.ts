// The calendar behind std/mends/date.ts.

const INVALID = "Invalid Date";
/** Far beyond any valid date, and far below where milliseconds overflow. */
const MAX_DAYS: i64 = 1 << 32;
const DAYS_FROM_MARCH_OF_YEAR_0 = 719_468;

function floorDivide(value: i64, divisor: i64): i64 {
  return value / divisor - i64(value % divisor < 0);
}

/** January is month 0. Months and days beyond their range carry over. */
export function daysFrom1970(year: i32, month: i32, day: i32): i64 {
  // A year that starts in March has its leap day last.
  const months = <i64>year * 12 + month - 2;
  const years = floorDivide(months, 12);
  const leapDays = floorDivide(years, 4) - floorDivide(years, 100) + floorDivide(years, 400);
  const dayOfYear = ((months - years * 12) * 153 + 2) / 5 + day - 1;
  const days = years * 365 + leapDays + dayOfYear - DAYS_FROM_MARCH_OF_YEAR_0;
  assert(abs(days) < MAX_DAYS, INVALID);
  return days;
}

class DateReader {
  index: i32 = 0;

  constructor(readonly text: string) {}

  skips(character: string): bool {
    const isNext = this.text.charAt(this.index) == character;
    if (isNext) this.index++;
    return isNext;
  }

  get digit(): i32 {
    const digit = this.text.charCodeAt(this.index) - 0x30;
    return digit <= 9 ? digit : -1;
  }

  number(maxDigits: i32, lowest: i32, highest: i32): i32 {
    assert(this.digit >= 0, INVALID);
    let value = 0;
    for (; maxDigits && this.digit >= 0; maxDigits--, this.index++) value = value * 10 + this.digit;
    assert(value >= lowest && value <= highest, INVALID);
    return value;
  }

  sign(): i32 {
    return this.skips("-") ? -1 : i32(this.skips("+"));
  }

  /** The milliseconds that a time of day adds, less those of its zone. */
  time(): i32 {
    const hour = this.number(2, 0, 24);
    assert(this.skips(":"), INVALID);
    let time = (hour * 60 + this.number(2, 0, 59)) * 60_000;
    if (this.skips(":")) {
      time += this.number(2, 0, 59) * 1000;
      if (this.skips(".")) {
        assert(this.digit >= 0, INVALID);
        for (let unit = 100; this.digit >= 0; unit /= 10, this.index++) time += this.digit * unit;
      }
    }
    assert(time <= 24 * 3_600_000, INVALID);
    const sign = this.skips("Z") ? 0 : this.sign();
    if (!sign) return time;
    let zone = this.number(2, 0, 23) * 60;
    if (this.skips(":") || this.digit >= 0) zone += this.number(2, 0, 59);
    return time - sign * zone * 60_000;
  }
}

/** Milliseconds since 1970. A time with no zone is in UTC. */
export function parseIsoDate(text: string): i64 {
  const reader = new DateReader(text);
  const sign = reader.sign() < 0 ? -1 : 1;
  const year = sign * reader.number(6, 0, 999_999);
  const month = reader.skips("-") ? reader.number(2, 1, 12) : 1;
  const day = reader.skips("-") ? reader.number(2, 1, 31) : 1;
  const time = reader.skips("T") || reader.skips(" ") ? reader.time() : 0;
  assert(reader.index == text.length, INVALID);
  return daysFrom1970(year, month - 1, day) * 86_400_000 + time;
}
