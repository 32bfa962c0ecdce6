// The nodes of the network's Merkle Patricia trie and their bytes: Parity's "no extension" layout,
// hashed with Keccak-256. A node never changes, so its hash is worked out at most once, on demand.
import { BorshReader, type BorshWriter, encode } from "../protocol/borsh.js";
import { compareBytes, toBase64url, toHex } from "../protocol/bytes.js";
import { PchainError } from "../protocol/errors.js";
import { keccak256 } from "../protocol/hash.js";

/** Where a state finds the nodes that it has not loaded yet. */
export interface NodeSource {
  get(hash: Uint8Array): Uint8Array | undefined;
}

/** A value may be a whole trie, which stands for its root hash without computing it. */
export type Value = Uint8Array | Node;

export type Children = readonly (Node | undefined)[];

export class Node {
  /** What the parent holds: the node's hash, or its bytes if they are shorter than one. */
  reference: Uint8Array | undefined = undefined;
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
  node.reference = reference;
  node.source = source;
  return node;
}

/** Returns `node` with its contents in place. */
export function loaded(node: Node): Node {
  const { source, reference } = node;
  if (!source || !reference) return node;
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
  if (bytes.length < HASH_BYTES) node.reference = new Uint8Array(bytes);
  node.source = undefined;
  return node;
}

/** Lengths are SCALE compact integers: the two low bits give the width. */
function writeSized(writer: BorshWriter, bytes: Uint8Array): void {
  const { length } = bytes;
  if (length < 2 ** 6) writer.u8(length * 4);
  else if (length < 2 ** 14) writer.integer(BigInt(length * 4 + 1), 2, false);
  else writer.u32(length * 4 + 2);
  writer.fixedBytes(bytes);
}

function readSized(reader: BorshReader): Uint8Array {
  const first = reader.u8();
  const rest = Number(reader.integer(2 ** (first & 3) - 1, false));
  return reader.fixedBytes(rest * 64 + (first >> 2));
}

/** The references of the node's children must be known. */
export function encodeNode({ path, value, children }: Node): Uint8Array {
  return encode((writer) => {
    const kind = !children ? LEAF : value ? BRANCH_WITH_VALUE : BRANCH;
    writer.u8(kind | Math.min(path.length, SHORT_PATH));
    for (let rest = path.length - SHORT_PATH; rest >= 0; rest -= 255)
      writer.u8(Math.min(rest, 255));
    writer.fixedBytes(Buffer.from(path.length % 2 ? `0${path}` : path, "hex"));
    if (children) {
      const present = children.reduce(
        (bits, child, slot) => (child ? bits | (1 << slot) : bits),
        0,
      );
      writer.u8(present & 0xff);
      writer.u8(present >> 8);
    }
    if (value) writeSized(writer, value instanceof Node ? rootHash(value) : value);
    for (const child of children ?? []) if (child) writeSized(writer, child.reference!);
  });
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
    for (const child of node.children ?? []) if (child && !child.reference) unhashed.push(child);
  }
  for (const node of unhashed.reverse()) {
    const bytes = encodeNode(node);
    node.reference = bytes.length < HASH_BYTES ? bytes : keccak256(bytes);
  }
  const reference = root.reference!;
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
      if (child?.reference?.length === HASH_BYTES) pending.push([child.reference, child]);
    }
  }
  // Children go first, so a sink that fails halfway never holds a node without what is below it.
  for (const [hash, node] of missing.reverse()) sink.put(hash, encodeNode(node));
}
