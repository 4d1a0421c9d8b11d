package lzfg

// A missCount drives skip acceleration: it counts the single bytes of late, less the
// phrases that broke them up. From skipFrom on, only an eighth of the cuts are searched
// at and inserted. They are picked by content, so two copies of noise pick the same.
type missCount int

const skipFrom = 256

func (n missCount) after(phraseLength int) missCount {
	return max(n-16*missCount(min(phraseLength, skipFrom)), 0)
}

// skipAhead counts a single byte. From skipFrom on it then cuts after each
// byte from pos on, up to one that is worth a search, and returns where that is.
func (e *Encoder) skipAhead(pos int, n *missCount) int {
	*n = min(*n+1, 2*skipFrom)
	if *n < skipFrom {
		return pos
	}
	// The limit keeps a run of one key from being passed over whole.
	start, limit := pos, min(pos+64, len(e.text)-keyReach)
	for ; pos < limit && uint32(e.key(pos))*(hashFactor>>32)>>29 != 0; pos++ {
		e.counts[e.text[pos-1]]++
	}
	e.run += uint32(pos - start)
	e.search(pos, 1)
	return pos
}
