package jpeg

import "flexz/codec/internal/rangecoder"

// The limits of a run of blocks that end early, and of the bits that wait for its end.
const (
	maxRun         = 1<<15 - 1
	maxCorrections = 1 << 14
	// libjpeg ends a run once more bits than this are waiting.
	usualCorrections = 937
)

// habits codes the choices that the coefficients leave to a scan's writer.
// Without a coder it only passes them through.
type habits struct {
	coder   *rangecoder.Coder
	padding rangecoder.Bit
	breaks  [2]rangecoder.Bit
}

// pad codes the n bits before a restart marker.
func (h *habits) pad(bits, n int) (coded int) {
	for n--; n >= 0 && h.coder != nil; n-- {
		coded = coded<<1 | int(h.coder.Adaptive(&h.padding, uint32(bits>>n&1)))
	}
	return coded
}

// breaksRun codes whether a block that could join the run before it starts another.
func (h *habits) breaksRun(breaks bool, corrections int) bool {
	return h.coder.Adaptive(&h.breaks[toBit(corrections > usualCorrections)], toBit(breaks)) == 1
}

func toBit(flag bool) uint32 {
	if flag {
		return 1
	}
	return 0
}
