// Tables of code points. A table is a count, then runs of points in order. A run has 32 bits: its
// first point in the high 20, the distance to its last in the next 11, and a bit that is set if it
// has only every other point. A 16-bit value may follow each run.
//
// A contract carries a table in half the bytes, as numbers of any length. They are the count, and
// for each run:
//
// - the distance from the first point of the run before, with a lowest bit that is set if
// - the run's low 12 bits follow;
// - the difference from the value before, with its sign in the lowest bit, if runs have values.

export const COUNT_BYTES = 2;
export const RUN_BYTES = 4;
export const RUN_WITH_VALUE_BYTES = 6;

let position: usize = 0;

/** Seven bits to a byte, the highest first. All but the last byte have their top bit set. */
function takeNumber(): i32 {
  let number = 0;
  let byte: i32;
  do number = (number << 7) | ((byte = load<i8>(position++)) & 0x7f);
  while (byte < 0);
  return number;
}

/** Fills `table` the first time. A release build has its start function do that, which is free. */
export function expand(table: usize, runBytes: i32, packed: usize): usize {
  if (load<u16>(table)) return table;
  position = packed;
  let left = takeNumber();
  store<u16>(table, left);
  for (let run = table + COUNT_BYTES, first = 0, value = 0; left--; run += runBytes) {
    const distance = takeNumber();
    first += distance >> 1;
    store<i32>(run, (first << 12) | (distance & 1 ? takeNumber() : 0));
    if (runBytes == RUN_WITH_VALUE_BYTES) {
      const difference = takeNumber();
      store<u16>(run, (value += (difference >> 1) ^ -(difference & 1)), RUN_BYTES);
    }
  }
  return table;
}

export function valueIn(table: usize, point: i32): i32 {
  const run = findRun(table, RUN_WITH_VALUE_BYTES, point);
  return run ? load<u16>(run, RUN_BYTES) : 0;
}

/** The address of the run that has `point`, or 0. */
export function findRun(table: usize, runBytes: i32, point: i32): usize {
  let low = 0;
  let high = <i32>load<u16>(table);
  while (low < high) {
    const middle = (low + high) >> 1;
    const address = table + COUNT_BYTES + middle * runBytes;
    const run = load<i32>(address);
    const offset = point - (run >>> 12);
    if (offset < 0) high = middle;
    else if (offset > (run & 0xfff) >> 1) low = middle + 1;
    else return offset & run & 1 ? 0 : address;
  }
  return 0;
}
