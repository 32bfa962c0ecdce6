// Wire types are declared once, as codecs, so that reading and writing cannot drift apart.
import { type Address, addressToBytes } from "./address.js";
import { type BorshReader, BorshWriter, decode, encode } from "./borsh.js";
import { toBase64url } from "./bytes.js";
import { PchainError } from "./errors.js";
import { quote } from "./text.js";

export interface Codec<T> {
  read(reader: BorshReader): T;
  /** Throws a PchainError that names the field if `value` is not a `T`. */
  write(writer: BorshWriter, value: T): void;
}

export function serialize<T>(codec: Codec<T>, value: T): Uint8Array {
  return encode((writer) => codec.write(writer, value));
}

/** The length that `serialize` would give, with the same checks. */
export function sizeOf<T>(codec: Codec<T>, value: T): number {
  const writer = new BorshWriter();
  codec.write(writer, value);
  return writer.size;
}

export function deserialize<T>(codec: Codec<T>, input: Uint8Array): T {
  return decode(input, (reader) => codec.read(reader));
}

function expect(isRight: boolean, what: string, value: unknown): void {
  if (!isRight) throw new PchainError(`Expected ${what}, got ${quote(value)}.`);
}

export const u8: Codec<number> = { read: (r) => r.u8(), write: (w, value) => w.u8(value) };
export const u32: Codec<number> = { read: (r) => r.u32(), write: (w, value) => w.u32(value) };
export const u64: Codec<bigint> = { read: (r) => r.u64(), write: (w, value) => w.u64(value) };

export const bool: Codec<boolean> = {
  read: (reader) => reader.bool(),
  write(writer, value) {
    expect(typeof value === "boolean", "true or false", value);
    writer.bool(value);
  },
};

export const string: Codec<string> = {
  read: (reader) => reader.string(),
  write(writer, value) {
    expect(typeof value === "string", "a string", value);
    writer.string(value);
  },
};

export const bytes: Codec<Uint8Array> = {
  read: (reader) => reader.bytes(),
  write(writer, value) {
    expect(value instanceof Uint8Array, "a Uint8Array", value);
    writer.bytes(value);
  },
};

export function fixedBytes(size: number): Codec<Uint8Array> {
  const what = `${size} bytes`;
  return {
    read: (reader) => reader.fixedBytes(size),
    write(writer, value) {
      expect(value instanceof Uint8Array && value.length === size, what, value);
      writer.fixedBytes(value);
    },
  };
}

/** 32 bytes, held as base64url: an address or a hash. */
export const address: Codec<Address> = {
  read: (reader) => toBase64url(reader.fixedBytes(32)),
  write: (writer, value) => writer.fixedBytes(addressToBytes(value)),
};

export function option<T>(item: Codec<T>): Codec<T | undefined> {
  return {
    read: (reader) => reader.option(() => item.read(reader)),
    write: (writer, value) => writer.option(value, (some) => item.write(writer, some)),
  };
}

export function array<T>(item: Codec<T>): Codec<T[]> {
  return {
    read: (reader) => reader.array(() => item.read(reader)),
    write(writer, items) {
      expect(Array.isArray(items), "an array", items);
      writer.array(items, (value) => item.write(writer, value));
    },
  };
}

/** Fields go on the wire in the order in which they are listed. */
export function struct<T extends object>(fields: { [K in keyof T]-?: Codec<T[K]> }): Codec<T> {
  const names = Object.keys(fields) as (keyof T & string)[];
  const entries = names.map((name) => ({ name, field: fields[name] as Codec<T[typeof name]> }));
  return {
    read(reader) {
      const value = {} as T;
      for (const { name, field } of entries) value[name] = field.read(reader);
      return value;
    },
    write(writer, value) {
      expect(typeof value === "object" && value !== null, "an object", value);
      for (const { name, field } of entries) {
        try {
          field.write(writer, value[name]);
        } catch (error) {
          if (error instanceof PchainError) error.message = `${name}: ${error.message}`;
          throw error;
        }
      }
    },
  };
}

/** An enum without fields, held as the name of its variant. */
export function oneOf<T extends string>(what: string, names: readonly T[]): Codec<T> {
  const expected = `${what} (${names.join(", ")})`;
  return {
    read: (reader) => names[reader.variant(names.length, what)]!,
    write(writer, name) {
      const tag = names.indexOf(name);
      expect(tag >= 0, expected, name);
      writer.u8(tag);
    },
  };
}

/** An enum with fields, held as an object whose `kind` names the variant. */
export function union<T extends { kind: string }>(
  what: string,
  variants: { [K in T["kind"]]: Codec<Omit<Extract<T, { kind: K }>, "kind">> },
): Codec<T> {
  const kinds = oneOf(what, Object.keys(variants) as T["kind"][]);
  return {
    read(reader) {
      const kind = kinds.read(reader);
      return { kind, ...variants[kind].read(reader) } as unknown as T;
    },
    write(writer, value) {
      const kind: T["kind"] = value?.kind;
      kinds.write(writer, kind);
      (variants[kind] as Codec<unknown>).write(writer, value);
    },
  };
}
