// Package cost estimates code lengths in integers, so that an encoder's choices
// are the same on every processor.
package cost

import "math/bits"

// Bit is the cost of one bit.
const Bit = 64

const mantissaBits = 7

// fractions holds the logarithms of 1 up to 2, found by repeated squaring.
var fractions = func() (logs [1 << mantissaBits]uint8) {
	for i := range logs {
		x, log := uint64(1<<mantissaBits+i)<<(30-mantissaBits), 0
		for range bits.Len(Bit) {
			x = x * x >> 30
			log, x = 2*log+int(x>>31), x>>(x>>31)
		}
		logs[i] = uint8((log + 1) / 2)
	}
	return logs
}()

// Log returns the base 2 logarithm of n, which is not 0, in units of 1/Bit.
func Log(n uint32) uint32 {
	zeros := bits.LeadingZeros32(n) & 31
	return uint32(31-zeros)*Bit + uint32(fractions[n<<zeros>>(31-mantissaBits)%(1<<mantissaBits)])
}

// Entropy returns the cost of coding symbols with these counts by their shares.
func Entropy(counts []uint32) int {
	total, sum := uint32(0), 0
	for _, n := range counts {
		total += n
		sum += int(n) * int(Log(n|1>>n))
	}
	return int(total)*int(Log(max(total, 1))) - sum
}

// A Sample counts the values of some bytes that are spread evenly over a text.
type Sample struct {
	Counts [256]uint32
	// Letters is how many values occur more than once among the Size bytes.
	Size, Letters int
}

// SampleOf takes about so many bytes.
func SampleOf(text []byte, size int) (s Sample) {
	for at, step := 0, len(text)/size|1; at < len(text); at += step {
		s.Size++
		s.Counts[text[at]]++
		if s.Counts[text[at]] == 2 {
			s.Letters++
		}
	}
	return s
}

// IsUniform reports whether a byte, and a byte's low half with the high half of
// the next, each repeat within 1/tolerance of how often chance would have it.
func IsUniform(text []byte, tolerance uint64) bool {
	var bytes, straddling [256]uint32
	for i, b := range text[1:] {
		bytes[b]++
		straddling[text[i]<<4|b>>4]++
	}
	var a, b uint64
	for i := range bytes {
		a += uint64(bytes[i]) * uint64(bytes[i])
		b += uint64(straddling[i]) * uint64(straddling[i])
	}
	chance := uint64(len(text)) * uint64(len(text)) / 256
	return max(a, b) < chance+chance/tolerance
}
