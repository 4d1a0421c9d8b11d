package minimum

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

// has reports whether prefix begins a phrase that is usable at start. Starts do not
// go back, and a phrase is added only once they have passed it, so one that is not
// usable has been evicted and can be forgotten.
func (x prefixIndex) has(prefix string, start int) bool {
	for phrases := x.phrases[prefix]; len(phrases) > 0; x.phrases[prefix] = phrases {
		last := len(phrases) - 1
		if x.table.covers(phrases[last], int32(start), int32(start)) {
			return true
		}
		phrases = phrases[:last]
	}
	return x.ever[prefix]
}
