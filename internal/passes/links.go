package passes

// links has a word for each node, so that one load gives all that the scan and the cuts
// need of it. The low bits are its link: the longest proper suffix that is a phrase. The
// top bits are its length, up to longLength. Below those, each of its children sets a bit
// by its label, so most bytes that extend no phrase need no probe.
type links []uint32

const (
	lengthShift = 26
	longLength  = 1<<(32-lengthShift) - 1 // stands for any length from there on
	lengthMask  = longLength << lengthShift
	// firstChild is the bit of the label 0, and those of the others lie below it.
	firstChild = 1 << (lengthShift - 1)
)

func lengthTag(length int) uint32 { return uint32(min(length, longLength)) << lengthShift }

// nodeMask selects the link in a word.
func (l links) nodeMask() uint32 { return uint32(len(l) - 1) }

// labelMask selects the bits of a label that choose its bit in a word. Larger tables
// leave room for fewer.
func (l links) labelMask() uint32 {
	switch {
	case len(l) <= 1<<(lengthShift-8):
		return 7
	case len(l) <= 1<<(lengthShift-4):
		return 3
	}
	return 1
}

// A window is a node, with its length in the top bits as in links.
type window uint32

func (w window) node() Node { return Node(w % (1 << lengthShift)) }

func (l links) window(n Node) window { return window(uint32(n) | l[n]&lengthMask) }

// length returns the length of w's phrase.
func (p *Parser) length(w window) int {
	if w < lengthMask {
		return int(w >> lengthShift)
	}
	return int(p.depths[p.entries[w.node()]])
}
