package longmatch

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
	"flexz/internal/testenv"
)

// covered checks what a Match promises, and returns the bytes in matches.
func covered(t *testing.T, text []byte) (size int) {
	matches, end, distance := new(Finder).Find(text), 0, 0
	for _, m := range matches {
		require.True(t, end < m.Start && 0 < m.Source && m.Source < m.Start, "%+v after %d", m, end)
		require.True(t, bytes.Equal(text[m.Start:m.End], text[m.Source:][:m.End-m.Start]))
		if m.Resumes {
			require.Equal(t, distance, m.Start-m.Source)
		} else {
			require.Equal(t, text[m.Start-1], text[m.Source-1])
			require.False(t, slices.ContainsFunc(matches, func(other Match) bool { return other.Start <= m.Source && m.Source < other.End }))
		}
		size, end, distance = size+m.End-m.Start, m.End, m.Start-m.Source
	}
	return size
}

func TestCopiesAreFoundWhateverTheLettersAndThePeriod(t *testing.T) {
	for _, letters := range []int{2, 4, 256} {
		for _, period := range []int{1, 63, 64, 300, 4032, 50_000, 200_001} {
			text := sample.Periodic(sample.Random(uint64(period), period, letters), 600_000)
			assert.Greater(t, covered(t, text), len(text)-max(period, 20_000)-10, "%d letters, period %d", letters, period)
		}
		assert.Zero(t, covered(t, sample.Random(1, 600_000, letters)))
	}
}

func TestChangedCopiesOfFewLettersAreFollowed(t *testing.T) {
	for _, every := range []int{400, 3000} {
		assert.Greater(t, covered(t, sample.Mutated(1, 200_000, 3, 4, every)), 390_000)
	}
}

func TestMatchesKeepTheirPromise(t *testing.T) {
	for _, text := range testenv.Texts(100_000) {
		covered(t, text)
	}
	rng := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		assert.Positive(t, covered(t, sample.Spliced(rng.Uint64(), 300_000, 2+rng.IntN(9))))
	}
}
