package minimum

import "slices"

// A prefixIndex knows which strings begin a phrase, in a table that lacks prefixes.
type prefixIndex struct {
	table   *table
	ever    map[string]bool     // enough where no phrase is evicted
	phrases map[string][]string // under lru: those that a string begins, evicted ones among them
}

func (x prefixIndex) add(phrase string) {
	for n := len(phrase); n > 0 && !x.ever[phrase[:n]]; n-- {
		prefix := phrase[:n]
		if x.table.spec.Full != "lru" {
			x.ever[prefix] = true
			continue
		}
		x.phrases[prefix] = append(x.phrases[prefix], phrase)
	}
}

// has reports whether prefix begins a phrase that is usable at start.
func (x prefixIndex) has(prefix string, start int) bool {
	for _, phrase := range slices.Backward(x.phrases[prefix]) {
		if x.table.covers(phrase, int32(start), int32(start)) {
			return true
		}
	}
	return x.ever[prefix]
}
