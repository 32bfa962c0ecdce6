// LMDB maps its file into memory and trusts it, so a file that is cut short or overwritten crashes
// the process. This reads the file's pages first, without writing.
import { closeSync, fstatSync, openSync } from "node:fs";
import { endianness } from "node:os";
import { BRANCH, Entry, Fault, type Header, i64, IN_OVERFLOW, LEAF } from "./lmdb-file.js";
import { META_PAGES, newView, OVERFLOW, Overflow, Page, read } from "./lmdb-file.js";
import { readHeaders, u16, u32 } from "./lmdb-file.js";

/** A command opens any size of chain quickly, because it reads only this many pages, top first. */
export const QUICK_CHECK_PAGES = 2048;

const ID_BYTES = 8;
/** The stamp of every page that LMDB's compacting copy writes. */
const COPIED = 1;

const brokenPage = (number: number): Fault => new Fault(`has a broken page, number ${number}`);
const brokenHeader = (): Fault => new Fault("has a broken header");
const brokenFreeList = (): Fault => new Fault("has a broken list of free pages");

/** Is given each entry of a leaf, and a way to read its value. */
type Visit = (key: DataView, value: () => DataView) => void;

class PageWalk {
  private readonly fileSize: number;
  /** Each page is in one tree or is free. LMDB would write over one that is both. */
  private readonly claimed = new Set<number>();
  private readonly overflowHeader = newView(Page.body);

  constructor(
    private readonly file: number,
    private readonly header: Header,
  ) {
    this.fileSize = fstatSync(file).size;
  }

  run(maxPages: number): void {
    const { freeRoot, mainRoot, lastPage, pageSize } = this.header;
    this.walk(freeRoot, Infinity, (key, value) => this.claimFree(key, value()));
    // Free pages at the end need not have been written, so only a full walk tells if it was cut.
    const unwritten = lastPage + 1 - this.fileSize / pageSize;
    if (unwritten > this.claimed.size) throw new Fault("is cut short");
    this.walk(mainRoot, unwritten > 0 ? Infinity : maxPages);
  }

  private claim(first: number, count: number, fault: () => Fault): void {
    if (count < 1 || first < META_PAGES || first + count > this.header.lastPage + 1) throw fault();
    if (count > this.fileSize) throw fault();
    for (let number = first; number < first + count; number++) {
      if (this.claimed.has(number)) throw fault();
      this.claimed.add(number);
    }
  }

  /** A record is a count and then page numbers. A negative one is the length of a run; 0 is a gap. */
  private claimFree(key: DataView, record: DataView): void {
    const commit = key.byteLength === ID_BYTES ? i64(key, 0) : 0;
    if (commit < 1 || commit > this.header.commit || record.byteLength < ID_BYTES) {
      throw brokenFreeList();
    }
    const end = (i64(record, 0) + 1) * ID_BYTES;
    if (end < ID_BYTES || end > record.byteLength) throw brokenFreeList();
    for (let at = ID_BYTES; at < end; at += ID_BYTES) {
      const entry = i64(record, at);
      if (entry > 0) this.claim(entry, 1, brokenFreeList);
      if (entry >= 0) continue;
      at += ID_BYTES;
      this.claim(at < end ? i64(record, at) : 0, -entry, brokenFreeList);
    }
  }

  private walk(root: number | undefined, maxPages: number, visit?: Visit): void {
    if (root === undefined) return;
    const page = newView(this.header.pageSize);
    const queue = [root];
    this.claim(root, 1, () => brokenPage(root));
    for (const number of queue) {
      if (maxPages-- === 0) return;
      const fault = (): Fault => brokenPage(number);
      const kind = this.load(number, page);
      if (kind !== BRANCH && kind !== LEAF) throw fault();
      for (const entry of entriesOf(page, kind, fault)) {
        const [size, flags] = [u32(page, entry + Entry.size), u16(page, entry + Entry.flags)];
        if (kind === BRANCH) {
          // A branch has no data, and keeps its child's number in these two fields.
          queue.push(size + flags * 2 ** 32);
          this.claim(queue.at(-1)!, 1, fault);
          continue;
        }
        const [key, keySize] = [entry + Entry.key, u16(page, entry + Entry.keySize)];
        const data = key + keySize;
        const outside = flags === IN_OVERFLOW && this.claimOverflow(page, data, size, fault);
        visit?.(new DataView(page.buffer, key, keySize), () =>
          outside ? read(this.file, outside, newView(size)) : new DataView(page.buffer, data, size),
        );
      }
    }
  }

  /** Returns where in the file the value starts. */
  private claimOverflow(page: DataView, at: number, size: number, fault: () => Fault): number {
    const { pageSize, commit } = this.header;
    const [first, span] = [i64(page, at + Overflow.first), i64(page, at + Overflow.span)];
    this.claim(first, span, fault);
    if (Page.body + size > span * pageSize || i64(page, at + Overflow.commit) > commit) {
      throw fault();
    }
    if (this.load(first, this.overflowHeader) !== OVERFLOW) throw brokenPage(first);
    const start = first * pageSize + Page.body;
    if (start + size > this.fileSize) throw new Fault("is cut short");
    return start;
  }

  /** Returns the page's kind. */
  private load(number: number, into: DataView): number {
    read(this.file, number * this.header.pageSize, into);
    const commit = i64(into, Page.commit);
    if (i64(into, Page.number) !== number || commit < 0 || commit > this.header.commit) {
      throw brokenPage(number);
    }
    return u16(into, Page.flags);
  }
}

/** Where each entry starts. They fill the end of the page exactly, so a wrong size or slot shows. */
function entriesOf(page: DataView, kind: number, fault: () => Fault): Uint32Array {
  const [lower, upper] = [u16(page, Page.lower), u16(page, Page.upper)];
  if (lower === 0 || lower % 2 || lower > upper || Page.body + upper > page.byteLength) {
    throw fault();
  }
  const entries = new Uint32Array(lower / 2).map((_, slot) => u16(page, Page.body + 2 * slot));
  let next = Page.body + upper;
  for (const entry of entries.sort()) {
    if (Page.body + entry !== next || next + Entry.key > page.byteLength) throw fault();
    const flags = kind === LEAF ? u16(page, next + Entry.flags) : 0;
    if (flags !== 0 && flags !== IN_OVERFLOW) throw fault();
    const data = kind === BRANCH ? 0 : flags ? Overflow.bytes : u32(page, next + Entry.size);
    const size = Entry.key + u16(page, next + Entry.keySize) + data;
    next += size + (size % 2);
  }
  if (next !== page.byteLength) throw fault();
  return entries.map((entry) => Page.body + entry);
}

/** Believing a wrong commit number would undo the latest block, or skip to an old one. */
function checkCommits(file: number, latest: Header, earlier: Header): void {
  const stampOf = ({ mainRoot, pageSize }: Header): number | undefined =>
    mainRoot && i64(read(file, mainRoot * pageSize, newView(Page.body)), Page.commit);
  // Every commit writes a new root, and leaves the one before it alone.
  const isCommitted =
    earlier.commit === latest.commit - 1 &&
    stampOf(latest) === latest.commit &&
    stampOf(earlier) !== latest.commit + 1;
  const isCompactCopy =
    earlier.commit === 0 && earlier.mainRoot === undefined && stampOf(latest) === COPIED;
  if (!isCommitted && !isCompactCopy) throw brokenHeader();
}

/** What is wrong with an LMDB data file, to follow its name in a sentence. */
export function findLmdbFault(path: string, maxPages: number): string | undefined {
  const file = openSync(path, "r");
  const commitsOf = (headers: Header[]): string => headers.map((it) => it.commit).join();
  let commits: string | undefined;
  try {
    if (fstatSync(file).size === 0) return "is empty";
    if (endianness() !== "LE" || !process.arch.endsWith("64")) return undefined;
    const [latest, earlier] = readHeaders(file);
    commits = commitsOf([latest, earlier]);
    if (!latest.isSane || !earlier.isSane) throw brokenHeader();
    new PageWalk(file, latest).run(maxPages);
    checkCommits(file, latest, earlier);
    return undefined;
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    // This holds no lock, so what looks broken may be the work of a process that is writing.
    return commits !== undefined && commitsOf(readHeaders(file)) !== commits
      ? undefined
      : error.message;
  } finally {
    closeSync(file);
  }
}
