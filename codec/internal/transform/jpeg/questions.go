package jpeg

import (
	"math/bits"

	"flexz/codec/internal/rangecoder"
	"flexz/internal/cpu"
)

// The sorts of coefficient: one within the block, one in its first row or column, and the first of all.
type sort uint8

const (
	inner sort = iota
	border
	dc
	sorts
)

// A magnitude's width is its bit length. The questions on it start at the likeliest width, and go up or down.
const (
	goingDown = iota
	starting
	goingUp
	startingAtOne // where it cannot be 0
	stages

	maxWidth = 15
	levels   = 24 // of an expected magnitude, in half octaves
	lastBits = 6
)

// weights are shared by all planes.
type weights struct {
	wider     [sorts][levels][maxWidth]question
	secondBit [sorts][levels][maxWidth + 1]rangecoder.Bit
	anySign   [sorts]cpu.Vector
}

// colourWeights are one plane's.
type colourWeights struct {
	widerByPlace [blockSize][stages]cpu.Vector
	widerBySort  [sorts][stages]cpu.Vector

	reaches        [blockSize]question
	reachesByDepth [lastBits]cpu.Vector
	reachesByLevel [levels][lastBits]cpu.Vector

	negative        [blockSize]question
	negativeByWidth [sorts][8]cpu.Vector
}

// magnitude codes that of coefficient k, whose width is at least leastWidth. expected is from expect.
func (c *blockModel) magnitude(v int32, leastWidth int, s sort, k int, expected int16) int32 {
	level := int(min(expected>>7, levels-1))
	wider, byPlace, bySort := &c.wider[s][level], &c.colour.widerByPlace[k], &c.colour.widerBySort[s]
	width, wanted, stage := max(level/2-4, leastWidth), bits.Len32(uint32(v)), starting
	if width == 1 && leastWidth == 1 {
		stage = startingAtOne
	}
	if c.decide(wanted > width, &wider[width], &byPlace[stage], &bySort[stage]) {
		for width++; width < maxWidth && c.decide(wanted > width, &wider[width], &byPlace[goingUp], &bySort[goingUp]); {
			width++
		}
	} else {
		for width > leastWidth && !c.decide(wanted >= width, &wider[width-1], &byPlace[goingDown], &bySort[goingDown]) {
			width--
		}
	}
	if width < 2 {
		return int32(width)
	}
	const lowBitChance = 30500 // smaller magnitudes are a little likelier
	coded := 2 + c.coder.Adaptive(&c.secondBit[s][level][width], uint32(v>>(width-2)&1))
	for bit := width - 3; bit >= 0; bit-- {
		coded = 2*coded + c.coder.Code(uint32(v>>bit&1), lowBitChance)
	}
	return int32(coded)
}

// sign codes that of coefficient k, whose magnitude is not 0, and returns 1 or -1.
func (c *blockModel) sign(negative bool, s sort, k int, magnitude int32) int32 {
	width := bits.Len32(uint32(magnitude))
	negative = c.decide(negative, &c.colour.negative[k], &c.colour.negativeByWidth[s][min(width, 7)], &c.anySign[s])
	sign := 1 - 2*int32(toBit(negative))
	c.here.signs[k] = int8(sign * int32(min(width, 4)))
	return sign
}
