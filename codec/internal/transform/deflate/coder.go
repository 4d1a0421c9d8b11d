package deflate

import (
	"math/bits"

	"flexz/codec/internal/rangecoder"
)

// A coder writes or reads side information. Each method takes the encoder's value, which a
// decoder ignores, and returns the value coded, so the model is written only once.
type coder struct {
	rangecoder.Coder
	// damaged is set by a value that no encoder writes. A harmless one is used instead.
	damaged bool
}

// A counter is how often a flag was clear and set. Counting learns faster than a
// moving average, and side information is mostly short.
type counter struct{ clear, set uint16 }

func toInt(flag bool) int {
	if flag {
		return 1
	}
	return 0
}

func (c *coder) flag(n *counter, value bool) bool {
	// The Krichevsky-Trofimov estimate. Halving the counts bounds them, and lets them adapt.
	total := uint32(n.clear) + uint32(n.set) + 1
	value = c.chance((2*uint32(n.set)+1)<<15/total, value)
	if value {
		n.set++
	} else {
		n.clear++
	}
	if total == 1<<15-1 || min(n.clear, n.set) > 127 {
		n.clear, n.set = n.clear/2, n.set/2
	}
	return value
}

// flagIf codes a flag only if it can be set.
func (c *coder) flagIf(possible bool, n *counter, value bool) bool {
	return possible && c.flag(n, value)
}

// chance codes a flag that is set this many times in 65,536.
func (c *coder) chance(set uint32, value bool) bool { return c.Code(uint32(toInt(value)), set) == 1 }

// rare codes a flag that is set one time in 32.
func (c *coder) rare(value bool) bool { return c.chance(1<<11, value) }

// plain codes the low n bits of value, highest first.
func (c *coder) plain(n, value int) int {
	result := 0
	for n--; n >= 0; n-- {
		result = result<<1 | int(c.Code(uint32(value>>n&1), 1<<15))
	}
	return result
}

// unary codes a value from 0 to len(steps).
func (c *coder) unary(steps []counter, value int) int {
	for i := range steps {
		more := c.flag(&steps[i], value > i)
		if !more {
			return i
		}
	}
	return len(steps)
}

// A number has the counters of an Elias gamma code: for the count of bits after the
// leading one, and for the first of them.
type number struct{ width, first [8]counter }

// number codes a value from 0 to most, which is at most 2^30.
func (c *coder) number(n *number, value, most int) int {
	value++
	width, wanted := 0, bits.Len(uint(value))-1
	for widest := bits.Len(uint(most+1)) - 1; width < widest; width++ {
		more := c.flag(&n.width[min(width, len(n.width)-1)], wanted > width)
		if !more {
			break
		}
	}
	if width == 0 {
		return 0
	}
	first := c.flag(&n.first[min(width, len(n.first))-1], value>>(width-1)&1 == 1)
	rest := c.plain(width-1, value)
	return c.within((2+toInt(first))<<(width-1)+rest-1, 0, most)
}

// within returns value if it is in the range, and otherwise marks the side information as damaged.
func (c *coder) within(value, least, most int) int {
	if value < least || value > most {
		c.damaged = true
		return least
	}
	return value
}
