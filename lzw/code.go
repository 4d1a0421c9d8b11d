package lzw

import "flexz/trie"

// A Code is what the encoder sends for one phrase.
type Code struct {
	// Value is the phrase's number, below Range. Where a dictionary has a
	// phrase in the making, the last value names it.
	Value int
	// Range is how many values the decoder could meet at this point.
	Range int
	// Literal is the byte that ends each code of LZ78 and Triples.
	Literal byte
	// Distance and Length place a copy of earlier text: the matches of LZ77 and
	// Triples, and an LZMW phrase that the decoder cannot yet know to be complete. For LZFG
	// the distance counts cuts, not bytes. Both are 0 in any other code.
	Distance, Length int
}

// codeRange returns how many values can follow when size codes are assigned.
func (d *Dictionary) codeRange(size int) int {
	switch d.config.Kind {
	case LZW, LZ78, FPA, LZMW, LZ77, LZFG, Triples:
		if size < d.capacity || d.config.Full == LRU || d.config.Kind == LZMW {
			return size + 1
		}
	}
	return size
}

// settle moves the cursor over the lives born before pos.
func (d *Dictionary) settle(pos int) {
	for ; d.coded < len(d.lives) && int(d.lives[d.coded].born) < pos; d.coded++ {
		l := &d.lives[d.coded]
		d.codes = max(d.codes, int(l.code)+1)
		if l.node == d.settled+1 && d.config.Full != LRU {
			d.settled++
		}
	}
}

// Encode returns the code for text[start:end], which must be usable there.
// Calls must come in the order of the text. longer is the node of any phrase
// that starts with those bytes, or trie.Root if the caller has none at hand.
func (d *Dictionary) Encode(start, end int, longer trie.Node) Code {
	d.settle(start)
	code := Code{Value: d.codes, Range: d.codeRange(d.codes)}
	if end-start == 1 && (d.config.Kind == LZ77 || d.config.Kind == LZFG) {
		code.Value = d.config.codeOf(d.text[start])
		return code
	}
	switch r := d.rule.(type) {
	case *windowRule:
		_, code.Distance = r.code(d.text, start, end-1, end)
		if code.Length = end - start; r.literal {
			code.Length--
			code.Value, code.Literal = min(code.Length, 1), d.text[end-1]
		}
		return code
	case *cutsRule:
		code.Distance, code.Length = r.source(d.text, end-start), end-start
		return code
	}
	if d.config.Kind == LZ78 {
		end--
		code.Literal = d.text[end]
	}
	if longer == trie.Root {
		longer = d.find(trie.Root, d.text[start:end])
	}
	for d.trie.Depth(longer) > end-start {
		longer = d.trie.Parent(longer)
	}
	if longer <= d.settled {
		code.Value = int(d.codeOf[longer])
		return code
	}
	switch l := &d.lives[d.lifeAt(longer, start)]; {
	case int(l.born) < start:
		code.Value = int(l.code)
	case d.config.Kind == LZMW:
		code.Distance, code.Length = end-int(l.end), end-start
	}
	return code
}
