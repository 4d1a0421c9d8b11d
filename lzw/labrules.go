package lzw

import "flexz/trie"

// lzapRule grows the previous match by each byte of the current one.
type lzapRule struct {
	match
	grown trie.Node // trie.Root once there is nothing to grow
}

func (r *lzapRule) read(d *Dictionary) {
	b := d.text[d.pos-1]
	if !r.advance(d, b) {
		d.step()
		r.grown, r.match = r.node, match{d.pos - 1, d.trie.Extend(trie.Root, b)}
	}
	if r.grown != trie.Root && d.trie.Depth(r.grown) < MaxPhrase {
		r.grown = d.extend(r.grown, d.pos, d.pos)
	} else {
		r.grown = trie.Root
	}
}

// lzyRule keeps the longest suffix of the text that was a phrase before its
// last byte came in. A suffix that has been pruned has trie.Root for its node.
type lzyRule struct {
	match
	shorter []trie.Node // by node: the phrase without its first byte, where known
	missed  []trie.Node
}

func (r *lzyRule) read(d *Dictionary) {
	b := d.text[d.pos-1]
	r.missed = r.missed[:0]
	for r.node == trie.Root && r.start < d.pos-1 || !d.alive(d.trie.Extend(r.node, b)) {
		r.missed = append(r.missed, r.node)
		r.dropFirstByte(d)
	}
	r.node = d.trie.Extend(r.node, b)
	if len(r.missed) == 0 {
		return
	}
	// Shortest first, so that a dictionary that fills midway keeps its suffixes.
	suffix := r.node
	for i, start := len(r.missed)-1, r.start-1; i >= 0 && d.pos-start <= MaxPhrase; i, start = i-1, start-1 {
		prefix := r.missed[i]
		if prefix == trie.Root { // it was pruned, but this loop may have added it again
			prefix = d.find(trie.Root, d.text[start:d.pos-1])
		}
		if prefix == trie.Root {
			break
		}
		added := d.extend(prefix, d.pos, d.pos)
		if added == trie.Root {
			break
		}
		*r.suffixOf(added), suffix = suffix, added
	}
	d.step()
}

func (r *lzyRule) dropFirstByte(d *Dictionary) {
	r.start++
	suffix := r.suffixOf(r.node)
	if r.node == trie.Root || *suffix == trie.Root {
		*suffix = d.find(trie.Root, d.text[r.start:d.pos-1])
	}
	r.node = *suffix
}

func (r *lzyRule) suffixOf(n trie.Node) *trie.Node {
	for len(r.shorter) <= int(n) {
		r.shorter = append(r.shorter, trie.Root)
	}
	return &r.shorter[n]
}

// lzmwRule walks the trie past nodes that are no phrases, so it learns where a
// match ended only some bytes later, and then reads those bytes again.
type lzmwRule struct {
	match
	previous int // start of the match before
	longest  int // end of the longest phrase on the walk so far
}

func (r *lzmwRule) read(d *Dictionary) {
	for r.start < d.pos {
		at := r.start + d.trie.Depth(r.node)
		if at == d.pos && at < len(d.text) {
			return
		}
		if at < d.pos {
			if next := d.trie.Extend(r.node, d.text[at]); next != trie.Root && d.beginsPhrase(next, r.start) {
				if r.node = next; d.lifeAt(next, r.start) != 0 {
					r.longest = at + 1
				}
				continue
			}
		}
		if r.previous < r.start && r.longest-r.previous <= MaxPhrase {
			d.add(trie.Root, r.previous, r.longest, r.longest)
		}
		d.step()
		r.previous, r.match = r.start, match{start: r.longest}
	}
}

type staticRule struct{}

func (staticRule) read(*Dictionary) {}

func newStaticRule(d *Dictionary) rule {
	d.source = nil
	for code, b := range []byte(d.config.letters()) {
		d.source = append(d.source, b)
		d.enter(life{node: d.trie.Insert(trie.Root, b), code: uint32(code), born: -1, end: int32(code + 1)})
	}
	for _, word := range d.config.Words {
		n := trie.Root
		for _, b := range []byte(word) {
			d.source = append(d.source, b)
			nodes := d.trie.Len()
			if n = d.trie.Insert(n, b); d.trie.Len() > nodes {
				d.enter(life{node: n, code: uint32(d.size()), born: -1, end: int32(len(d.source))})
			}
		}
	}
	return staticRule{}
}

type customRule struct {
	rule Rule
	add  func(start, end int)
}

func newCustomRule(d *Dictionary) rule {
	return customRule{d.config.NewRule(), func(start, end int) {
		if len(d.text[d.start:d.pos:d.pos][start:end]) > 0 {
			d.add(trie.Root, d.start+start, d.start+end, d.pos)
			d.step()
		}
	}}
}

func (r customRule) read(d *Dictionary) { r.rule(d.text[d.start:d.pos:d.pos], r.add) }
