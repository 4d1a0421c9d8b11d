package lzw

import "flexz/trie"

// Prune frees the phrases that LRU has evicted, once there are half as many as
// there are codes, and reports whether it did. That keeps the space in proportion
// to the dictionary at a constant cost for each phrase. The caller promises to ask
// about no phrase that starts before start. Nodes that are usable from there on
// keep their numbers, and entries keep their order.
func (d *Dictionary) Prune(start int) bool {
	if d.recency.evicted <= d.capacity/2 {
		return false
	}
	d.settle(start)
	if r, ok := d.rule.(matcher); ok {
		start = min(start, r.matchStart())
	}
	d.dropLivesBefore(start)
	d.trie.Prune(func(n trie.Node) bool { return d.latest[n] != 0 })
	if r, ok := d.rule.(*lzyRule); ok {
		clear(r.shorter)
	}
	d.recency.evicted = 0
	return true
}

// Pruned returns how many entries Prune has dropped since the last reset. A reader
// that has seen n additions, and looks before each Prune, goes on at Entry(n - Pruned()).
func (d *Dictionary) Pruned() int { return d.pruned }

// dropLivesBefore follows settle(start), so all that it drops are behind Encode's cursor.
func (d *Dictionary) dropLivesBefore(start int) {
	clear(d.latest)
	kept := d.lives[:1]
	for _, l := range d.lives[1:] {
		if int(l.until) < start {
			continue
		}
		index := int32(len(kept))
		l.earlier, d.latest[l.node] = d.latest[l.node], index
		if slot := int(l.code) - d.firstCode; slot >= 0 {
			d.byCode[slot] = index
		}
		kept = append(kept, l)
	}
	dropped := len(d.lives) - len(kept)
	d.lives, d.coded, d.pruned = kept, d.coded-dropped, d.pruned+dropped
}
