package pathmodel

import (
	"sync"

	"flexz/codec/internal/rangecoder"
	"flexz/internal/cpu"
)

// A counter is the chance of a 1, less one half, in its top 22 bits, and how
// often it has been updated in the low 10. Zero is a counter that knows nothing.
type counter int32

const (
	maxCounters = len(cpu.Vector{}) / 2
	countMask   = 1<<10 - 1
	// Log-odds are in 256ths of a natural unit.
	maxOdds = 3071
	// A weight of 1 is 2^weightBits.
	weightBits   = 14
	learningRate = 70
)

var (
	tablesOnce sync.Once
	squashed   [2*maxOdds + 1]uint16 // chance in 65536ths, by log-odds
	stretched  [4096]int16           // log-odds, by the top 12 bits of a counter
	rates      [countMask + 1]int32  // how far a counter moves, in 65536ths
	trust      [countMask + 1]int32  // how much it has seen, in 256ths
)

func buildTables() {
	const decay = 4278222805 // 2^32 * e^(-1/256)
	power := uint64(1 << 32)
	for odds := 0; odds <= maxOdds; odds++ {
		chance := min(1<<48/(1<<32+power), 1<<16-1)
		squashed[maxOdds+odds], squashed[maxOdds-odds] = uint16(chance), uint16(1<<16-chance)
		power = power * decay >> 32
	}
	odds := 0
	for i := range 2048 {
		for odds < 2047 && int(squashed[maxOdds+odds]) < 1<<15+16*i {
			odds++
		}
		stretched[i], stretched[4095-i] = int16(odds), int16(-odds)
	}
	for n := range rates {
		rates[n] = int32(1 << 17 / (2*n + 3))
		trust[n] = int32(256 * n / (n + 4))
	}
}

// A mixer codes a bit from several counters' opinions. It weighs their log-odds
// by the sum of three weight sets, which the caller picks by context.
type mixer struct {
	coder    *rangecoder.Coder
	counters [maxCounters]*counter
	inputs   cpu.Vector
	used     int
	limit    counter // the count at which a counter stops slowing down
}

func (m *mixer) code(bit uint32, a, b, c *cpu.Vector) uint32 {
	counters := m.counters[:m.used]
	for i, c := range counters {
		odds := stretched[uint32(*c)>>20]
		m.inputs[2*i&15], m.inputs[(2*i+1)&15] = odds, int16(int32(odds)*trust[*c&countMask]>>8)
	}
	odds := cpu.Dot(&m.inputs, a, b, c) >> weightBits
	chance := uint32(squashed[maxOdds+min(max(odds, -maxOdds), maxOdds)])
	bit = m.coder.Code(bit, chance)

	cpu.Train(&m.inputs, a, b, c, int16((int32(bit<<16)-int32(chance))*learningRate>>12))
	target := int64(bit)*(1<<22-1) - 1<<21
	for _, c := range counters {
		n := *c & countMask
		move := (target - int64(*c>>10)) * int64(rates[n]) >> 16
		*c += counter(move)<<10 + min(m.limit-n, 1)
	}
	return bit
}
