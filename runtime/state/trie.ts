// A persistent trie: a write copies the path to its key and shares all else, so an old root stays a
// valid snapshot for nothing. Keys are lowercase hex, and the empty trie is undefined.
import { type Children, hexDigit, loaded, Node, type Value } from "./trie-node.js";

const NO_CHILDREN: Children = Array.from({ length: 16 }, () => undefined);

function withChild(children: Children = NO_CHILDREN, slot: number, child?: Node): Children {
  const copy = children.slice();
  copy[slot] = child;
  return copy;
}

export function get(root: Node | undefined, key: string): Value | undefined {
  let position = 0;
  for (let node = root; node; node = node.children?.[hexDigit(key, position++)]) {
    const { path } = loaded(node);
    if (path && key.slice(position, position + path.length) !== path) return undefined;
    position += path.length;
    if (position === key.length) return node.value;
  }
  return undefined;
}

/**
 * Whether the network's trie library goes wrong when told to delete the absent `key`. If the key
 * ends just where a branch begins, it ignores the branch's own path: it takes the branch's value,
 * which belongs to a longer key, or it panics.
 */
export function misleadsDeletion(root: Node | undefined, key: string): boolean {
  let position = 0;
  for (let node = root; node; node = node.children?.[hexDigit(key, position++)]) {
    const { path, value, children } = loaded(node);
    if (position === key.length) return Boolean(path && value && children);
    if (!key.startsWith(path, position) || (position += path.length) === key.length) break;
  }
  return false;
}

/** Keeps the trie canonical: a node without a value needs two children. */
function compact(path: string, value?: Value, children?: Children): Node | undefined {
  const count = children?.filter(Boolean).length ?? 0;
  if (count === 0) return value ? new Node(path, value, undefined) : undefined;
  if (value || count > 1) return new Node(path, value, children);
  const slot = children!.findIndex(Boolean);
  const only = loaded(children![slot]!);
  return new Node(path + slot.toString(16) + only.path, only.value, only.children);
}

/** Adds `key`, which parts from the path of `node` or ends inside it. */
function split(node: Node, key: string, value: Value): Node {
  const { path } = node;
  let shared = 0;
  while (key[shared] === path[shared]) shared++;
  const lowered = new Node(path.slice(shared + 1), node.value, node.children);
  const children = withChild(undefined, hexDigit(path, shared), lowered);
  if (shared === key.length) return new Node(key, value, children);
  const leaf = new Node(key.slice(shared + 1), value, undefined);
  return new Node(
    key.slice(0, shared),
    undefined,
    withChild(children, hexDigit(key, shared), leaf),
  );
}

/** The trie with `key` set to `value`, or without `key` if that is undefined. */
export function set(root: Node | undefined, key: string, value?: Value): Node | undefined {
  const parents: Node[] = [];
  const slots: number[] = [];
  let node = root;
  let position = 0;
  let changed: Node | undefined;
  for (;;) {
    const end = position + (node ? loaded(node).path.length : 0);
    if (!node || (end > position && key.slice(position, end) !== node.path)) {
      if (!value) return root;
      const rest = key.slice(position);
      changed = node ? split(node, rest, value) : new Node(rest, value, undefined);
      break;
    }
    if (end === key.length) {
      // Every block pays its proposer, often nothing. The same nodes keep their hashes.
      if (value === node.value) return root;
      changed = (value ? branch : compact)(node.path, value, node.children);
      break;
    }
    parents.push(node);
    slots.push(hexDigit(key, end));
    node = node.children?.[hexDigit(key, end)];
    position = end + 1;
  }
  for (let level = parents.length - 1; level >= 0; level--) {
    const parent = parents[level]!;
    const children = withChild(parent.children, slots[level]!, changed);
    changed = (changed ? branch : compact)(parent.path, parent.value, children);
  }
  return changed;
}

function branch(path: string, value?: Value, children?: Children): Node {
  return new Node(path, value, children);
}

/** Every key from `first` on, with its value, in the order of the keys. */
export function* entries(
  root: Node | undefined,
  first = "",
): Generator<[key: string, value: Value]> {
  const pending: [prefix: string, node: Node][] = root ? [["", root]] : [];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { path, value, children } = loaded(next[1]);
    const key = next[0] + path;
    if (key < first && !first.startsWith(key)) continue;
    if (value && key >= first) yield [key, value];
    for (let slot = 15; children && slot >= 0; slot--) {
      const child = children[slot];
      if (child) pending.push([key + slot.toString(16), child]);
    }
  }
}
