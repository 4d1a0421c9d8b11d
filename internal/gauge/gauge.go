// Package gauge tells when a full dictionary has stopped fitting the text.
// Decoders repeat its verdicts, so the rule is part of the archive format.
package gauge

// A Gauge counts a dictionary's steps (phrases) since it was last emptied.
type Gauge struct {
	bits, window int64
	steps, left  int64 // all steps up to the last check; steps until the next
	mark         int64 // bytes covered at the last check
}

// New returns a gauge for an empty dictionary of at most 2^bits codes.
func New(bits int) Gauge {
	window := min(max(int64(1)<<bits/32, 64), 4096)
	return Gauge{bits: int64(bits), window: window, left: window}
}

// Step counts one phrase, after which covered bytes have passed since the
// dictionary was empty. It reports whether a full dictionary should be reset.
func (g *Gauge) Step(covered int) bool {
	g.left--
	return g.left == 0 && g.check(int64(covered))
}

// Left returns how many steps there are to the next that could ask for a reset.
func (g *Gauge) Left() int { return int(g.left) }

func (g *Gauge) check(covered int64) bool {
	recent := covered - g.mark
	g.mark, g.left = covered, g.window
	g.steps += g.window
	fallen := 16*recent*g.steps < 15*covered*g.window
	// A dictionary filled from noise has no ratio to fall from.
	useless := g.window*g.bits >= 7*recent
	return fallen || useless
}
