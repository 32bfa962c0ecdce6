// The coverage test names these lines by number.
function unused(value: u32): u32 {
  return value;
}

function width<T>(): u32 {
  if (sizeof<T>() > 0) return <u32>sizeof<T>();
  return unused(0);
}

@contract
export class Grader {
  note: string | null = null;

  @call
  grade(score: u32): u32 {
    assert(score <= 100, "Too high");
    const note = this.note;
    if (note && note.length > 0) return note.length;
    let points: u32 = score > 50 ? 2 : 1;
    for (const bonus of [1, 2].map<i32>((item) => item + 1)) {
      points += bonus;
    }
    switch (score) {
      case 0:
      case 1:
        return 0;
      case 2:
        throw new Error("Two");
      default:
        return points + width<u8>() + width<u16>();
    }
  }
}
