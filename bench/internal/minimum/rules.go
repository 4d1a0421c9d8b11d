package minimum

import "slices"

const maxPhrase = 4095

// build runs the dictionary parser from start to its next reset.
func build(text string, raw []byte, start int, spec Spec) *table {
	t := newTable(text, start, spec)
	switch spec.Dict {
	case "lzw", "lz78":
		t.greedy()
	case "fpa":
		t.fpa()
	case "fpap":
		t.fpap()
	case "lzap":
		t.lzap()
	case "lzy":
		t.lzy()
	case "lzmw":
		t.lzmw()
	case "static", "semistatic":
		for _, word := range spec.Words {
			for n := range len(word) {
				t.offer(word[:n+1], 0, 0)
			}
		}
	default:
		t.custom(raw)
	}
	return t
}

// miss returns the position of the first byte at which the text from a stops
// being a usable phrase, or the end of the text.
func (t *table) miss(a int) int {
	j := a
	for j < len(t.text) && t.usable(a, j+1) {
		j++
	}
	return j
}

// matchPlusOne adds the longest match at a plus one byte. A phrase added while
// reading text[j] must take in a later byte to be used, so it may start after a.
func (t *table) matchPlusOne(a int) (j int) {
	if j = t.miss(a); j < t.end {
		t.offerLonger(t.text[a:j+1], j, a+1)
		t.step(j)
	}
	return j
}

func (t *table) greedy() {
	for a := t.start; a < t.end; {
		a = t.matchPlusOne(a) + t.literal
	}
}

// cuts returns the output cuts after the start of the stretch.
func (t *table) cuts() []int {
	i, _ := slices.BinarySearch(t.spec.Cuts, t.start+1)
	return t.spec.Cuts[i:]
}

func (t *table) fpa() {
	t.matchPlusOne(t.start)
	for _, a := range t.cuts() {
		if a >= t.end {
			return
		}
		t.matchPlusOne(a)
	}
}

func (t *table) fpap() {
	p, s := t.start, t.start
	for _, cut := range t.cuts() {
		if cut >= t.end {
			return
		}
		for j := s; p < s && j < cut && j-p < maxPhrase && (s-p > 2*t.spec.Growth || j-s < t.spec.Growth); j++ {
			if !t.offerLonger(t.text[p:j+1], cut-1, j+1) {
				break
			}
		}
		t.step(cut - 1)
		p, s = s, cut
	}
}

func (t *table) lzap() {
	p, s, growing := t.start, t.start, false
	for j := t.start; j < t.end; j++ {
		if !t.usable(s, j+1) {
			t.step(j)
			p, s, growing = s, j, true
		}
		growing = growing && j-p < maxPhrase && t.offerLonger(t.text[p:j+1], j, j+1)
	}
}

func (t *table) lzy() {
	a := t.start
	for j := t.start; j < t.end; j++ {
		longest := a
		for !t.holds(t.text[a : j+1]) {
			a++
		}
		for x := a - 1; x >= longest && j-x < maxPhrase; x-- {
			if !t.offerLonger(t.text[x:j+1], j, j+1) {
				break
			}
		}
		if longest < a {
			t.step(j)
		}
	}
}

// lzmw knows that a match is over only when the text leaves every phrase that
// is usable at its start, which is what dates an addition.
func (t *table) lzmw() {
	begun := prefixIndex{table: t, ever: map[string]bool{}, phrases: map[string][]string{}}
	reading := t.start
	for p, s := t.start, t.start; s < len(t.text); {
		end, j := s+1, s+1
		for ; j < len(t.text) && begun.has(t.text[s:j+1], s); j++ {
			if t.usable(s, j+1) {
				end = j + 1
			}
		}
		if reading = max(reading, min(j, len(t.text)-1)); reading >= t.end {
			return
		}
		if p < s && end-p <= maxPhrase {
			held := t.offer(t.text[p:end], reading, end)
			if held {
				begun.add(t.text[p:end])
			}
		}
		t.step(reading)
		p, s = s, end
	}
}

func (t *table) custom(raw []byte) {
	rule := t.spec.NewRule()
	for j := t.start; j < t.end; j++ {
		rule(raw[t.start:j+1:j+1], func(a, b int) {
			if a < b {
				t.offer(t.text[t.start+a:t.start+b], j, j+1)
				t.step(j)
			}
		})
	}
}
