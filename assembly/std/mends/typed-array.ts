import { copyOf } from "pchain-as/assembly/internal/blob";
import { bytesOf, copyItems } from "pchain-as/assembly/internal/items";

/** The original takes a range that ends before it starts for a huge one. */
export function COPY_WITHIN<View, T>(view: View, target: i32, start: i32, end: i32): View {
  copyItems<T>(view.dataStart, view.length, target, start, end);
  return view;
}

/** The original's check of the length overflows, which gives a view of other objects. */
export function WRAP<View, T>(buffer: ArrayBuffer, byteOffset: i32 = 0, length: i32 = -1): View {
  const isInside = <u32>byteOffset <= <u32>buffer.byteLength;
  assert(isInside && byteOffset % sizeof<T>() == 0, E_INDEXOUTOFRANGE);
  const room = <usize>(buffer.byteLength - byteOffset);
  const fits = length == -1 ? room % sizeof<T>() == 0 : <usize>length <= room / sizeof<T>();
  assert(fits, E_INVALIDLENGTH);
  const view = __new(offsetof<View>(), idof<View>());
  store<ArrayBuffer>(view, buffer, offsetof<View>("buffer"));
  store<usize>(view, changetype<usize>(buffer) + byteOffset, offsetof<View>("dataStart"));
  store<usize>(view, length == -1 ? room : bytesOf<T>(length), offsetof<View>("byteLength"));
  return changetype<View>(view);
}

/** The original's check of the offset overflows, and it overwrites a source that it overlaps. */
export function SET<View, Source>(view: View, source: Source, offset: i32 = 0): void {
  if (isReference<valueof<Source>>()) ERROR("set() takes an array of integers.");
  const count = source.length;
  assert(offset >= 0 && count <= view.length - offset, E_INDEXOUTOFRANGE);
  const target = view.dataStart + bytesOf<valueof<View>>(offset);
  const size = bytesOf<valueof<Source>>(count);
  if (
    sizeof<valueof<View>>() == sizeof<valueof<Source>>() &&
    isFloat<valueof<View>>() == isFloat<valueof<Source>>() &&
    !(isSigned<valueof<Source>>() && view instanceof Uint8ClampedArray)
  ) {
    memory.copy(target, source.dataStart, size);
    return;
  }
  const items = isArray<Source>() ? source.dataStart : copyOf(source.dataStart, size);
  for (let index = 0; index < count; index++) {
    const item = load<valueof<Source>>(items + bytesOf<valueof<Source>>(index));
    const address = target + bytesOf<valueof<View>>(index);
    if (view instanceof Uint8ClampedArray) store<u8>(address, item > 0 ? min(<u64>item, 255) : 0);
    else store<valueof<View>>(address, <valueof<View>>item);
  }
}

/** The originals take a u32, and read one from 2^31 on as negative. */
export class Uint8ClampedArray {
  __set(index: i32, value: i32): void {
    assert(<u32>index < <u32>this.byteLength, E_INDEXOUTOFRANGE);
    this.__uset(index, value);
  }

  __uset(index: i32, value: i32): void {
    store<u8>(this.dataStart + index, min(max(value, 0), 255));
  }
}
