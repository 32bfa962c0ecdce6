// An LMDB data file, read without LMDB. The offsets are those of MDB_page, MDB_meta, MDB_db and
// MDB_node in lmdb 3's mdb.c, on a 64-bit little-endian machine.
import { readSync } from "node:fs";

export const Page = { number: 0, commit: 8, flags: 18, lower: 20, upper: 22, span: 20, body: 24 };
export const Entry = { size: 0, flags: 4, keySize: 6, key: 8 };
export const Overflow = { first: 0, commit: 8, span: 16, bytes: 24 };
export const [BRANCH, LEAF, OVERFLOW, META] = [1, 2, 4, 8];
export const IN_OVERFLOW = 1;
export const META_PAGES = 2;

const MAGIC = 0xbeefc0de;
const DATA_VERSION = 2;
const Meta = { magic: 24, version: 28, mapSize: 40, free: 48, main: 96, last: 144, commit: 152 };
const Tree = { pageSize: 0, flags: 4, depth: 6, root: 40 };
const META_BYTES = 168;
const PAGE_SIZES = [12, 13, 14, 15, 16].map((bits) => 2 ** bits);
/** Integer keys, and none of the ways to store a file that we never ask for. */
const [FREE_FLAGS, FREE_FLAGS_MASK] = [0x08, 0x207f];
/** LMDB asks for twice what it needs, so far more than that was never written by it. */
const MAX_MAP_FACTOR = 2 ** 10;

/** What is wrong with the file, to follow its name in a sentence. */
export class Fault extends Error {}

export interface Header {
  pageSize: number;
  lastPage: number;
  commit: number;
  /** Undefined for a tree with no pages. */
  freeRoot: number | undefined;
  mainRoot: number | undefined;
  /** Whether the settings are such as LMDB writes. */
  isSane: boolean;
}

export const u16 = (view: DataView, at: number): number => view.getUint16(at, true);
export const u32 = (view: DataView, at: number): number => view.getUint32(at, true);
export const i64 = (view: DataView, at: number): number =>
  u32(view, at) + view.getInt32(at + 4, true) * 2 ** 32;

export function newView(length: number): DataView {
  return new DataView(new ArrayBuffer(length));
}

export function read(file: number, position: number, into: DataView): DataView {
  const { byteLength } = into;
  const isInside = position >= 0 && Number.isSafeInteger(position + byteLength);
  if (isInside && readSync(file, into, 0, byteLength, position) === byteLength) return into;
  throw new Fault("is cut short");
}

function readHeader(file: number, position: number): Header | undefined {
  const meta = read(file, position, newView(META_BYTES));
  const pageSize = u32(meta, Meta.free + Tree.pageSize);
  const isLmdb = u32(meta, Meta.magic) === MAGIC && u16(meta, Page.flags) === META;
  if (!isLmdb || !PAGE_SIZES.includes(pageSize)) return undefined;
  const [freeRoot, mainRoot] = [Meta.free, Meta.main].map((tree) => {
    const root = i64(meta, tree + Tree.root);
    return root === -1 ? undefined : root;
  });
  const [lastPage, mapSize] = [i64(meta, Meta.last), i64(meta, Meta.mapSize)];
  const isSane =
    u16(meta, Meta.version) === DATA_VERSION &&
    (u16(meta, Meta.free + Tree.flags) & FREE_FLAGS_MASK) === FREE_FLAGS &&
    u16(meta, Meta.main + Tree.flags) === 0 &&
    mapSize >= 0 &&
    mapSize <= Math.max(2 ** 40, MAX_MAP_FACTOR * lastPage * pageSize);
  return { pageSize, lastPage, commit: i64(meta, Meta.commit), freeRoot, mainRoot, isSane };
}

/** The two first pages take turns to describe the latest commit. The later one comes first. */
export function readHeaders(file: number): [latest: Header, earlier: Header] {
  const first = readHeader(file, 0);
  if (!first) throw new Fault("is not an LMDB file of this kind of machine");
  const second = readHeader(file, first.pageSize);
  if (second?.pageSize !== first.pageSize) throw new Fault("has a broken header");
  return first.commit > second.commit ? [first, second] : [second, first];
}
