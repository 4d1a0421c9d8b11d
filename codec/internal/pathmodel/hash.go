package pathmodel

const (
	// HashFactor is that of Fibonacci hashing.
	HashFactor = 0x9E3779B97F4A7C15
	// LongestVerified is how far back a match model compares a candidate.
	LongestVerified = 32
)

// Hash makes each of the top bits depend on all of x.
func Hash(x uint64) uint64 {
	x *= HashFactor
	return (x ^ x>>29) * HashFactor
}

// Index maps a hash's top bits onto a table of n entries.
func Index(hash uint64, n int) uint64 { return hash >> 32 * uint64(n) >> 32 }

// MatchSlots returns the size of a match model's hash table for a text.
func MatchSlots(size int) int { return size/4 + 1 }

// A Tail sums up the last of some text.
type Tail struct {
	Recent         uint64 // the last eight bytes
	Word, LastWord uint64 // hashes of letters, whatever their case
}

// Plus returns the Tail after one more byte.
func (t Tail) Plus(b byte) Tail {
	t.Recent = t.Recent<<8 | uint64(b)
	if lower := b | 0x20; lower-'a' < 26 || b >= 0x80 {
		t.Word = (t.Word + uint64(lower)) * HashFactor
	} else if t.Word != 0 {
		t.LastWord, t.Word = t.Word, 0
	}
	return t
}
