package pathmodel

import (
	"math/bits"
	"sync"
)

// A Counter is the chance of a 1, less one half, in its top 22 bits, and how
// often it has been updated in the low 10. Zero is a counter that knows nothing.
type Counter int32

const (
	// CountMask takes a Counter's count.
	CountMask = 1<<10 - 1
	// MaxOdds bounds log-odds, which are in 256ths of a natural unit.
	MaxOdds = 3071
	// Quanta is how many values Quantise has.
	Quanta = 16
)

// Squash is the logistic function: a chance in 65536ths, by MaxOdds plus log-odds.
var Squash [2*MaxOdds + 1]uint16

// BuildSquash fills Squash, which a program that runs no model need not wait for.
var BuildSquash = sync.OnceFunc(func() {
	const decay = 4278222805 // 2^32 * e^(-1/256)
	power := uint64(1 << 32)
	for odds := 0; odds <= MaxOdds; odds++ {
		chance := min(1<<48/(1<<32+power), 1<<16-1)
		Squash[MaxOdds+odds], Squash[MaxOdds-odds] = uint16(chance), uint16(1<<16-chance)
		power = power * decay >> 32
	}
})

var quantumOf = func() (table [256]uint8) {
	for n := range table {
		table[n] = uint8(n)
		if size := bits.Len(uint(n)); n >= 6 {
			table[n] = uint8(min(2*size-1+n>>(size-2)&1, Quanta-1))
		}
	}
	return table
}()

// Quantise makes a context of a count: exactly up to 6, then in half octaves.
func Quantise(n int) uint8 { return quantumOf[min(n, 255)] % Quanta }

// QuantiseSplit quantises the uses on the two sides of a split.
func QuantiseSplit(zeros, ones int) (uint8, uint8) {
	scale := max(bits.Len(uint(zeros+ones))-7, 0) & 15
	return Quantise((zeros + 1<<scale - 1) >> scale), Quantise((ones + 1<<scale - 1) >> scale)
}
