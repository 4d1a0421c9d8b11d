//go:build !purego && !noasm

package fingerprint

import "flexz/internal/cpu"

// guess has an assembly form because Go cannot prefetch without a call, and a
// plain load in its place holds up the loop.
func (p *Parser) guess(first, last int) (m match) {
	if cpu.Portable {
		return p.guessGo(first, last)
	}
	_, _ = p.text[first], p.text[last] // the assembly checks no bounds
	m.start, m.end, m.sum = guessAssembly(p, first, last)
	return m
}

//go:noescape
func guessAssembly(p *Parser, first, last int) (start, end int, sum uint64)
