package fp

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"flexz/internal/cpu"
	"flexz/internal/edge"
	"flexz/internal/passes"
	"flexz/internal/sample"
	"flexz/internal/testenv"
	"flexz/lzw"
)

// onEachProcessor runs a check with each kind of vector that there is, and with none.
func onEachProcessor(check func()) {
	defer func(wide, portable bool) { cpu.Wide, cpu.Portable = wide, portable }(cpu.Wide, cpu.Portable)
	if cpu.Wide && !cpu.Portable {
		check()
	}
	if cpu.Wide = false; !cpu.Portable {
		check()
	}
	cpu.Portable = true
	check()
}

// requireThePairsCodes holds the passes, and the Builder as a decoder, to the trie pair.
func requireThePairsCodes(t *testing.T, text []byte, config lzw.Config) {
	t.Helper()
	for _, config.Kind = range []lzw.Kind{lzw.LZW, lzw.LZ78} {
		for _, parser := range []Parser{Flexible, Greedy} {
			var want []Phrase
			require.NoError(t, parser.Run(text, config, Observer{Work: new(Work), Phrase: func(p Phrase) { want = append(want, p) }}))
			onEachProcessor(func() {
				count := 0
				require.True(t, runInPasses(parser, text, config, func(p Phrase) {
					if count >= len(want) || p != want[count] {
						require.Equal(t, want[min(count, len(want)-1)], p, "%v %+v: code %d of %.40q", parser, config, count, text)
					}
					count++
				}))
				require.Len(t, want, count)
			})
			var b passes.Builder
			decoded := make([]byte, len(text))
			require.True(t, b.Start(decoded, config))
			for _, p := range want {
				if b.Len() != p.Start || b.Range() != p.Code.Range || b.Decode(p.Code.Value, p.Code.Literal) != nil {
					require.Fail(t, "a code does not decode", "%v %+v: %+v", parser, config, p)
				}
			}
			require.True(t, bytes.Equal(text, decoded))
		}
	}
}

var everyPolicy = []lzw.Config{
	{}, {Bits: 9}, {Bits: 9, Full: lzw.Freeze}, {Bits: 9, Full: lzw.Adaptive}, {Bits: 12}, {Bits: 12, Full: lzw.Adaptive}, {Bits: 16},
}

func TestPassesMatchThePairOnEveryShortText(t *testing.T) {
	for size := range testenv.Scale(8, 11) {
		for index := range 1 << size {
			text := make([]byte, size)
			sample.Nth(text, []byte("ab"), index)
			requireThePairsCodes(t, text, lzw.Config{})
		}
	}
}

func TestPassesMatchThePairOnTroublesomeTexts(t *testing.T) {
	for name, text := range testenv.Texts(testenv.Scale(6000, 70_000)) {
		t.Run(name, func(t *testing.T) {
			for _, config := range everyPolicy {
				requireThePairsCodes(t, text, config)
			}
		})
	}
}

// Ends of the text, of batches and of stretches fall at every place beside each other.
func TestPassesMatchThePairOnSeededTexts(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range testenv.Scale(50, 250) {
		text := sample.Spliced(rng.Uint64(), 1+rng.IntN(1<<rng.IntN(14)), 2<<rng.IntN(8))
		requireThePairsCodes(t, append(sample.Random(rng.Uint64(), rng.IntN(3000), 2<<rng.IntN(8)), text...), everyPolicy[rng.IntN(4)])
	}
	noise := sample.Random(1, 2200, 5)
	for size := 2040; size < 2070; size++ {
		requireThePairsCodes(t, noise[:size], lzw.Config{Bits: 9, Full: lzw.Freeze})
	}
	for size := 250; size < 270; size++ {
		requireThePairsCodes(t, sample.Random(1, size, 256), lzw.Config{Bits: 9})
	}
}

func TestPassesMatchThePairOnPhrasesLongerThanALane(t *testing.T) {
	run := make([]byte, 1<<20)
	requireThePairsCodes(t, slices.Concat(run, sample.Words(1, 5000), run[:100_000]), lzw.Config{})
	requireThePairsCodes(t, run[:200_000], lzw.Config{Bits: 9, Full: lzw.Freeze})
}

// With a factor of 1, anagrams share a slot, and a run of zeros fills one after the other.
func TestACrowdedTrieIsMadeAnew(t *testing.T) {
	defer func(was func() uint32) { edge.RandomFactor = was }(edge.RandomFactor)
	random, tables := edge.RandomFactor, 0
	edge.RandomFactor = func() uint32 {
		if tables++; tables%4 != 2 {
			return 1
		}
		return random()
	}
	text := sample.Random(1, 200_000, 256)
	require.True(t, new(passes.Parser).Run(text, lzw.Config{}, false, func([]passes.Cut) bool { return true }))
	require.Equal(t, 3, tables, "a crowded one, its heir, and an empty one at the end")
	requireThePairsCodes(t, text, lzw.Config{})

	// Here it is full before it is crowded, so searches run through every probe.
	edge.RandomFactor = func() uint32 { return 1 }
	requireThePairsCodes(t, append(make([]byte, 530_000), text[:20_000]...), lzw.Config{Bits: 10, Full: lzw.Freeze})
}

// The assembly checks no bounds, and loads four bytes of the text at a time.
func TestPassesStayWithinTheText(t *testing.T) {
	for size := 1020; size < 1100; size++ {
		for _, atEnd := range []bool{false, true} {
			requireThePairsCodes(t, testenv.Guarded(t, sample.Words(1, size), atEnd), lzw.Config{})
		}
	}
}

func TestOtherDictionariesAreLeftToThePair(t *testing.T) {
	for _, config := range []lzw.Config{{Kind: lzw.FPA}, {Bits: 9, Full: lzw.LRU}, {Start: "ab"}, {Bits: 30}} {
		require.False(t, runInPasses(Flexible, []byte("abab"), config, nil), "%+v", config)
	}
}

// The time a byte is to stay level as each kind of text grows.
func BenchmarkPasses(b *testing.B) {
	for _, size := range []int{1 << 20, 16 << 20} {
		texts := testenv.Texts(size)
		texts["witness"], _ = sample.Witness(241)
		texts["witness"] = sample.Periodic(texts["witness"], size)
		for _, name := range []string{"words", "run", "fibonacci", "witness", "random 256"} {
			for _, bits := range []int{16, 0} {
				b.Run(fmt.Sprintf("%s/%d bits/%d MiB", name, bits, size>>20), func(b *testing.B) {
					b.SetBytes(int64(size))
					for b.Loop() {
						require.NoError(b, Flexible.Run(texts[name], lzw.Config{Bits: bits, Full: lzw.Adaptive}, Observer{Phrase: func(Phrase) {}}))
					}
				})
			}
		}
	}
}
