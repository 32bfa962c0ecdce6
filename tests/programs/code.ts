// A program is one tree with two texts: the contract's source, and the oracle's JavaScript. Most
// syntax is the same in both, so JavaScript itself decides what a loop, a class or a closure does.
// A node is a string, an array of nodes, or an object that one of these functions made.

/** Text that is the same in both, but for what is put into it. */
export const code = (texts, ...parts) => ({
  parts: texts.flatMap((text, index) => [text, parts[index] ?? ""]),
});

export const split = (contract, oracle) => ({ contract, oracle });
export const contractOnly = (node) => split(node, "");
export const annotation = (type) => contractOnly(`: ${type}`);
export const commas = (nodes) => nodes.flatMap((node, index) => (index ? [", ", node] : [node]));

/** A call of one of the oracle's functions. */
export const oracleCall = (name, ...args) => code`${name}(${commas(args)})`;
export const quoted = (text) => JSON.stringify(text);

/** The oracle's integers are BigInts, and JavaScript's library takes and gives Numbers. */
export const asNumber = (node) => split(node, oracleCall("Number", node));
export const asBigInt = (node, type = "i32") => typed(type, split(node, code`BigInt(${node})`));

/** Operators, from those that bind least tightly. */
const LEVELS = [
  ["?"],
  ["||"],
  ["&&"],
  ["|"],
  ["^"],
  ["&"],
  ["==", "!=", "===", "!=="],
  ["<", "<=", ">", ">="],
  ["<<", ">>", ">>>"],
  ["+", "-"],
  ["*", "/", "%"],
  ["**"],
  ["prefix"],
];

export const levelOf = (operator) => LEVELS.findIndex((level) => level.includes(operator));

/** An expression, with its outermost operator if it has one. */
export const typed = (type, node, operator = undefined) => ({
  parts: [node],
  type,
  level: operator && levelOf(operator),
});

/** A node that an edit may exchange for one of `simpler`. */
export const replaceable = (full, simpler) => ({
  full,
  simpler,
  type: full.type,
  level: full.level,
});

/** The same for an expression that can fail: the oracle says which one did. */
export const fallible = (full, simpler) => ({ ...replaceable(full, simpler), isFallible: true });

/** A statement that only evaluates `expression`. */
export const effect = (expression) => code`${fallible(expression, [""])};\n`;

/** What declares `name`. It can go once nothing else has that name in it. */
export const declaration = (name, node) => ({ ...replaceable(node, [""]), declares: name });

/**
 * The text of a tree on one side, "contract" or "oracle". `edits` maps nodes to their replacements.
 * The replaceable nodes that it has are added to `met`, outermost first.
 */
export function render(root, side, edits, met = []) {
  const text = (node) => {
    if (typeof node !== "object") return String(node);
    if (Array.isArray(node)) return node.map(text).join("");
    if (node.parts) return text(node.parts);
    if (!node.simpler) return text(node[side]);
    if (edits.has(node)) return text(edits.get(node));
    const index = met.push(node) - 1;
    const isWatched = side === "oracle" && node.isFallible;
    return isWatched ? `watch(${index}, () => ${text(node.full)})` : text(node.full);
  };
  return text(root);
}

/** Prettier would drop the spare parentheses, which may be the cause of a difference. */
export function indent(source) {
  let depth = 0;
  const lines = source.split("\n").filter((line) => !/^;?$/.test(line));
  const indented = lines.map((line) => {
    if (line.startsWith("}")) depth--;
    return "  ".repeat(line.endsWith("{") ? depth++ : depth) + line;
  });
  return indented.join("\n");
}
