package lzw

import "flexz/trie"

// Reach returns where the longest phrase at start ends, or beyond if that is
// farther. Unlike the trie pair it works for every Kind but FPA and FPAP,
// closed under prefixes or not. It reads ahead as far as it needs. With LZFG,
// start is no earlier than the last cut.
func (d *Dictionary) Reach(start, beyond int) int {
	if w, ok := d.rule.(*windowRule); ok {
		end, _ := w.code(d.text, start, beyond, d.end)
		return end
	} else if r, ok := d.rule.(*cutsRule); ok {
		return r.longest(d.text, start, beyond)
	}
	d.Matches(start, func(end int) { beyond = max(beyond, end) })
	return beyond
}

// Matches calls found with the end of each phrase at start, shortest first.
func (d *Dictionary) Matches(start int, found func(end int)) {
	switch r := d.rule.(type) {
	case *windowRule, *cutsRule:
		for end, last := start+1, d.Reach(start, start); end <= last; end++ {
			found(end)
		}
		return
	case *lzmwRule:
		for r.start < start && d.pos < d.end {
			d.ReadTo(d.pos + 1)
		}
	}
	n := trie.Root
	for pos := start; pos < d.end; pos++ {
		d.ReadTo(pos + 1)
		if n = d.trie.Extend(n, d.text[pos]); n == trie.Root {
			return
		}
		if d.Usable(n, start) {
			found(pos + 1)
		}
	}
}
