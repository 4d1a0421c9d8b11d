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

// partOf returns as much of a trie as has room, taking the wanted nodes in order.
function partOf(trie, wanted, mostLeaves) {
  const part = new Map([["", null]]);
  const parents = new Set();
  let leaves = 1;
  for (const key of wanted.filter((key) => trie.has(key))) {
    const path = [];
    let joint = key;
    for (; !part.has(joint); joint = trie.get(joint)) path.push(joint);
    const branches = path.length > 0 && parents.has(joint);
    if (branches && leaves >= mostLeaves) continue;
    if (branches) leaves++;
    for (const node of path) {
      part.set(node, trie.get(node));
      parents.add(trie.get(node));
    }
  }
  return part;
}

// columnsOf gives each leaf a column, and centres a parent over its children.
function columnsOf(trie) {
  const children = childrenOf(trie);
  const columns = new Map();
  let leaves = 0;
  const place = (key) => {
    const below = children.get(key).map(place);
    columns.set(key, below.length > 0 ? (below[0] + below.at(-1)) / 2 : leaves++);
    return columns.get(key);
  };
  place("");
  return columns;
}
