package words

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
	"flexz/internal/testenv"
)

var styles = []Style{Quick, Thorough, Modelled}

// eagerPolicies take any text that gets shorter.
var eagerPolicies = []policy{
	{layout: dense, leastWordUses: 2, leastOtherUses: 2, mostOnes: 256},
	{layout: dense, leastWordUses: 5, leastOtherUses: 16, mostOnes: 3},
	{layout: spaced, leastWordUses: 2, leastOtherUses: MaxText},
}

func requireDecodes(t testing.TB, d *Decoder, text, coded []byte) {
	t.Helper()
	require.Less(t, len(coded), len(text))
	got := make([]byte, len(text))
	n, err := d.Decode(got, coded)
	require.NoError(t, err)
	require.Equal(t, len(text), n)
	require.True(t, bytes.Equal(text, got), "the text differs")
}

// roundTrip returns how many of the eager policies took text.
func roundTrip(t testing.TB, e *Encoder, d *Decoder, text []byte) (taken int) {
	t.Helper()
	for _, p := range eagerPolicies {
		if coded, ok := e.encode(text, p); ok {
			requireDecodes(t, d, text, coded)
			taken++
		}
	}
	return taken
}

func TestProseInEveryAlphabetIsTakenAndComesBack(t *testing.T) {
	var e Encoder
	var d Decoder
	for name, a := range alphabets {
		for _, style := range styles {
			text := prose(a, 300_000, 72, "\n")
			coded, ok := e.Encode(text, style)
			require.True(t, ok, "%s in style %d", name, style)
			requireDecodes(t, &d, text, coded)
			assert.True(t, slices.ContainsFunc(e.tokenizer.terms, func(t term) bool { return t.small != 0 }), "capitals in %s", name)
		}
	}
	text := ideographs(300_000)
	coded, ok := e.Encode(text, Quick)
	require.True(t, ok)
	requireDecodes(t, &d, text, coded)
}

func TestWrappedLinesAreJoined(t *testing.T) {
	var e Encoder
	var d Decoder
	var text []byte
	for i, lineEnd := range lineEnds {
		part := prose(latin, 40_000, 50+20*i, lineEnd)
		require.Equal(t, len(eagerPolicies), roundTrip(t, &e, &d, part))
		assert.Less(t, bytes.Count(e.lines.joined, []byte(lineEnd)), bytes.Count(part, []byte(lineEnd))*2/3)
		text = slices.Concat(text, part, prose(latin, 20_000*(i%2), 30, "\n"))
	}
	assert.Equal(t, len(eagerPolicies), roundTrip(t, &e, &d, text))
}

// Every short string of awkward parts is tried on both sides of a chunk's edge.
func TestEveryShortStringComesBack(t *testing.T) {
	parts := []string{" ", "the", "The", "q", "\n", "\x1F", "中", "—", "\xE4", "\xB8", "Я"}
	start := strings.Repeat("the the 中中 я я ", 20)
	var e Encoder
	var d Decoder
	order, digits := make([]byte, 3), make([]byte, len(parts))
	for i := range digits {
		digits[i] = byte(i)
	}
	for index := range len(parts) * len(parts) * len(parts) {
		sample.Nth(order, digits, index)
		for offset := -5; offset <= 0; offset++ {
			text := (start + strings.Repeat("the ", 20))[:7*chunkSize+offset]
			text += parts[order[0]] + parts[order[1]] + parts[order[2]]
			require.NotZero(t, roundTrip(t, &e, &d, []byte(text)))
		}
	}
}

func TestAnyBytesAmongProseComeBack(t *testing.T) {
	var e Encoder
	var d Decoder
	others := testenv.Texts(5000)
	others["program"], others["noise"] = sample.X86(1, 5000), sample.Random(1, 5000, 256)
	others["one word"] = bytes.Repeat([]byte("z"), 5000)
	for b := range 256 {
		others["every byte"] = append(append(others["every byte"], bytes.Repeat([]byte{byte(b)}, 40)...), prose(latin, 80, 72, "\n")...)
	}
	for length := range 2 * maxWord {
		word := strings.Repeat("y", length) + strings.Repeat("\t", length)
		others["every length"] = append(others["every length"], word+word...)
	}
	text := prose(latin, 60_001, 72, "\r\n")
	for name, other := range others {
		assert.NotZero(t, roundTrip(t, &e, &d, slices.Concat(other, text, other, text, other)), name)
		roundTrip(t, &e, &d, other)
	}
}

func TestBinaryDataGoesVerbatim(t *testing.T) {
	text, noise := prose(latin, 400_000, 72, "\n"), sample.Random(1, 100_000, 256)
	var e Encoder
	alone, _ := e.Encode(text, Quick)
	size := len(alone)
	coded, ok := e.Encode(slices.Concat(text, noise), Quick)
	require.True(t, ok)
	assert.Less(t, len(coded), size+len(noise)*21/20)
}

func TestLongListsTakeCodesOfThreeBytes(t *testing.T) {
	var e Encoder
	text := distinctWords(80_000, 4)
	for _, p := range []policy{eagerPolicies[0], eagerPolicies[2]} {
		coded, ok := e.encode(text, p)
		require.True(t, ok)
		assert.Greater(t, e.book.entries, e.book.ones+e.book.twos<<p.layout.trailBits())
		requireDecodes(t, new(Decoder), text, coded)
	}
}

func TestCollidingWordsComeBack(t *testing.T) {
	var text []byte
	for i := range 6000 { // whose middles are not hashed
		text = fmt.Appendf(text, "averylongbeginning%04dandtheend ", i%2000)
	}
	text = append(text, prose(latin, 200_000, 72, "\n")...)
	assert.NotZero(t, roundTrip(t, new(Encoder), new(Decoder), text))
}

func TestWhatWouldNotPayIsRefused(t *testing.T) {
	const size = 1 << 19
	bySample := map[string][]byte{
		"nothing": nil, "short": prose(latin, minText-1, 72, "\n"), "too long": make([]byte, MaxText+1),
		"noise": sample.Random(1, size, 256), "program": sample.X86(1, size), "zeros": make([]byte, size),
		"numbers": sample.Periodic([]byte("12.5,7,1999\n"), size),
	}
	for _, style := range styles {
		for name, text := range bySample {
			var e Encoder
			_, ok := e.Encode(text, style)
			assert.False(t, ok, name)
			assert.Nil(t, e.lines.joined, "%s takes no tables", name)
		}
		for _, text := range [][]byte{distinctWords(size/6, 1), sample.Periodic([]byte("a"), size), sample.Periodic([]byte("a b,c,"), size)} {
			_, ok := new(Encoder).Encode(text, style)
			assert.False(t, ok)
		}
	}
}

func TestOutputDoesNotDependOnEarlierCalls(t *testing.T) {
	text := prose(latin, 50_000, 72, "\n")
	var used Encoder
	used.Encode(prose(alphabets["greek"], 200_000, 60, "\r\n"), Modelled)
	want, _ := new(Encoder).Encode(text, Quick)
	got, _ := used.Encode(text, Quick)
	assert.Equal(t, want, got)
}

func TestACutGivesATruePrefix(t *testing.T) {
	text := slices.Concat(bytes.Repeat(prose(latin, 700, 45, "\r\n"), 5), sample.Random(1, 600, 256), ideographs(100), prose(latin, 200, 45, "\n"))
	var d Decoder
	for _, p := range eagerPolicies {
		coded, ok := new(Encoder).encode(text, p)
		require.True(t, ok)
		got, n := make([]byte, len(text)), 0
		for size := range coded {
			var err error
			clear(got)
			n, err = d.Decode(got, coded[:size])
			require.ErrorIs(t, err, io.ErrUnexpectedEOF)
			require.True(t, bytes.Equal(text[:n], got[:n]), "cut at %d", size)
		}
		assert.Greater(t, n, len(text)-2*maxWidth)
	}
}

func TestMemoryIsWithinItsBounds(t *testing.T) {
	for _, text := range [][]byte{prose(latin, minText, 72, "\n"), prose(latin, 100_000, 45, "\n"), distinctWords(40_000, 2)} {
		var e Encoder
		var d Decoder
		require.NotZero(t, roundTrip(t, &e, &d, text))
		k := &e.tokenizer
		held := cap(e.lines.joined) + cap(e.lines.breaks) + 4*cap(k.tokens) + 4*cap(k.slots) + cap(e.coded) +
			int(unsafe.Sizeof(term{}))*cap(k.terms) + 8*cap(e.book.listed) + int(unsafe.Sizeof(code{}))*cap(e.book.codes)
		assert.LessOrEqual(t, int64(held+int(unsafe.Sizeof(e))), EncoderMemory(len(text)))
		assert.LessOrEqual(t, int64(4*cap(d.list.entries)+cap(d.list.pool)+int(unsafe.Sizeof(d))), DecoderMemory(len(text)))
	}
}

func TestCorpusShrinks(t *testing.T) {
	for name, percent := range map[string]int{"calgary/book1": 41, "large/bible.txt": 31, "large/world192.txt": 35} {
		text := testenv.Corpus(t, name)
		coded, ok := new(Encoder).Encode(text, Quick)
		require.True(t, ok, name)
		assert.LessOrEqual(t, len(coded), len(text)/100*percent, name)
		requireDecodes(t, new(Decoder), text, coded)
	}
}

func FuzzRoundTrip(f *testing.F) {
	f.Add(prose(latin, 1500, 44, " \r\n"))
	f.Add(prose(alphabets["cyrillic"], 300, 50, "\n"))
	f.Add(ideographs(200))
	var e Encoder
	var d Decoder
	f.Fuzz(func(t *testing.T, text []byte) {
		roundTrip(t, &e, &d, text)
		// Few short texts shrink unless they repeat.
		roundTrip(t, &e, &d, bytes.Repeat(text, 5))
	})
}

func BenchmarkProse(b *testing.B) {
	text := testenv.Corpus(b, "silesia/dickens")
	var e Encoder
	var d Decoder
	coded, _ := new(Encoder).Encode(text, Quick)
	b.Run("encode", func(b *testing.B) {
		b.SetBytes(int64(len(text)))
		for b.Loop() {
			e.Encode(text, Quick)
		}
	})
	b.Run("decode", func(b *testing.B) {
		b.SetBytes(int64(len(text)))
		for b.Loop() {
			_, err := d.Decode(text, coded)
			require.NoError(b, err)
		}
	})
}
