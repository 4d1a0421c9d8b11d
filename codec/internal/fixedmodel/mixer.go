package fixedmodel

import (
	"sync"

	"flexz/codec/internal/pathmodel"
	"flexz/codec/internal/rangecoder"
	"flexz/internal/cpu"
)

const (
	maxCounters = len(cpu.Vector{}) / 2
	// A weight of 1 is 2^weightBits.
	weightBits   = 14
	learningRate = 70
)

var (
	stretched [4096]int16                    // log-odds, by the top 12 bits of a counter
	rates     [pathmodel.CountMask + 1]int32 // how far a counter moves, in 65536ths
	trust     [pathmodel.CountMask + 1]int32 // how much it has seen, in 256ths
)

var buildTables = sync.OnceFunc(func() {
	pathmodel.BuildSquash()
	odds := 0
	for i := range 2048 {
		for odds < 2047 && int(pathmodel.Squash[pathmodel.MaxOdds+odds]) < 1<<15+16*i {
			odds++
		}
		stretched[i], stretched[4095-i] = int16(odds), int16(-odds)
	}
	for n := range rates {
		rates[n] = int32(1 << 17 / (2*n + 3))
		trust[n] = int32(256 * n / (n + 4))
	}
})

// A mixer codes a bit by logistic mixing. It weighs several counters' log-odds
// by the sum of three weight sets, which the caller picks by context.
type mixer struct {
	coder    *rangecoder.Coder
	counters [maxCounters]*pathmodel.Counter
	inputs   cpu.Vector
	used     int
	limit    pathmodel.Counter // the count at which a counter stops slowing down
}

func (m *mixer) code(bit uint32, a, b, c *cpu.Vector) uint32 {
	counters := m.counters[:m.used]
	for i, c := range counters {
		odds := stretched[uint32(*c)>>20]
		m.inputs[2*i&15], m.inputs[(2*i+1)&15] = odds, int16(int32(odds)*trust[*c&pathmodel.CountMask]>>8)
	}
	odds := cpu.Dot(&m.inputs, a, b, c) >> weightBits
	chance := uint32(pathmodel.Squash[pathmodel.MaxOdds+min(max(odds, -pathmodel.MaxOdds), pathmodel.MaxOdds)])
	bit = m.coder.Code(bit, chance)

	cpu.Train(&m.inputs, a, b, c, int16((int32(bit<<16)-int32(chance))*learningRate>>12))
	target := int64(bit)*(1<<22-1) - 1<<21
	for _, c := range counters {
		n := *c & pathmodel.CountMask
		move := (target - int64(*c>>10)) * int64(rates[n]) >> 16
		*c += pathmodel.Counter(move)<<10 + min(m.limit-n, 1)
	}
	return bit
}
