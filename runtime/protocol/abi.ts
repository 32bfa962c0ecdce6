// The description of a contract that a build writes beside its wasm, as `<name>.abi.json`.

/** The format's version. A reader refuses a higher one and opens every lower one. */
export const ABI_VERSION = 1;

export type IntegerType = `${"u" | "i"}${8 | 16 | 32 | 64 | 128}` | "u256";

/** A Borsh type. `{ defined }` names an entry of {@link Abi.types}. */
export type AbiType =
  | IntegerType
  | "bool"
  | "string"
  | "bytes"
  | "address"
  | { fixedBytes: number }
  | { array: AbiType }
  | { option: AbiType }
  | { result: { ok: AbiType; err: AbiType } }
  | { map: { key: AbiType; value: AbiType } }
  | { set: AbiType }
  | { defined: string };

export interface AbiField {
  name: string;
  type: AbiType;
  docs?: string;
}

export type AbiDefinition =
  | { kind: "struct"; fields: AbiField[]; docs?: string }
  /** One byte: the variant's position in `variants`. */
  | { kind: "enum"; variants: string[]; docs?: string };

export interface AbiMethod {
  name: string;
  kind: "call" | "view";
  parameters: AbiField[];
  /** Absent when the method returns nothing. */
  returns?: AbiType;
  docs?: string;
}

/** What lives at, or under, a storage key. */
export type AbiLayout =
  | { value: AbiType }
  | { vector: AbiLayout }
  | { fastMap: { key: AbiType; value: AbiLayout } }
  | { iterableMap: { key: AbiType; value: AbiLayout } };

export interface AbiStorageEntry {
  /** The field's path from the contract, such as `gender.name`. */
  name: string;
  /** In hexadecimal. For a collection, the prefix of all its keys. */
  key: string;
  layout: AbiLayout;
  docs?: string;
}

export interface Abi {
  abiVersion: number;
  /** The contract class's name. */
  name: string;
  docs?: string;
  methods: AbiMethod[];
  types: Record<string, AbiDefinition>;
  storage: AbiStorageEntry[];
  /** What `verify` compares to say why two builds differ. Hashes are SHA-256 in hexadecimal. */
  build: {
    wasmHash: string;
    toolchain: Record<string, string>;
    settings: Record<string, unknown>;
    sources: Record<string, string>;
  };
}
