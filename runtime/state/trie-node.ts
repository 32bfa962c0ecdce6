// The nodes of the network's Merkle Patricia trie and their bytes: Parity's "no extension" layout,
// hashed with Keccak-256. A node never changes, so its hash is worked out at most once, on demand.
import { keccak256 } from "../platform/keccak.js";
import { BorshReader } from "../protocol/borsh.js";
import { compareBytes, toBase64url, toHex } from "../protocol/bytes.js";
import { PchainError } from "../protocol/errors.js";
import { type Packed, packShort, unpack, unpackInto } from "./packed.js";

/** Where a state finds the nodes that it has not loaded yet. */
export interface NodeSource {
  get(hash: Uint8Array): Uint8Array | undefined;
}

/** A value may be a whole trie, which stands for its root hash without computing it. */
export type Value = Packed | Node;

export type Children = readonly (Node | undefined)[];

export class Node {
  /** What the parent holds: the node's hash, or its bytes if they are shorter than one. */
  reference: string | undefined = undefined;
  /** Set while only `reference` is known. */
  source: NodeSource | undefined = undefined;

  constructor(
    /** The part of the key that this node adds, as hex digits. */
    public path: string,
    public value: Value | undefined,
    /** Sixteen of them, or none in a leaf. */
    public children: Children | undefined,
  ) {}
}

const HASH_BYTES = 32;
const LEAF = 0x40;
const BRANCH = 0x80;
const BRANCH_WITH_VALUE = 0xc0;
const SHORT_PATH = 63;

export const EMPTY_ROOT: Uint8Array = keccak256(Uint8Array.of(0));

/** The trie with this root hash. Nothing is read until it is needed. */
export function openTrie(hash: Uint8Array, source: NodeSource): Node | undefined {
  return compareBytes(hash, EMPTY_ROOT) === 0 ? undefined : unloaded(hash, source);
}

function unloaded(reference: Uint8Array, source: NodeSource): Node {
  const node = new Node("", undefined, undefined);
  node.reference = packShort(reference);
  node.source = source;
  return node;
}

/** Returns `node` with its contents in place. */
export function loaded(node: Node): Node {
  const { source } = node;
  if (!source) return node;
  const reference = unpack(node.reference!);
  const isHash = reference.length === HASH_BYTES;
  const bytes = isHash ? source.get(reference) : reference;
  if (!bytes || (isHash && compareBytes(keccak256(bytes), reference) !== 0)) {
    const fault = bytes ? "altered" : "missing";
    throw new PchainError(
      `The stored state is damaged: node ${toBase64url(reference)} is ${fault}.`,
    );
  }
  decodeInto(node, new BorshReader(bytes), source);
  // A root is stored under its hash however short it is, but may yet become a child.
  if (bytes.length < HASH_BYTES) node.reference = packShort(bytes);
  node.source = undefined;
  return node;
}

// Hashing a state is mostly encoding nodes, so they all go through one buffer.
let scratch = new Uint8Array(1024);

/** Lengths are SCALE compact integers, whose two low bits give their width. Returns the end. */
function writeSized(bytes: Packed, offset: number): number {
  const mode = bytes.length < 2 ** 6 ? 0 : bytes.length < 2 ** 14 ? 1 : 2;
  const prefix = bytes.length * 4 + mode;
  for (let index = 0; index < 1 << mode; index++) scratch[offset++] = prefix >>> (8 * index);
  unpackInto(scratch, offset, bytes);
  return offset + bytes.length;
}

function readSized(reader: BorshReader): Uint8Array {
  const first = reader.u8();
  const rest = Number(reader.integer(2 ** (first & 3) - 1, false));
  return reader.fixedBytes(rest * 64 + (first >> 2));
}

export function hexDigit(text: string, position: number): number {
  const code = text.charCodeAt(position);
  return code < 97 ? code - 48 : code - 87;
}

/** The children's references must be known. The result is good only until the next call. */
function encodeNode({ path, value, children }: Node): Uint8Array {
  const valueBytes = value instanceof Node ? rootHash(value) : value;
  const room = 1024 + path.length + (valueBytes?.length ?? 0);
  if (scratch.length < room) scratch = new Uint8Array(2 * room);
  const kind = !children ? LEAF : value ? BRANCH_WITH_VALUE : BRANCH;
  let end = 0;
  scratch[end++] = kind | Math.min(path.length, SHORT_PATH);
  for (let rest = path.length - SHORT_PATH; rest >= 0; rest -= 255)
    scratch[end++] = Math.min(rest, 255);
  // An odd path is padded at its start.
  const odd = path.length % 2;
  if (odd) scratch[end++] = hexDigit(path, 0);
  for (let high = odd; high < path.length; high += 2) {
    scratch[end++] = 16 * hexDigit(path, high) + hexDigit(path, high + 1);
  }
  const bitmapAt = end;
  if (children) end += 2;
  if (valueBytes) end = writeSized(valueBytes, end);
  if (children) {
    let present = 0;
    for (let slot = 0; slot < 16; slot++) {
      const child = children[slot];
      if (!child) continue;
      present |= 1 << slot;
      end = writeSized(child.reference!, end);
    }
    scratch[bitmapAt] = present;
    scratch[bitmapAt + 1] = present >> 8;
  }
  return scratch.subarray(0, end);
}

function decodeInto(node: Node, reader: BorshReader, source: NodeSource): void {
  const header = reader.u8();
  const kind = header & ~SHORT_PATH;
  let digits = header & SHORT_PATH;
  for (let more = digits === SHORT_PATH ? 255 : 0; more === 255; digits += more) more = reader.u8();
  node.path = toHex(reader.fixedBytes(Math.ceil(digits / 2))).slice(digits % 2);
  const present = kind === LEAF ? 0 : reader.u8() | (reader.u8() << 8);
  if (kind !== BRANCH) node.value = readSized(reader);
  if (kind === LEAF) return;
  node.children = Array.from({ length: 16 }, (_, slot) =>
    present & (1 << slot) ? unloaded(readSized(reader), source) : undefined,
  );
}

/** Hashes only the nodes that are new since the last time. */
export function rootHash(root: Node | undefined): Uint8Array {
  if (!root) return EMPTY_ROOT;
  // A contract can make a trie deeper than the call stack, so nothing here recurses over one.
  const unhashed = root.reference ? [] : [root];
  for (const node of unhashed) {
    for (let slot = 0; node.children && slot < 16; slot++) {
      const child = node.children[slot];
      if (child && child.reference === undefined) unhashed.push(child);
    }
  }
  for (const node of unhashed.reverse()) {
    const bytes = encodeNode(node);
    node.reference = packShort(bytes.length < HASH_BYTES ? bytes : keccak256(bytes));
  }
  const reference = unpack(root.reference!);
  return reference.length < HASH_BYTES ? keccak256(reference) : reference;
}

/** Where a state puts its nodes. */
export interface NodeSink {
  has(hash: Uint8Array): boolean;
  put(hash: Uint8Array, node: Uint8Array): void;
}

/** Puts the nodes that `sink` lacks. One that it has is taken to come with all below it. */
export function saveTrie(root: Node, sink: NodeSink): void {
  const pending: [hash: Uint8Array, node: Node][] = [[rootHash(root), root]];
  const missing: typeof pending = [];
  for (const [hash, node] of pending) {
    if (sink.has(hash)) continue;
    missing.push([hash, loaded(node)]);
    if (node.value instanceof Node) pending.push([rootHash(node.value), node.value]);
    for (const child of node.children ?? []) {
      if (child?.reference?.length === HASH_BYTES) pending.push([unpack(child.reference), child]);
    }
  }
  // Children go first, so a sink that fails halfway never holds a node without what is below it.
  for (const [hash, node] of missing.reverse()) sink.put(hash, encodeNode(node).slice());
}
