// Package sample makes texts with known structure, for the demo and for tests.
// Each is the same on every run.
package sample

import (
	"bytes"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
)

// Random returns n letters drawn evenly from the first letters byte values.
func Random(seed uint64, n, letters int) []byte {
	rng := rand.NewPCG(seed, 0)
	text := make([]byte, n)
	for i := range text {
		text[i] = byte('a' + rng.Uint64()%uint64(letters))
	}
	return text
}

// Periodic returns n bytes of period repeated.
func Periodic(period []byte, n int) []byte {
	return bytes.Repeat(period, n/len(period)+1)[:n]
}

// Fibonacci returns the first n letters of the Fibonacci word.
func Fibonacci(n int) []byte {
	text, previous := []byte("ab"), 1
	for len(text) < n {
		text, previous = append(text, text[:previous]...), len(text)
	}
	return text[:n]
}

// ThueMorse returns the first n letters of the Thue-Morse word.
func ThueMorse(n int) []byte {
	text := make([]byte, n)
	for i := range text {
		text[i] = 'a' + byte(bits.OnesCount(uint(i))%2)
	}
	return text
}

// Words returns n bytes of made-up words whose frequencies fall off as in prose.
func Words(seed uint64, n int) []byte {
	rng := rand.NewPCG(seed, 1)
	var text []byte
	for len(text) < n {
		for word := rng.Uint64()%(2<<(rng.Uint64()%12)) + 1; word > 0; word /= 40 {
			text = append(text, "tnshrdlm"[word%8], "eaoiu"[word/8%5])
		}
		text = append(text, "       \n"[rng.Uint64()%8])
	}
	return text[:n]
}

// Witness returns the text of Theorem 1 for a prime k, on which greedy LZW
// writes about k^1.5 codes and flexible parsing about k.
func Witness(k int) ([]byte, error) {
	root := int(math.Sqrt(float64(min(max(k, 0), 256))))
	if k < 2 || k+root-1 > 255 {
		return nil, fmt.Errorf("k must be a prime from 2 to 241, so that the letters fit in bytes, not %d", k)
	}
	for divisor := 2; divisor <= root; divisor++ {
		if k%divisor == 0 {
			return nil, fmt.Errorf("k must be a prime, and %d is %d x %d", k, divisor, k/divisor)
		}
	}
	run := make([]byte, k)
	for i := range run {
		run[i] = byte(i + 1)
	}
	text := []byte{0}
	for n := 2; n <= k; n++ {
		text = append(text, run[:n]...)
	}
	for i := 1; i < root; i++ {
		text = append(text, byte(k+i), 0)
		text = append(append(text, bytes.Repeat(run, i)...), 1)
	}
	return text, nil
}

// Nth fills text with the index-th string of its length over alphabet, in
// dictionary order.
func Nth(text, alphabet []byte, index int) {
	for i := len(text) - 1; i >= 0; i-- {
		text[i], index = alphabet[index%len(alphabet)], index/len(alphabet)
	}
}

// Spliced returns n random letters, most of them in long copies of earlier ones.
// The copies overlap each other and themselves.
func Spliced(seed uint64, n, letters int) []byte {
	rng := rand.New(rand.NewPCG(seed, 5))
	var text []byte
	for len(text) < n {
		text = append(text, Random(rng.Uint64(), 1+rng.IntN(1<<rng.IntN(15)), letters)...)
		for from, left := rng.IntN(len(text)), rng.IntN(20_000); left > 0; from, left = from+1, left-1 {
			text = append(text, text[from])
		}
	}
	return text[:n]
}

// Mutated returns n random letters so many times. Each copy differs from the one
// before in about one letter of every so many.
func Mutated(seed uint64, n, copies, letters, every int) (text []byte) {
	rng, unit := rand.New(rand.NewPCG(seed, 6)), Random(seed, n, letters)
	for range copies {
		text = append(text, unit...)
		for range n / every {
			unit[rng.IntN(n)] = byte('a' + rng.IntN(letters))
		}
	}
	return text
}
