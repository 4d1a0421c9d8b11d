// Package modular does arithmetic modulo 2^64, for hashes that must be undone.
package modular

// Inverse returns the inverse of an odd number. Its low bits are the inverse modulo
// any lower power of two.
func Inverse(odd uint64) uint64 {
	inverse := odd
	for range 5 { // Newton's iteration doubles the correct bits each time
		inverse *= 2 - odd*inverse
	}
	return inverse
}
