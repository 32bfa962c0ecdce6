import type { DeclarationStatement } from "assemblyscript";

/** The range of a constructor's `public x: T` starts after these. */
const MODIFIERS = /(?<=\*\/)(?:\s*(?:public|private|protected|readonly))+$/;

/** The doc comment before a declaration or its decorators, to spread into an entry of the ABI. */
export function docsOf(declaration: DeclarationStatement): { docs?: string } {
  const { source } = declaration.range;
  const starts = [declaration, ...(declaration.decorators ?? [])].map(({ range }) => range.start);
  const before = source.text
    .slice(0, Math.min(...starts))
    .trimEnd()
    .replace(MODIFIERS, "");
  const start = before.lastIndexOf("/**");
  if (start < 0 || before.indexOf("*/", start) !== before.length - 2) return {};
  const lines = before.slice(start + 3, -2).split("\n");
  const docs = lines.map((line) => line.replace(/^\s*\*? ?/, "").trimEnd()).join("\n");
  return docs.trim() ? { docs: docs.trim() } : {};
}
