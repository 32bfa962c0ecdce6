import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { PchainError } from "../protocol/errors.js";
import { printable } from "../protocol/text.js";

const MAX_TEXT_BYTES = 16 * 1024 * 1024;
const CHUNK_BYTES = 64 * 1024;

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of the path is a file, not a folder",
  EEXIST: "a file of that name is in the way",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "your disk quota is used up",
  EFBIG: "the file would be larger than is allowed",
};

/** Runs file operations, and turns a failure into an error that names the path and the cause. */
export function withFileErrors<T>(action: string, path: string, operate: () => T): T {
  try {
    return operate();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    const message = `Cannot ${action} ${printable(path)}: ${CAUSES[code] ?? code}.`;
    throw new PchainError(message, { cause: error });
  }
}

/** Reads a whole file of at most `maxBytes`. */
export function readBinaryFile(path: string, maxBytes: number): Uint8Array {
  return withFileErrors("read", path, () => {
    const file = openSync(path, "r");
    try {
      // A pipe or a device claims to be empty, so what is read is counted too.
      const chunks: Buffer[] = [];
      let { size } = fstatSync(file);
      for (let total = 0; size <= maxBytes; size = Math.max(size, total)) {
        const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
        const length = readSync(file, chunk);
        if (length === 0) return Buffer.concat(chunks);
        chunks.push(chunk.subarray(0, length));
        total += length;
      }
      throw new PchainError(
        `${printable(path)} has at least ${size} bytes; the limit is ${maxBytes}.`,
      );
    } finally {
      closeSync(file);
    }
  });
}

/** Reads text however an editor or shell saved it: UTF-8 or UTF-16, any byte-order mark or newline. */
export function readTextFile(path: string): string {
  const bytes = readBinaryFile(path, MAX_TEXT_BYTES);
  const encoding = detectEncoding(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, "\n");
  } catch {
    const lenient = new TextDecoder(encoding).decode(bytes);
    const line = lenient.slice(0, lenient.indexOf("\ufffd")).split("\n").length;
    throw new PchainError(
      `${printable(path)}:${line} is not valid ${encoding.toUpperCase()}. Save the file as UTF-8.`,
    );
  }
}

function detectEncoding([first, second]: Uint8Array): string {
  // Without a mark, UTF-16 shows in the zero half of an ASCII first character.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return "utf-8";
}
