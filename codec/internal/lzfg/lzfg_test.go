package lzfg

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/codec/internal/codes"
	"flexz/codec/internal/longmatch"
	"flexz/internal/cpu"
	"flexz/internal/sample"
	"flexz/internal/testenv"
)

// onEachProcessor runs a check with the assembly, if there is any, and with its twins.
func onEachProcessor(t testing.TB, check func()) {
	t.Helper()
	defer func(was bool) { cpu.Portable = was }(cpu.Portable)
	check()
	cpu.Portable = true
	check()
}

type setting struct {
	coding Coding
	effort Effort
}

var (
	narrow   = []TableShape{{5, 1, 12}}
	wide     = []TableShape{{2, 4, 10}, {4, 8, 12}, {7, 16, 14}}
	settings = []setting{
		{Huffman, Effort{narrow, Flexible, 1}}, {Adaptive, Effort{narrow, Greedy, 1}},
		{Huffman, Effort{wide, Greedy, 0}}, {Adaptive, Effort{wide, Flexible, 6}}, {Adaptive, Effort{wide, Optimal, 0}},
	}
)

// encode leaves every repeat to the parser.
func encode(e *Encoder, text []byte, coding Coding, listBits int, effort Effort) []byte {
	payload, _ := e.Encode(nil, text, Options{Coding: coding, Effort: effort, ListBits: listBits, Limit: math.MaxInt}, nil)
	return payload
}

func decode(d *Decoder, text, payload []byte, coding Coding, listBits int) error {
	_, err := d.Decode(text, payload, coding, listBits)
	return err
}

// varied has every kind of code, over several chunks of both coders.
func varied() []byte {
	noise := sample.Random(1, 40_000, 256)
	return slices.Concat(sample.Words(1, 90_000), noise, make([]byte, 70_000), sample.Log(1, 60_000), noise[:700], sample.X86(1, 20_000), noise)
}

func TestRoundTripWithTheSameBytesOnEachProcessor(t *testing.T) {
	texts := testenv.Texts(5000)
	texts["varied"] = varied()
	for size := 1; size < 80; size += 1 + size/20 {
		texts[string(rune(size))] = sample.Periodic([]byte("abcab"), size)
	}
	var e Encoder
	var d Decoder
	for name, text := range texts {
		for _, s := range settings {
			for _, listBits := range []int{pageBits, 0} {
				want := encode(new(Encoder), text, s.coding, listBits, s.effort)
				onEachProcessor(t, func() {
					require.True(t, bytes.Equal(want, encode(&e, text, s.coding, listBits, s.effort)), "%q %v", name, s)
					decoded := sample.Random(1, len(text), 256) // as in a reused buffer
					require.NoError(t, decode(&d, decoded, want, s.coding, listBits), "%q %v", name, s)
					require.True(t, bytes.Equal(text, decoded), "%q %v", name, s)
				})
			}
		}
	}
}

func TestLongMatchesAreCodedWhereTheListsMayReachThem(t *testing.T) {
	for seed := range testenv.Scale[uint64](2, 12) {
		text := append(sample.Spliced(seed, 140_000, 2<<(seed%8)), sample.Mutated(seed, 20_000, 4, 4, 100<<(seed%4))...)
		for _, s := range append(settings, setting{Huffman, Effort{Cuts: LiteralsOnly}}) {
			for _, most := range []int{pageBits, 12, 22} {
				options := Options{s.coding, s.effort, pageBits, most, new(longmatch.Finder).Find(text), math.MaxInt}
				want, listBits := new(Encoder).Encode(nil, text, options, nil)
				require.True(t, pageBits <= listBits && listBits <= most)
				onEachProcessor(t, func() {
					var done atomic.Int64
					got, _ := new(Encoder).Encode(nil, text, options, &codes.Progress{Done: &done})
					require.True(t, bytes.Equal(want, got))
					require.EqualValues(t, len(text)-1, done.Load())
					decoded := make([]byte, len(text))
					require.NoError(t, decode(new(Decoder), decoded, got, s.coding, listBits))
					require.True(t, bytes.Equal(text, decoded))
				})
			}
		}
	}
}

func TestASearchMeasuresABoundedLength(t *testing.T) {
	onEachProcessor(t, func() {
		for ranks, want := range map[uint32]uint32{0: 0, 1: maxMeasured - 1} {
			x := matchFinder{text: make([]byte, 1<<20), tables: make([]hashTable, 1), ranks: ranks}
			x.tables[0].reset(wide[0], len(x.text))
			x.add(1, 1)
			x.search(2, 1)
			assert.Equal(t, []uint32{want}, x.lengths[:x.ends[0]])
		}
	})
}

func TestASequenceThatWritesNothingIsRefused(t *testing.T) {
	payload := func(sequences ...sequence) []byte {
		var w huffmanWriter
		w.start([]byte("a"), []byte("ab"))
		w.write(sequences)
		return w.finish()
	}
	onEachProcessor(t, func() {
		require.NoError(t, decode(new(Decoder), make([]byte, 2), payload(sequence{literals: 1}), Huffman, 0))
		for _, sequences := range [][]sequence{{{}, {literals: 1}}, {{literals: 1}, {}}} {
			require.ErrorIs(t, decode(new(Decoder), make([]byte, 2), payload(sequences...), Huffman, 0), errEmptySequence)
		}
	})
}

func TestTheLongestTextRoundTrips(t *testing.T) {
	text, decoded := make([]byte, MaxText), make([]byte, MaxText)
	copy(text[MaxText-5000:], sample.Words(1, 5000))
	for _, s := range settings {
		payload := encode(new(Encoder), text, s.coding, 0, s.effort)
		assert.Less(t, len(payload), 5000)
		require.NoError(t, decode(new(Decoder), decoded, payload, s.coding, 0))
		require.True(t, bytes.Equal(text, decoded))
	}
}

func TestLookingAheadPays(t *testing.T) {
	text := testenv.Corpus(t, "calgary/book2")
	size := func(tables []TableShape, cuts Cuts) int {
		return len(encode(new(Encoder), text, Adaptive, 0, Effort{tables, cuts, 2}))
	}
	assert.Less(t, size(narrow, Flexible), size(narrow, Greedy))
	assert.Less(t, size(wide, Flexible), size(wide, Greedy))
	assert.Less(t, size(wide, Optimal), size(wide, Flexible))
}

func TestNoiseCostsLittleAndItsRepeatNothing(t *testing.T) {
	text := sample.Periodic(sample.Random(1, 200_000, 256), 600_000)
	for _, s := range settings {
		s.effort.Tables = []TableShape{{5, s.effort.Tables[0].Width, 16}}
		assert.Less(t, len(encode(new(Encoder), text, s.coding, 0, s.effort)), 204_000, s)
	}
}

// requireTwinsAgree decodes a payload that may be anything. The text has a guard
// after it, which the assembly's wide stores must not touch.
func requireTwinsAgree(t *testing.T, payload []byte, size int, coding Coding) (failed bool) {
	var texts [][]byte
	var errs []error
	onEachProcessor(t, func() {
		guarded := bytes.Repeat([]byte{byte(len(texts) + 1)}, size+64)
		errs = append(errs, decode(new(Decoder), guarded[:size], payload, coding, pageBits))
		require.Equal(t, bytes.Repeat([]byte{byte(len(texts) + 1)}, 64), guarded[size:])
		texts = append(texts, guarded[:size])
	})
	require.Equal(t, errs[0], errs[1])
	require.True(t, errs[0] != nil || bytes.Equal(texts[0], texts[1]))
	return errs[0] != nil
}

func TestDamageIsMetAlikeOnEachProcessor(t *testing.T) {
	text, rng := slices.Concat(sample.Log(1, 3000), make([]byte, 900), sample.Words(1, 2000)), rand.New(rand.NewPCG(1, 1))
	for _, s := range settings[2:4] {
		payload, failures := encode(new(Encoder), text, s.coding, pageBits, s.effort), 0
		for range 160 {
			damaged := slices.Clone(payload)
			if damaged[rng.IntN(len(damaged))] ^= 1 << rng.IntN(8); requireTwinsAgree(t, damaged, len(text), s.coding) {
				failures++
			}
		}
		assert.Greater(t, failures, 40)
		for size := 0; size < len(payload); size += 37 {
			require.True(t, requireTwinsAgree(t, payload[:size], len(text), s.coding), "cut at %d", size)
		}
	}
}

func fuzzDecoder(f *testing.F, coding Coding) {
	for _, text := range [][]byte{sample.Words(1, 2000), sample.Log(1, 20_000), make([]byte, 3000), sample.Random(1, 600, 256)} {
		f.Add(encode(new(Encoder), text, coding, pageBits, Effort{wide, Flexible, 2}), uint16(len(text)-1))
	}
	f.Fuzz(func(t *testing.T, payload []byte, size uint16) { requireTwinsAgree(t, payload, 1+int(size), coding) })
}

func FuzzHuffman(f *testing.F)  { fuzzDecoder(f, Huffman) }
func FuzzAdaptive(f *testing.F) { fuzzDecoder(f, Adaptive) }

func TestFewEvenLettersNeedLongerPhrases(t *testing.T) {
	sparse := make([]byte, 50_000)
	copy(sparse, sample.Random(1, 5000, 4))
	assert.Equal(t, 24, shortestRanked(sample.Random(1, 50_000, 2)))
	assert.Equal(t, 12, shortestRanked(sample.Random(1, 50_000, 4)))
	assert.Equal(t, shortest, shortestRanked(sample.Random(1, 50_000, 16)))
	assert.Equal(t, shortest, shortestRanked(sparse))
}
