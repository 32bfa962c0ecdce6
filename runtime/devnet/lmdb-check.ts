// LMDB maps its file into memory and trusts it, so a file that is cut short or overwritten crashes
// the process. This reads the file's pages first, without writing. The offsets are those of
// MDB_page, MDB_meta and MDB_node in lmdb 3's mdb.c, on a 64-bit little-endian machine.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { endianness } from "node:os";

const MAGIC = 0xbeefc0de;
const Page = { number: 0, commit: 8, flags: 18, lower: 20, upper: 22, body: 24 };
const Meta = { magic: 24, pageSize: 48, freeRoot: 88, mainRoot: 136, lastPage: 144, commit: 152 };
const META_BYTES = 168;
const Entry = { size: 0, flags: 4, keySize: 6, key: 8 };
const [BRANCH, LEAF, OVERFLOW] = [1, 2, 4];
const IN_OVERFLOW = 1;
const PAGE_SIZES = [12, 13, 14, 15, 16].map((bits) => 2 ** bits);
/** A root of all ones, after rounding to a double. */
const NO_PAGE = 2 ** 64;

/** Opening stays quick for any size of chain, because only this many pages are read, top first. */
const MAX_PAGES = 2048;

class Fault extends Error {}

function brokenPage(number: number): Fault {
  return new Fault(`has a broken page, number ${number}`);
}

const u16 = (view: DataView, at: number): number => view.getUint16(at, true);
const u32 = (view: DataView, at: number): number => view.getUint32(at, true);
const u64 = (view: DataView, at: number): number => u32(view, at) + u32(view, at + 4) * 2 ** 32;

function read(file: number, position: number, into: DataView): DataView {
  const { byteLength } = into;
  const isInside = Number.isSafeInteger(position + byteLength);
  if (isInside && readSync(file, into, 0, byteLength, position) === byteLength) return into;
  throw new Fault("is cut short");
}

function newView(length: number): DataView {
  return new DataView(new ArrayBuffer(length));
}

/** The two first pages take turns to describe the latest commit. The later one comes first. */
function readMetas(file: number): [latest: DataView, earlier: DataView] {
  const first = read(file, 0, newView(META_BYTES));
  const pageSize = u32(first, Meta.pageSize);
  const isValid = (meta: DataView): boolean =>
    u32(meta, Meta.magic) === MAGIC && u32(meta, Meta.pageSize) === pageSize;
  if (!isValid(first) || !PAGE_SIZES.includes(pageSize)) throw new Fault("is not an LMDB file");
  const second = read(file, pageSize, newView(META_BYTES));
  if (!isValid(second)) throw brokenPage(1);
  return u64(first, Meta.commit) > u64(second, Meta.commit) ? [first, second] : [second, first];
}

class PageWalk {
  private readonly pageSize: number;
  private readonly fileSize: number;
  private readonly lastPage: number;
  private readonly commit: number;
  private readonly pages = new Set<number>();
  private readonly overflowHeader = newView(Page.body);

  constructor(
    private readonly file: number,
    private readonly meta: DataView,
  ) {
    this.pageSize = u32(meta, Meta.pageSize);
    this.fileSize = fstatSync(file).size;
    this.lastPage = u64(meta, Meta.lastPage);
    this.commit = u64(meta, Meta.commit);
  }

  run(): void {
    const [mainRoot, freeRoot] = [u64(this.meta, Meta.mainRoot), u64(this.meta, Meta.freeRoot)];
    this.pages.add(mainRoot).add(freeRoot).delete(NO_PAGE);
    // Free pages at the end need not have been written, so only a full walk tells if it was cut.
    let budget = (this.lastPage + 1) * this.pageSize > this.fileSize ? Infinity : MAX_PAGES;
    const page = newView(this.pageSize);
    for (const number of this.pages) {
      if (budget-- === 0) return;
      const kind = this.load(number, page);
      // Every commit writes a new root. With an older one, the last blocks would silently be gone.
      const isStale = number === mainRoot && u64(page, Page.commit) !== this.commit;
      if (isStale || (kind !== BRANCH && kind !== LEAF) || !this.checkEntries(page, kind)) {
        throw brokenPage(number);
      }
    }
  }

  /** Returns the page's kind. */
  private load(number: number, into: DataView): number {
    read(this.file, number * this.pageSize, into);
    const isInPlace = number <= this.lastPage && u64(into, Page.number) === number;
    if (!isInPlace || u64(into, Page.commit) > this.commit) throw brokenPage(number);
    return u16(into, Page.flags);
  }

  private checkEntries(page: DataView, kind: number): boolean {
    const { pageSize, pages } = this;
    const [lower, upper] = [u16(page, Page.lower), u16(page, Page.upper)];
    if (lower === 0 || lower % 2 || lower > upper || Page.body + upper > pageSize) return false;
    for (let slot = 0; slot < lower; slot += 2) {
      const entry = Page.body + u16(page, Page.body + slot);
      if (entry < Page.body + upper || entry + Entry.key > pageSize) return false;
      const data = entry + Entry.key + u16(page, entry + Entry.keySize);
      const size = u32(page, entry + Entry.size);
      const flags = u16(page, entry + Entry.flags);
      if (kind === BRANCH) {
        // A branch has no data, and keeps its child's number in these two fields.
        const child = size + flags * 2 ** 32;
        if (data > pageSize || pages.has(child)) return false;
        pages.add(child);
      } else if (flags === IN_OVERFLOW && data + 8 <= pageSize) {
        const first = u64(page, data);
        if (this.load(first, this.overflowHeader) !== OVERFLOW) throw brokenPage(first);
        if (first * pageSize + Page.body + size > this.fileSize) throw new Fault("is cut short");
      } else if (flags !== 0 || data + size > pageSize) return false;
    }
    return true;
  }
}

/** What is wrong with an LMDB data file, to follow its name in a sentence. */
export function findLmdbFault(path: string): string | undefined {
  const file = openSync(path, "r");
  const commitsOf = (metas: DataView[]): string => metas.map((it) => u64(it, Meta.commit)).join();
  let commits: string | undefined;
  try {
    if (fstatSync(file).size === 0) return "is empty";
    if (endianness() !== "LE" || !process.arch.endsWith("64")) return undefined;
    const [latest, earlier] = readMetas(file);
    commits = commitsOf([latest, earlier]);
    if (u64(earlier, Meta.commit) !== u64(latest, Meta.commit) - 1)
      throw new Fault("has a broken header");
    new PageWalk(file, latest).run();
    return undefined;
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    // This holds no lock, so what looks broken may be the work of a process that is writing.
    return commits !== undefined && commitsOf(readMetas(file)) !== commits
      ? undefined
      : error.message;
  } finally {
    closeSync(file);
  }
}
