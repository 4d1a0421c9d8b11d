package lzw

import "flexz/trie"

// admitByte gives a single byte its node. Doing so on first sight keeps a
// reset, and a parse of a short text, cheap.
func (d *Dictionary) admitByte(b byte, end int) {
	d.known[b] = true
	if !d.config.Kind.endsInLiteral() && !d.config.Kind.isStatic() {
		d.enter(life{node: d.trie.Insert(trie.Root, b), code: uint32(d.config.codeOf(b)), born: -1, end: int32(end)})
	}
}

// enter records a life. A duplicate takes its code but leaves the node to the
// life that it already has.
func (d *Dictionary) enter(l life) {
	d.coverNodes()
	index := int32(len(d.lives))
	l.until = forever
	if !d.alive(l.node) {
		l.earlier, d.latest[l.node], d.codeOf[l.node] = d.latest[l.node], index, l.code
	}
	d.lives = append(d.lives, l)
	if slot := int(l.code) - d.firstCode; slot == len(d.byCode) {
		d.byCode = append(d.byCode, index)
	} else if slot >= 0 {
		d.byCode[slot] = index
	}
}

// coverNodes extends the tables by node to the trie's new nodes.
func (d *Dictionary) coverNodes() {
	for len(d.latest) < d.trie.Len() {
		d.latest, d.codeOf = append(d.latest, 0), append(d.codeOf, 0)
	}
}

func (d *Dictionary) size() int { return d.firstCode + len(d.byCode) }

// extend offers the phrase prefix plus text[end-1], usable at starts from
// from on. It returns the phrase's node, or trie.Root if it was refused.
func (d *Dictionary) extend(prefix trie.Node, end, from int) trie.Node {
	if d.config.Full == LRU && prefix != trie.Root && !d.alive(prefix) {
		return trie.Root // the prefix was evicted while the rule stood on it
	}
	return d.add(prefix, end-1, end, from)
}

// add offers the phrase prefix plus text[start:end].
func (d *Dictionary) add(prefix trie.Node, start, end, from int) trie.Node {
	// FPAP spends a code on a duplicate, so that its decoder needs no trie.
	if d.config.Kind != FPAP || d.config.Full == LRU {
		if n := d.find(prefix, d.text[start:end]); n != trie.Root && d.alive(n) {
			return n
		}
	}
	code := d.size()
	if d.trie.Len()+end-start > trie.MaxNodes-256 || code == d.capacity && d.config.Full != LRU {
		d.full = true
		if d.config.Full == Reset {
			d.end = d.pos
		}
		return trie.Root
	}
	n := prefix
	for _, b := range d.text[start:end] {
		n = d.trie.Insert(n, b)
	}
	if d.config.Full == LRU {
		var ok bool
		if code, ok = d.recycle(n); !ok {
			return trie.Root
		}
	}
	d.enter(life{node: n, code: uint32(code), born: int32(d.pos - 1), from: int32(from), end: int32(end)})
	return n
}

// find returns the node for n followed by a non-empty tail, or trie.Root.
func (d *Dictionary) find(n trie.Node, tail []byte) trie.Node {
	for _, b := range tail {
		if n = d.trie.Extend(n, b); n == trie.Root {
			break
		}
	}
	return n
}

// step counts one of the dictionary parser's phrases for the Adaptive policy.
func (d *Dictionary) step() {
	if d.config.Full == Adaptive && d.gauge.Step(d.pos-d.start) && d.full {
		d.end = d.pos
	}
}
