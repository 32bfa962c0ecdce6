const SDK_FOLDER = /^pchain-as\/assembly\/(?:.*\/)?(?=[^/]+\/[^/]+$)/;

export function isLibraryName(name: string): boolean {
  return name.replace(/^start:/, "").startsWith("~");
}

/** Whether the compiler wrote the function, to lead from the entry point to a method. */
export function isGlueName(name: string): boolean {
  return /\.__(?:entrypoint$|run_)|@varargs$/.test(name);
}

export function isLibraryDisplayName(name: string): boolean {
  return /^[^<]*\//.test(name);
}

/** `index/Token#move` as `Token.move`. A library's function keeps its file: `checked/add<u64>`. */
export function displayName(name: string): string {
  const text = name.replace(/\\([\da-f]{2})/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
  if (text.endsWith(".__entrypoint")) return "entrypoint";
  const [, path = "", rest = ""] = /^([^<]*)(.*)$/s.exec(text)!;
  const head = isLibraryName(path)
    ? path.replace(/^~lib\//, "").replace(SDK_FOLDER, "")
    : path.replace(/^.*\//, "");
  return (head + rest.replace(/[^<>,|(]*\//g, ""))
    .replaceAll("#", ".")
    .replace(/\.__run_(.*)/, ".$1 (arguments and result)")
    .replace(/\.__emit$/, " (event)");
}
