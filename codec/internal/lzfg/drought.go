package lzfg

// A drought counts the single bytes of late, less the phrases that broke them up.
// In a long one only an eighth of the cuts are searched at and shelved. They are
// picked by content, so two copies of some noise pick the same ones.
type drought int

const longDrought = 256

func (d drought) after(phraseLength int) drought {
	return max(d-16*drought(min(phraseLength, longDrought)), 0)
}

// crossDrought counts a single byte. In a long drought it then cuts after each
// byte from pos on, up to one that is worth a search, and returns where that is.
func (e *Encoder) crossDrought(pos int, d *drought) int {
	if *d = min(*d+1, 2*longDrought); *d < longDrought {
		return pos
	}
	// The limit keeps a run of one key from being passed over whole.
	start, limit := pos, min(pos+64, len(e.text)-keyReach)
	for ; pos < limit && uint32(e.key(pos))*(spread>>32)>>29 != 0; pos++ {
		e.counts[e.text[pos-1]]++
	}
	e.run += uint32(pos - start)
	e.search(pos, 1)
	return pos
}
