import { toHex, toUtf8 } from "../protocol/bytes.js";

/**
 * Any name as a file name that no other name shares, even where files ignore case. Windows keeps
 * a few names such as `con` for its devices, so their first letter is escaped as well.
 */
export function fileNameOf(name: string): string {
  return name.replace(/[^a-z\d_-]|^(?=(?:con|prn|aux|nul|com\d|lpt\d)$)./gu, (character) =>
    toHex(toUtf8(character)).replace(/../g, "%$&"),
  );
}
