package jpeg

import (
	"math/bits"
	"sync"

	"flexz/codec/internal/pathmodel"
	"flexz/codec/internal/rangecoder"
	"flexz/internal/cpu"
)

// A question is the weights that belong to one decision alone. It learns more slowly as it is asked more.
type question struct {
	weights cpu.Vector
	asked   uint32
}

// A mixer codes decisions by logistic regression on its inputs. These are mostly logarithms
// of nearby magnitudes, so even a small picture teaches it enough.
type mixer struct {
	coder  *rangecoder.Coder
	inputs cpu.Vector
}

var (
	logs  [1 << 13]int16 // in 256ths of a bit
	rates [33]int32      // by the bit length of question.asked
)

var buildTables = sync.OnceFunc(func() {
	pathmodel.BuildSquash()
	for n := 1; n < len(logs); n++ {
		log := bits.Len(uint(n)) - 1
		x := uint64(n) << (30 - log)
		for range 8 { // each squaring yields a bit
			x = x * x >> 30
			log, x = 2*log+int(x>>31), x>>(x>>31)
		}
		logs[n] = int16(log)
	}
	for i := range rates {
		rates[i] = int32(80 + 250<<13/(1<<13+int64(1)<<i))
	}
})

func log(n int32) int16 { return logs[min(uint32(n), uint32(len(logs)-1))] }

// decide codes a flag by the sum of q's weights and two sets that other questions share.
func (m *mixer) decide(flag bool, q *question, shared, widelyShared *cpu.Vector) bool {
	odds := min(max(cpu.Dot(&m.inputs, &q.weights, shared, widelyShared)>>14, -pathmodel.MaxOdds), pathmodel.MaxOdds)
	chance := uint32(pathmodel.Squash[pathmodel.MaxOdds+odds])
	bit := m.coder.Code(toBit(flag), chance)
	q.asked++
	step := ((int32(bit<<16)-int32(chance))*rates[bits.Len32(q.asked)] + 1<<11) >> 12
	cpu.Train(&m.inputs, &q.weights, shared, widelyShared, int16(step))
	return bit == 1
}
