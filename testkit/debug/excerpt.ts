import { PchainError } from "../../runtime/protocol/errors.js";
import { readTextFile } from "../../runtime/workspace/text-file.js";
import { printable } from "../../runtime/protocol/text.js";
import { paint } from "../style.js";
import type { StackFrame } from "./diagnosis.js";

const MAX_LENGTH = 200;

/** A frame's line of source, and a mark under its column. Empty if there is none to show. */
export function excerptOf(frame: StackFrame | undefined): string[] {
  if (!frame || !("file" in frame)) return [];
  try {
    const text = readTextFile(frame.file).split("\n")[frame.line - 1] ?? "";
    if (text.length > MAX_LENGTH) return [];
    const show = (part: string): string => printable(part.replaceAll("\t", " ").trimStart());
    const indent = " ".repeat(show(text.slice(0, frame.column - 1)).length);
    const gutter = " ".repeat(String(frame.line).length);
    return [`  ${frame.line} | ${show(text)}`, `  ${gutter} | ${indent}${paint("red", "^")}`];
  } catch (error) {
    if (error instanceof PchainError) return [];
    throw error;
  }
}
