package lzw

import "flexz/trie"

// recency is a ring of added phrases, from the least recently used on. Index 0
// is its head, and index i stands for the i-th added code. A phrase always
// comes before its prefixes, so the first is a leaf.
type recency struct{ links []link }

type link struct{ older, newer int32 }

func (r *recency) reset() { r.links = append(r.links[:0], link{}) }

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
		return 0, false
	default:
		d.lives[d.byCode[i-1]].until = int32(d.pos - 1)
	}
	r.moveBefore(i, longestPrefix)
	return d.firstCode + int(i) - 1, true
}
