package chosen

import (
	"math/bits"
	"sync"

	"flexz/codec/internal/pathmodel"
	"flexz/codec/internal/rangecoder"
)

const (
	maxInputs  = 16
	weightSets = 4

	// A weight of 1 is 2^18, and is used without its lowest weightDrop bits.
	weightDrop = 6
	sumShift   = 18 - weightDrop
	// The weights learn at lateRate, plus an earlyRate that has halved after
	// earlySteps bits.
	lateRate, earlyRate = 6, 72
	earlySteps          = 1 << 15
	// A counter stops short of certainty, and stops slowing down at a count of slowest.
	surest  = 1<<21 - 1<<9
	slowest = 255
)

type vector [maxInputs]int32

// An sse is one context of the SSE stage (secondary symbol estimation). It corrects a
// chance by its log-odds, in steps of 256. It holds how far the bits so far were from
// the chance at each step, so zero is ready for use.
type sse [2*(pathmodel.MaxOdds+1)/256 + 1]uint16

// A mixer codes a bit by logistic mixing. It weighs some counters' log-odds by the
// sum of four sets of weights, and passes the result through the SSE stage.
type mixer struct {
	counters []pathmodel.Counter
	// indexes says which counters are read. From used on it is 0, the index of
	// one that never learns and so has no say.
	indexes [maxInputs]uint32
	used    int
	sets    [weightSets]*vector

	before, inputs vector // the counters as they were, and their log-odds
	steps, rate    int32
}

// logOf is about 256 times the base 2 logarithm of v, which is below 2^24. It is
// what a vector gets from the bits of v as a float, which holds v exactly.
func logOf(v int32) int32 {
	size := bits.Len32(uint32(v)) & 31
	return int32(size)<<8 + int32(uint32(v)<<(32-size)>>23)
}

// stretch is a counter's log-odds, in 256ths of a bit.
func stretch(c int32) int32 { return logOf(1<<21+c>>10) - logOf(1<<21-c>>10) }

// odds returns the mixer's prediction, as an index of pathmodel.Squash.
func (m *mixer) odds() int32 {
	return pathmodel.MaxOdds + min(max(m.dot()>>sumShift, -pathmodel.MaxOdds), pathmodel.MaxOdds)
}

func (m *mixer) code(coder *rangecoder.Coder, bit uint32, stage *sse) uint32 {
	odds := m.odds()
	chance := uint32(pathmodel.Squash[odds])

	at, part := uint32(odds+1)>>8, uint32(odds+1)&255
	below, above := uint32(stage[at]+identitySSE[at]), uint32(stage[at+1]+identitySSE[at+1])
	bit = coder.Code(bit, max((3*chance+(below*(256-part)+above*part)>>8)/4, 1))
	if part >= 128 {
		at, below = at+1, above
	}
	stage[at] += uint16((int32(bit*65535) - int32(below)) >> 6)
	m.learn(bit, chance)
	return bit
}

// learn takes in a bit to which the mixer gave a chance.
func (m *mixer) learn(bit, chance uint32) {
	if m.steps%1024 == 0 {
		m.rate = lateRate + earlyRate*earlySteps/(earlySteps+m.steps)
	}
	m.steps++
	// Rounding down would push the weights on for ever in a long repeat, until their sum wrapped.
	m.update(((int32(bit<<16)-int32(chance))*m.rate+128)>>8, int32(bit)*2*surest-surest)
}

var identitySSE sse

var buildTables = sync.OnceFunc(func() {
	pathmodel.BuildSquash()
	buildHistories()
	for i := range identitySSE {
		identitySSE[i] = pathmodel.Squash[min(max(256*i-1, 0), 2*pathmodel.MaxOdds)]
	}
})

// dotGo reads the counters, and returns the weighted sum of their log-odds.
func (m *mixer) dotGo() (sum int32) {
	a, b, c, d := m.sets[0], m.sets[1], m.sets[2], m.sets[3]
	for i, index := range m.indexes[:m.used] {
		counter := int32(m.counters[index])
		m.before[i], m.inputs[i] = counter, stretch(counter)
		sum += (a[i] + b[i] + c[i] + d[i]) >> weightDrop * m.inputs[i]
	}
	return sum
}

// updateGo moves the weights by step, and the counters that were read towards target.
func (m *mixer) updateGo(step, target int32) {
	a, b, c, d := m.sets[0], m.sets[1], m.sets[2], m.sets[3]
	for i, index := range m.indexes[:m.used] {
		change := (m.inputs[i]*step + 1<<11) >> 12
		a[i], b[i], c[i], d[i] = a[i]+change, b[i]+change, c[i]+change, d[i]+change
		was, n := m.before[i], m.before[i]&pathmodel.CountMask
		m.counters[index] = pathmodel.Counter(was + (target-was>>10)>>(bits.Len32(uint32(n+1))&15)<<10 + min(slowest-n, 1))
	}
}
