package fp

import (
	"flexz/reversetrie"
	"flexz/trie"
)

// A Match is text[Start:End], and its node in a Table.
type Match struct {
	Start, End int
	Node       trie.Node
}

// firstAdded is the node after Root and the single bytes.
const firstAdded = 257

// A Table is the trie pair for formats whose dictionary follows the cuts by a
// rule of their own, as standard LZW's does. The caller adds the phrases, and
// each is usable at once. Byte b is always there as node b+1, and added phrases
// take the following nodes in order. Package codestream has a quicker table for up to
// 2^16 phrases, which is tested against this one.
type Table struct {
	text     []byte
	forward  *trie.Trie
	reversed *reversetrie.Trie
	ends     []int32 // by added phrase: where a copy of it ends in the text
	linked   int     // how many of those have a twin
}

// NewTable returns a table of the single bytes, for a text of under 2 GiB.
func NewTable(text []byte) *Table {
	t := &Table{text: text, forward: trie.New()}
	t.reversed = reversetrie.New(t.forward, text)
	t.Reset()
	return t
}

// Reset removes the added phrases.
func (t *Table) Reset() {
	t.forward.Reset()
	for b := range 256 {
		t.forward.Insert(trie.Root, byte(b))
	}
	if t.linked > 0 {
		t.reversed.Reset()
	}
	t.ends, t.linked = t.ends[:0], 0
}

// Add adds the phrase m plus the byte after it.
func (t *Table) Add(m Match) {
	if int(t.forward.Insert(m.Node, t.text[m.End])) == firstAdded+len(t.ends) {
		t.ends = append(t.ends, int32(m.End+1))
	}
}

func (t *Table) single(pos int) Match { return Match{pos, pos + 1, trie.Node(t.text[pos]) + 1} }

// Longest returns the longest phrase at start, which is within the text.
func (t *Table) Longest(start int) Match { return t.Extend(t.single(start)) }

// Extend returns the longest phrase that starts with m.
func (t *Table) Extend(m Match) Match {
	for text, forward := t.text, t.forward; m.End < len(text); m.End++ {
		next := forward.Extend(m.Node, text[m.End])
		if next == trie.Root {
			break
		}
		m.Node = next
	}
	return m
}

// Cut returns the prefix of m that ends at end.
func (t *Table) Cut(m Match, end int) Match {
	for ; m.End > end; m.End-- {
		m.Node = t.forward.Parent(m.Node)
	}
	return m
}

// Farthest is a step of flexible parsing. Given the longest phrase at a cut,
// which ends before the text does, it returns the longest phrase at the next.
func (t *Table) Farthest(longest Match) Match {
	for ; t.linked < len(t.ends); t.linked++ {
		t.reversed.Insert(trie.Node(firstAdded+t.linked), int(t.ends[t.linked]))
	}
	for m := longest; ; {
		shorter := t.contract(m)
		if shorter.Start > longest.End {
			return m
		}
		if m = t.Extend(shorter); m.Start == longest.End {
			return m
		}
	}
}

// contract drops bytes from the front of m. The single bytes need no twins:
// one of them is the answer when no added phrase is.
func (t *Table) contract(m Match) Match {
	if m.End-m.Start == 1 {
		return t.single(m.End)
	}
	if n := t.reversed.Contract(m.Node); n != trie.Root {
		return Match{m.End - t.forward.Depth(n), m.End, n}
	}
	return t.single(m.End - 1)
}
