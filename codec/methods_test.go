package codec

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"io"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
	"flexz/lzw"
)

// flateEngine is an engine that codec has never heard of.
type flateEngine struct{}

func (flateEngine) encode(_ *Coder, dst, text []byte, j job) encoded {
	out := bytes.NewBuffer(dst)
	w, err := flate.NewWriter(out, flate.DefaultCompression)
	if err == nil {
		_, _ = w.Write(text) // a buffer takes all
		err = w.Close()
	}
	return encoded{j.method, out.Bytes(), err}
}

func (flateEngine) decode(_ *Coder, text, payload []byte, _ lzw.Config) (int, error) {
	return io.ReadFull(flate.NewReader(bytes.NewReader(payload)), text)
}

func (flateEngine) memory(coding, int) (encoding, decoding int64) { return 1 << 20, 1 << 16 }

// These are the steps in docs/development.md. The test changes the tables, and so does
// not run in parallel with others.
func TestAMethodIsOneRow(t *testing.T) {
	const added, twin = 120, 101
	defer func(oldMethods []methodRow, oldLevel levelRow) { methods, levels[4] = oldMethods, oldLevel }(methods, levels[4])
	methods = append(slices.Clip(methods), methodRow{number: added, twin: twin, kind: lzw.LZ77, suffix: "+flate", engine: flateEngine{}, fallbacks: []fallback{asDefault, asLiterals}})
	levels[4].setups = []setup{{method: added, bits: 15}}
	for _, kind := range []lzw.Kind{lzw.LZFG, lzw.FPAP, lzw.LZW} {
		assert.Equal(t, kind, recipe(t, 4, LevelConfig(4, kind)).method.row().kind, "the other dictionaries can still be asked for")
	}

	words := sample.Periodic(sample.Words(1, 40_000), 200_000)
	for name, text := range map[string][]byte{
		"lz77+flate/15":         sample.X86(1, 50_000),
		"words+lz77+flate/15":   words,
		"streams+lz77+flate/15": base64.StdEncoding.AppendEncode(nil, words),
		"lzfg+huffman/16":       sample.Random(1, 50_000, 4),
	} {
		var c Coder
		r := levelRecipe(t, 4)
		m, payload, err := c.Encode(nil, text, r)
		require.NoError(t, err)
		assert.Equal(t, name, m.String())
		_, reading := r.Memory(len(text))
		assert.LessOrEqual(t, m.Memory(len(text)), reading, name)
		assert.True(t, slices.ContainsFunc(LevelMethods(), func(guess Method) bool {
			decoded := make([]byte, len(text))
			return guess.number() == m.number() && c.Decode(decoded, payload, guess) == nil && bytes.Equal(text, decoded)
		}), "salvage guesses %s", name)
	}
}

func TestSalvageGuessesEveryMethodThatALevelEverWrote(t *testing.T) {
	requireAll := func() {
		for n := phasedFPAP; n.row() != nil; n++ {
			require.True(t, slices.ContainsFunc(LevelMethods(), func(m Method) bool { return m.number() == n }), "method %d needs a level or retiredBits", n)
		}
	}
	requireAll()
	defer func(oldMethods []methodRow, oldLevel levelRow) { methods, levels[9] = oldMethods, oldLevel }(slices.Clone(methods), levels[9])
	levels[9], chosen6FPAP.row().retiredBits = levels[8], 24
	requireAll()
}

func TestASegmentHasNoLargerTablesThanItsHeaderSays(t *testing.T) {
	for _, c := range []struct {
		block, segment Method
		allowed        bool
	}{
		{Method{15, 16}, Method{}, true}, {Method{15, 16}, Method{10, 16}, true}, {Method{15, 16}, Method{9, 9}, true}, {Method{14, 16}, Method{10, 16}, true},
		{Method{15, 16}, Method{10, 17}, false}, {Method{15, 16}, Method{9, 0}, false}, {Method{15, 0}, Method{10, 0}, true},
		{Method{15, 16}, Method{11, 9}, false}, {Method{15, 16}, Method{15, 16}, false}, {Method{15, 16}, Method{1, 9}, false},
		{Method{17, 20}, Method{12, 20}, true}, {Method{17, 20}, Method{12, 21}, false}, {Method{17, 20}, Method{11, 20}, false}, {Method{17, 20}, Method{10, 0}, true},
	} {
		assert.Equal(t, c.allowed, c.block.allows(c.segment), "%v in %v", c.segment, c.block)
	}
}

func TestEveryNumberHasOneRow(t *testing.T) {
	var numbers []number
	for _, row := range methods {
		if numbers = append(numbers, row.number); row.hasFilters() {
			numbers = append(numbers, row.twin)
		}
		for _, f := range row.fallbacks {
			assert.True(t, row.hasFilters() && f.method.row().hasFilters(), "%d shares its filters with %d", row.number, f.method)
		}
	}
	slices.Sort(numbers)
	for i, n := range numbers {
		assert.EqualValues(t, i, n)
	}
}
