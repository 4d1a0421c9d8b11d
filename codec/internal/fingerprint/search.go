package fingerprint

import "flexz/lzw"

// The fingerprint of s is the sum of (s[i]+1) * base^(len(s)-i) modulo 2^64,
// so a byte can join either end, or leave the back, in constant time.
const defaultBase = 0x9E3779B97F4A7C15

// match is text[start:end] and its fingerprint.
type match struct {
	start, end int
	sum        uint64
}

func (p *Parser) lengthen(m match) match {
	return match{m.start, m.end + 1, (m.sum + uint64(p.text[m.end]) + 1) * p.base}
}

func (p *Parser) shorten(m match) match {
	return match{m.start, m.end - 1, m.sum*p.inverse - uint64(p.text[m.end-1]) - 1}
}

// farthest returns, of the longest phrases that start from first to last, the
// one that ends last, and of those the one that starts last; and its code.
func (p *Parser) farthest(first, last int) (match, int) {
	best := p.guess(first, last)
	if code := p.code(p.text, best); code >= 0 {
		return best, code
	}
	return p.checked(first, last, last, false)
}

// guessGo is farthest as the filter sees it.
func (p *Parser) guessGo(first, last int) match {
	text, bloom, base := p.text, p.bloom, p.base
	best := match{end: last}
	// probe is the fingerprint of text[start:best.end+1], and weight is what
	// the byte before it will be multiplied by.
	probe, weight := (uint64(text[last])+1)*base, base*base
	for start := last; ; {
		for best.start = start; ; {
			best.sum = probe
			best.end++
			if best.end == len(text) {
				return best
			}
			probe, weight = (probe+uint64(text[best.end])+1)*base, weight*base
			if !bloom.mayContain(probe) {
				break
			}
		}
		// The best so far usually wins, so its slot loads during the scan.
		p.warmed = p.slots[index(best.sum, len(p.slots))]
		for {
			start--
			if start < first {
				return best
			}
			probe, weight = probe+(uint64(text[start])+1)*weight, weight*base
			if bloom.mayContain(probe) {
				break
			}
		}
	}
}

// checked is farthest with every yes checked. It looks only at phrases that end
// after floor, which is at least last, and if breaksOnly is set only at those
// that follow a break. The code is -1 if there is none.
func (p *Parser) checked(first, last, floor int, breaksOnly bool) (best match, code int) {
	text := p.text
	best.end, code = floor, -1
	probe, weight := uint64(0), p.base
	for start := floor; start >= first && best.end < len(text); start-- {
		probe, weight = probe+(uint64(text[start])+1)*weight, weight*p.base
		if start > last || breaksOnly && !isBreak(text[start-1]) || start < best.end && !p.bloom.mayContain(probe) {
			continue
		}
		// Run ahead on the filter and then back up, so that a long phrase has
		// its bytes compared once.
		m := match{start, best.end + 1, probe}
		for m.end < min(len(text), start+lzw.MaxPhrase) && p.bloom.mayContain(p.lengthen(m).sum) {
			m = p.lengthen(m)
		}
		for ; m.end > best.end; m = p.shorten(m) {
			found := p.code(text, m)
			if found < 0 {
				continue
			}
			for range m.end - best.end {
				weight *= p.base
			}
			best, code = m, found
			if m.end < len(text) {
				probe = p.lengthen(m).sum
			}
		}
	}
	return best, code
}
