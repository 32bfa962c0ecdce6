/**
 * What `i32.parse` and its like do in a package. The original takes a tab for the digit 9, and
 * reads past a text that is all spaces.
 */
export function strtol<T>(text: string, radix: i32 = 0): T {
  let index = 0;
  while (isSpace(text.charCodeAt(index))) index++;
  const isNegative = text.charCodeAt(index) == CharCode.MINUS;
  if (isNegative || text.charCodeAt(index) == CharCode.PLUS) index++;

  const prefix = text.charCodeAt(index) == CharCode._0 ? text.charCodeAt(index + 1) | 0x20 : 0;
  const named = prefix == CharCode.x ? 16 : prefix == CharCode.o ? 8 : prefix == CharCode.b ? 2 : 0;
  if (radix ? radix == 16 && named == 16 : named != 0) index += 2;
  if (!radix) radix = named ? named : 10;

  let value = <T>0;
  while (radix >= 2 && radix <= 36) {
    const unit = <u32>text.charCodeAt(index++);
    const letter = (unit | 0x20) - CharCode.a;
    const digit = unit - CharCode._0 < 10 ? unit - CharCode._0 : letter < 26 ? letter + 10 : 36;
    if (digit >= <u32>radix) break;
    value = value * <T>radix + <T>digit;
  }
  return isNegative ? -value : value;
}
