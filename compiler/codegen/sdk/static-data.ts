// Lays out the contract's initial memory: object headers, the slots of its fields, its method table.
import { MemorySegment, TypeRef } from "assemblyscript";
import type { Class, ClassPrototype, Function, Global, Program } from "assemblyscript";
import { concatBytes, toUtf8 } from "../../../runtime/protocol/bytes.js";
import { lineageOf } from "../../model/classes.js";
import type { StoredField } from "../../model/storage.js";
import { pack } from "../../output/pack.js";
import { SDK } from "../../sources/source-set.js";
import { long } from "../base.js";
import { CoreLayer } from "../core.js";

/** The class id, then the payload's size: see std/common.ts in the SDK. */
const HEADER_SIZE = 8;
const ID_SIZE = 4;
const SIZE_BYTES = HEADER_SIZE - ID_SIZE;

const CASE_TABLES = `${SDK}internal/case-tables/`;

/** AssemblyScript assumes its garbage collector's header and alignment wherever it makes an object. */
export function useSmallHeaders(program: Program): void {
  Object.defineProperty(program, "objectOverhead", { value: HEADER_SIZE });
  program.computeBlockSize = (payloadSize) => HEADER_SIZE + payloadSize;
  const header = program.OBJECTInstance;
  const writeField = header.writeField.bind(header);
  header.writeField = (name, ...rest) => (header.getMember(name) ? writeField(name, ...rest) : 0);
}

export class StaticDataLayer extends CoreLayer {
  private readonly objects = new Set<MemorySegment>();
  private readonly constants = new Map<string, number>();
  /** For each group that has been laid out, the addresses of its object and of its slots. */
  protected readonly groups = new Map<StoredField, { object: number; slots: number }>();
  private readonly caseTables = new Set<Function>();
  private tableAddress: number | undefined;
  private slotsAddress: number | undefined;

  override compileFunction(instance: Function, force?: boolean): boolean {
    if (instance.internalName.startsWith(CASE_TABLES)) this.caseTables.add(instance);
    return super.compileFunction(instance, force);
  }

  override addRuntimeMemorySegment(buffer: Uint8Array): MemorySegment {
    // A class id that nothing reads overlaps the object before, and is left out of the image.
    const start = long.i64_low(this.memoryOffset) - this.skippedHeader;
    const segment = new MemorySegment(buffer, long.i64_new(start));
    this.memorySegments.push(segment);
    this.objects.add(segment);
    this.memoryOffset = long.i64_new(start + buffer.length);
    return segment;
  }

  override initDefaultMemory(): void {
    if (!this.unit.mode.debug) this.expandCaseTables();
    const image = new Uint8Array(long.i64_low(this.memoryOffset));
    for (const segment of this.memorySegments) {
      const skip = this.objects.has(segment) ? this.skippedHeader : 0;
      image.set(segment.buffer.subarray(skip), long.i64_low(segment.offset) + skip);
    }
    const { data, offset } = this.storeImage(image);
    const end = offset + data.length;
    this.memorySegments = [new MemorySegment(data, long.i64_new(offset))];
    super.initDefaultMemory(long.i64_new(end + 1));

    const top = this.unit.sdk<Global>("internal/heap/top").internalName;
    this.module.removeGlobal(top);
    this.module.addGlobal(top, TypeRef.I32, true, this.module.i32(end));
  }

  /** A table is expanded by its first use, which costs no gas in the start function. */
  private expandCaseTables(): void {
    const { module } = this;
    for (const { internalName } of this.caseTables) {
      this.currentBody.unshift(module.drop(module.call(internalName, [], TypeRef.I32)));
    }
  }

  /** The data segment that gives `image` as the initial memory. The heap starts after it. */
  private storeImage(image: Uint8Array): { data: Uint8Array; offset: number } {
    const start = this.options.memoryBase;
    const packed = this.unit.mode.debug
      ? undefined
      : pack(image, start, this.unit.mode.utf8 ? 1 : 2);
    if (!packed) return { data: image.subarray(start), offset: start };
    const bounds = [start, image.length, image.length + packed.tokenBytes];
    const args = bounds.map((address) => this.module.i32(address));
    this.currentBody.unshift(this.callSdk("internal/unpack/unpack", null, args));
    return { data: packed.data, offset: image.length };
  }

  /** The address of an object that never changes. */
  protected constant(payload: Uint8Array, instance: Class): number {
    const key = this.unit.mode.classIds ? `${instance.id} ${payload.join()}` : payload.join();
    if (!this.constants.has(key)) this.constants.set(key, this.addObject(payload, instance));
    return this.constants.get(key)!;
  }

  protected blob(payload: Uint8Array): number {
    return this.constant(payload, this.program.arrayBufferInstance);
  }

  protected methodTable(): number {
    return (this.tableAddress ??= this.addMethodTable());
  }

  protected contractSlots(): number {
    return (this.slotsAddress ??= this.addSlots(this.model.fields));
  }

  /**
   * The contract's `this` has no state, so all that it needs is a class, if anything asks. Where it
   * shares a base with a group, it holds the address of its slots as that group does.
   */
  protected contractObject(): number {
    const { contract, parts } = this.model;
    const bases = lineageOf(contract).filter((one) => one !== this.program.objectInstance);
    if (parts.some(({ instance }) => bases.some((base) => instance.extends(base)))) {
      return this.constant(words(this.contractSlots()), contract);
    }
    if (!this.unit.mode.classIds) return this.options.memoryBase;
    return this.constant(new Uint8Array(), contract);
  }

  private get skippedHeader(): number {
    return this.unit.mode.classIds ? 0 : ID_SIZE;
  }

  private addBytes(bytes: Uint8Array): number {
    return long.i64_low(this.addAlignedMemorySegment(bytes, 1).offset);
  }

  private addObject(payload: Uint8Array, { id }: Class): number {
    const buffer = concatBytes([words(id, payload.length), payload]);
    return long.i64_low(this.addRuntimeMemorySegment(buffer).offset) + HEADER_SIZE;
  }

  /** See `selectMethod` in the SDK. */
  private addMethodTable(): number {
    const { methods } = this.model;
    const address = this.addBytes(Uint8Array.from(methods, ({ abi }) => abi.parameters.length));
    for (const { abi } of methods) {
      const name = toUtf8(abi.name);
      const blob = this.addBytes(concatBytes([words(name.length), name])) + SIZE_BYTES;
      // With no class id to lack, a name serves as a constant too.
      if (!this.unit.mode.classIds) this.constants.set(name.join(), blob);
    }
    return address;
  }

  private addSlots(fields: StoredField[]): number {
    const slot = this.sdkClass("fields/slot/Slot");
    const slots = new Uint8Array(fields.length * slot.nextMemoryOffset);
    const address = this.addBytes(slots);
    fields.forEach((field, index) => {
      const start = index * slot.nextMemoryOffset;
      slots.set(words(this.blob(field.key)), start + slot.offsetof("key"));
      slots.set(words(this.addHandle(field, address + start)), start + slot.offsetof("object"));
    });
    return address;
  }

  /** The object that stands for a group or a collection. Other fields have none. */
  private addHandle(field: StoredField, slotAddress: number): number {
    const { shape, type, children } = field;
    const instance = type.getClass()!;
    if (shape.kind === "Group") {
      const slots = this.addSlots(children);
      const object = this.addObject(words(slots), instance);
      this.groups.set(field, { object, slots });
      return object;
    }
    if (shape.kind !== "Collection") return 0;
    const location = this.sdkClass("collections/location/Location");
    const payload = new Uint8Array(location.nextMemoryOffset);
    payload.set(words(slotAddress), location.offsetof("header"));
    return this.addObject(payload, instance);
  }

  private sdkClass(path: string): Class {
    return this.resolver.resolveClass(this.unit.sdk<ClassPrototype>(path), null)!;
  }
}

function words(...values: number[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(4 * values.length));
  values.forEach((value, index) => view.setUint32(4 * index, value, true));
  return new Uint8Array(view.buffer);
}
