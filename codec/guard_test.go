package codec

import (
	"bytes"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
	"flexz/internal/testenv"
	"flexz/lzw"
)

func TestAGuardPageStopsAStrayRead(t *testing.T) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	for offset, atEnd := range map[int]bool{-1: false, 3: true} {
		text := testenv.Guarded(t, []byte("abc"), atEnd)
		require.Panics(t, func() { t.Log(*(*byte)(unsafe.Add(unsafe.Pointer(&text[0]), offset))) })
	}
}

// Assembly checks no bounds, and its loads are wide. Here a stray one is a crash.
func TestTheAssemblyStaysWithinTextAndPayload(t *testing.T) {
	t.Parallel()
	recipes := []Recipe{recipe(t, 1, LevelConfig(1, lzw.FPAP)), recipe(t, 7, LevelConfig(7, lzw.FPAP)), recipe(t, 1, lzw.Config{Bits: 12})}
	for level := 1; level <= 7; level++ {
		recipes = append(recipes, levelRecipe(t, level))
	}
	texts := [][]byte{sample.Spliced(1, 70_000, 4), sample.Log(1, 70_000)}
	for size := 1; size < 9000; size += 1 + size/testenv.Scale(2, 8) {
		texts = append(texts, make([]byte, size), sample.Periodic(sample.Words(1, 37), size), sample.Words(1, size))
	}
	rng := rand.New(rand.NewPCG(1, 2))
	var c Coder
	for _, r := range recipes {
		for _, text := range texts {
			for _, atEnd := range []bool{false, true} {
				m, payload := wholeBy(t, &c, testenv.Guarded(t, text, atEnd), r)
				decoded := testenv.Guarded(t, make([]byte, len(text)), atEnd)
				require.NoError(t, c.Decode(decoded, testenv.Guarded(t, payload, atEnd), m))
				require.True(t, bytes.Equal(text, decoded))

				damaged := slices.Clone(payload[:1+rng.IntN(len(payload))])
				damaged[rng.IntN(len(damaged))]++
				_ = c.Decode(decoded, testenv.Guarded(t, damaged, atEnd), m) // only a crash matters
			}
		}
	}
}
