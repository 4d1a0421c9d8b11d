package lzw

import "flexz/trie"

// recency is a ring of added phrases, from the least recently used on. Index 0
// is its head, and index i stands for the i-th added code. A phrase always
// comes before its prefixes, so the first is a leaf.
type recency struct {
	links   []link
	evicted int       // phrases evicted or refused since the last Prune
	below   []subtree // by node, for LZMW alone
}

// A subtree sums up the added phrases that begin with a node's string.
type subtree struct {
	alive int32
	until int32 // the last start at which an evicted one is usable
}

type link struct{ older, newer int32 }

func (r *recency) reset() { *r = recency{links: append(r.links[:0], link{})} }

// moveBefore makes i just older than next.
func (r *recency) moveBefore(i, next int32) {
	l := r.links
	l[l[i].older].newer, l[l[i].newer].older = l[i].newer, l[i].older
	l[i] = link{l[next].older, next}
	l[l[next].older].newer, l[next].older = i, i
}

// recycle finds a code for the new phrase n, evicting a leaf if need be, and
// marks n and its prefixes as used. It fails if every phrase is a prefix of n.
func (d *Dictionary) recycle(n trie.Node) (code int, ok bool) {
	d.coverNodes()
	r := &d.recency
	longestPrefix := int32(0)
	for p := d.trie.Parent(n); p != trie.Root; p = d.trie.Parent(p) {
		if i := int32(d.lives[d.latest[p]].code) - int32(d.firstCode) + 1; i > 0 && d.alive(p) {
			r.moveBefore(i, 0)
			if longestPrefix == 0 {
				longestPrefix = i
			}
		}
	}
	i := r.links[0].newer
	switch {
	case d.size() < d.capacity:
		i = int32(len(r.links))
		r.links = append(r.links, link{i, i})
	case i == longestPrefix:
		r.evicted++
		return 0, false
	default:
		r.evicted++
		oldest := &d.lives[d.byCode[i-1]]
		oldest.until = int32(d.pos - 1)
		d.countBelow(oldest.node, -1, oldest.until)
	}
	d.countBelow(n, 1, 0)
	r.moveBefore(i, longestPrefix)
	return d.firstCode + int(i) - 1, true
}

// countBelow tells the prefixes of n that it has been added or evicted.
func (d *Dictionary) countBelow(n trie.Node, change, until int32) {
	if d.config.Kind != LZMW {
		return
	}
	r := &d.recency
	for len(r.below) < d.trie.Len() {
		r.below = append(r.below, subtree{})
	}
	for ; n != trie.Root; n = d.trie.Parent(n) {
		r.below[n] = subtree{r.below[n].alive + change, max(r.below[n].until, until)}
	}
}

// beginsPhrase reports whether n is a prefix of an LZMW phrase that is usable at
// start. That n is in the trie does not tell, as it may be waiting for Prune.
func (d *Dictionary) beginsPhrase(n trie.Node, start int) bool {
	if d.config.Full != LRU || d.trie.Depth(n) == 1 {
		return true
	}
	below := d.recency.below
	return int(n) < len(below) && (below[n].alive > 0 || int(below[n].until) >= start)
}
