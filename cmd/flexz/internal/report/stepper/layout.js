// The shapes of the tries. A key is a string with one character for each symbol on the
// way down from the root, and a trie is a Map from each node's key to its parent's.

const keyOf = (symbols) => String.fromCharCode(...symbols);
const reversal = (key) => [...key].reverse().join("");

function buildTrie(keys) {
  const trie = new Map([["", null]]);
  for (let key of keys) {
    for (; !trie.has(key); key = key.slice(0, -1)) trie.set(key, key.slice(0, -1));
  }
  return trie;
}

function childrenOf(trie) {
  const children = new Map([...trie.keys()].map((key) => [key, []]));
  for (const key of [...trie.keys()].sort()) children.get(trie.get(key))?.push(key);
  return children;
}

// The reversed trie is path-compressed: it has nodes only for phrases and forks.
function buildCompressedTrie(keys) {
  const full = buildTrie(keys);
  const kept = new Set(["", ...keys]);
  for (const [key, children] of childrenOf(full)) if (children.length > 1) kept.add(key);
  const above = (key) => (key === null || kept.has(key) ? key : above(full.get(key)));
  return new Map([...kept].map((key) => [key, above(full.get(key))]));
}

const countLeaves = (trie) => trie.size - new Set(trie.values()).size + 1;
const depthOf = (trie) => Math.max(...[...trie.keys()].map((key) => key.length));

// A branch is as wide as its top node, or as all the branches below that, whichever is
// more. No two branches share any width, so no two nodes can overlap.

// partOf returns as much of a trie as has room, taking the wanted nodes in order. The
// first two are taken in any case.
function partOf(trie, wanted, widthOf, room) {
  const part = new Map([["", null]]);
  const below = new Map(); // the width of the branches below each node
  wanted.forEach((key, i) => {
    if (!trie.has(key) || part.has(key)) return;
    const path = [];
    for (let node = key, growth = 0; node !== null; node = trie.get(node)) {
      const before = below.get(node) ?? 0;
      path.push([node, before + growth]);
      growth = Math.max(widthOf(node), before + growth) - (part.has(node) ? Math.max(widthOf(node), before) : 0);
    }
    if (i >= 2 && path.at(-1)[1] > room) return;
    for (const [node, width] of path) {
      part.set(node, trie.get(node));
      below.set(node, width);
    }
  });
  return part;
}

// spread returns a trie's width, and each node's middle: over its children, as far as
// that keeps it within its branch.
function spread(children, widthOf) {
  const widths = new Map();
  const widthBelow = (key) => children.get(key).reduce((sum, child) => sum + widths.get(child), 0);
  const measure = (key) => {
    children.get(key).forEach(measure);
    widths.set(key, Math.max(widthOf(key), widthBelow(key)));
  };
  const middles = new Map();
  const place = (key, left) => {
    let next = left + (widths.get(key) - widthBelow(key)) / 2;
    for (const child of children.get(key)) {
      place(child, next);
      next += widths.get(child);
    }
    const below = children.get(key).map((child) => middles.get(child));
    const half = widthOf(key) / 2;
    middles.set(key, clamp(left + half, below.length > 0 ? (below[0] + below.at(-1)) / 2 : left, left + widths.get(key) - half));
  };
  measure("");
  place("", 0);
  return { width: widths.get(""), middles };
}
