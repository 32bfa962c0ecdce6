// LMDB maps its file into memory and trusts it, so a file that is cut short or overwritten crashes
// the process. This reads the file's pages first, without writing. The offsets are those of
// MDB_page, MDB_meta and MDB_node in lmdb 3's mdb.c, on a 64-bit little-endian machine.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { endianness } from "node:os";

const MAGIC = 0xbeefc0de;
const Page = { number: 0, flags: 18, lower: 20, upper: 22, body: 24 };
const Meta = { magic: 24, pageSize: 48, freeRoot: 88, mainRoot: 136, lastPage: 144, commit: 152 };
const META_BYTES = 168;
const Entry = { flags: 4, keySize: 6, key: 8 };
const [BRANCH, LEAF, OVERFLOW] = [1, 2, 4];
const IN_OVERFLOW = 1;
const NO_PAGE = 2n ** 64n - 1n;

/** Opening stays quick for any size of chain, because only this many pages are read, top first. */
const MAX_PAGES = 4096;

class Fault extends Error {}

function read(file: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  const isInside = Number.isSafeInteger(position + length);
  if (isInside && readSync(file, bytes, 0, length, position) === length) return bytes;
  throw new Fault("is cut short");
}

/** The two first pages take turns to describe the latest commit. */
function readLatestMeta(file: number): Buffer {
  const first = read(file, 0, META_BYTES);
  const pageSize = first.readUInt32LE(Meta.pageSize);
  const isValid = (meta: Buffer): boolean =>
    meta.readUInt32LE(Meta.magic) === MAGIC && meta.readUInt32LE(Meta.pageSize) === pageSize;
  if (!isValid(first) || ![12, 13, 14, 15, 16].includes(Math.log2(pageSize))) {
    throw new Fault("is not an LMDB file");
  }
  const second = read(file, pageSize, META_BYTES);
  if (!isValid(second)) throw new Fault("has a broken header");
  return commitOf(first) >= commitOf(second) ? first : second;
}

function commitOf(meta: Buffer): bigint {
  return meta.readBigUInt64LE(Meta.commit);
}

function checkPages(file: number, meta: Buffer): void {
  const pageSize = meta.readUInt32LE(Meta.pageSize);
  const fileSize = fstatSync(file).size;
  const lastPage = Number(meta.readBigUInt64LE(Meta.lastPage));
  // Free pages at the end need not have been written, so only a full walk tells if it was cut.
  const budget = (lastPage + 1) * pageSize > fileSize ? Infinity : MAX_PAGES;

  const open = (number: number, length: number, kinds: number): Buffer => {
    const page = read(file, number * pageSize, length);
    const isRight = number <= lastPage && Number(page.readBigUInt64LE(Page.number)) === number;
    if (isRight && page.readUInt16LE(Page.flags) & kinds) return page;
    throw new Fault(`has a broken page, number ${number}`);
  };

  const roots = [Meta.freeRoot, Meta.mainRoot].map((at) => meta.readBigUInt64LE(at));
  const pages = new Set(roots.filter((root) => root !== NO_PAGE).map(Number));
  let count = 0;
  for (const number of pages) {
    if (count++ >= budget) return;
    const page = open(number, pageSize, BRANCH | LEAF);
    const broken = (): Fault => new Fault(`has a broken page, number ${number}`);
    const [lower, upper] = [page.readUInt16LE(Page.lower), page.readUInt16LE(Page.upper)];
    if (lower === 0 || lower % 2 || lower > upper || Page.body + upper > pageSize) throw broken();
    for (let slot = 0; slot < lower; slot += 2) {
      const entry = Page.body + page.readUInt16LE(Page.body + slot);
      if (entry < Page.body + upper || entry + Entry.key > pageSize) throw broken();
      const data = entry + Entry.key + page.readUInt16LE(entry + Entry.keySize);
      const [size, flags] = [page.readUInt32LE(entry), page.readUInt16LE(entry + Entry.flags)];
      if (page.readUInt16LE(Page.flags) & BRANCH) {
        const child = page.readUIntLE(entry, 6);
        if (data > pageSize || pages.has(child)) throw broken();
        pages.add(child);
      } else if (flags === IN_OVERFLOW && data + 8 <= pageSize) {
        const first = Number(page.readBigUInt64LE(data));
        open(first, Page.body, OVERFLOW);
        if (first * pageSize + Page.body + size > fileSize) throw new Fault("is cut short");
      } else if (flags !== 0 || data + size > pageSize) throw broken();
    }
  }
}

/** What is wrong with an LMDB data file, to follow its name in a sentence. */
export function findLmdbFault(path: string): string | undefined {
  const file = openSync(path, "r");
  let meta: Buffer | undefined;
  try {
    if (fstatSync(file).size === 0) return "is empty";
    if (endianness() !== "LE" || !process.arch.endsWith("64")) return undefined;
    meta = readLatestMeta(file);
    checkPages(file, meta);
    return undefined;
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    // Pages change under a reader that holds no lock if another process is writing, as it can.
    return meta && commitOf(readLatestMeta(file)) !== commitOf(meta) ? undefined : error.message;
  } finally {
    closeSync(file);
  }
}
