package deflate

import (
	"bytes"
	"compress/flate"
	"testing"

	"github.com/stretchr/testify/require"

	"flexz/internal/testenv"
)

// An outcome sums up the pieces of a stream.
type outcome struct {
	text         []byte
	size, recipe int
	last, broken bool
}

// A harness keeps its tables from one stream to the next, as callers do.
type harness struct {
	encoders [2]Encoder
	decoder  Decoder
}

// roundTrip takes src in pieces that end at the cuts, and requires that each is rebuilt.
// At every other cut it goes on with a clone, in the other Encoder.
func (h *harness) roundTrip(t testing.TB, src []byte, most int, cuts ...int) outcome {
	t.Helper()
	o := outcome{text: []byte{}}
	s := h.encoders[0].Open()
	for i, end := range append(cuts[:len(cuts):len(cuts)], len(src)) {
		for o.size < end && !o.last {
			p := s.Next(src[o.size:end], most)
			own := p.Text[p.History:]
			o.text = append(o.text, p.Straddling...)
			require.True(t, bytes.Equal(window(o.text), p.Text[:p.History]), "history")
			require.True(t, p.Last || p.Size == end-o.size || len(own) > most, "stopped early")
			require.True(t, len(own) <= most+overshoot, "stopped late")
			recipe, ok := s.AppendRecipe(nil)
			require.True(t, ok)
			rebuilt := make([]byte, p.Size)
			require.NoError(t, h.decoder.Rebuild(rebuilt, p.Text, recipe), "at %d", o.size)
			require.True(t, bytes.Equal(src[o.size:o.size+p.Size], rebuilt), "at %d", o.size)
			o = outcome{append(o.text, own...), o.size + p.Size, o.recipe + len(recipe), p.Last, p.Broken}
		}
		if i%2 == 0 {
			s = s.Clone()
			h.encoders[(i/2+1)%2].Adopt(s)
		}
	}
	return o
}

// complete is roundTrip for a valid stream of text. It returns the size of the recipes.
func (h *harness) complete(t testing.TB, src, text []byte, most int, cuts ...int) int {
	t.Helper()
	o := h.roundTrip(t, src, most, cuts...)
	require.True(t, o.last && !o.broken, "did not end properly")
	require.Equal(t, len(src), o.size)
	require.True(t, bytes.Equal(text, o.text), "text")
	return o.recipe
}

// goDeflate compresses the parts, with a flush between them.
func goDeflate(t testing.TB, level int, parts ...[]byte) []byte {
	var out bytes.Buffer
	w, err := flate.NewWriter(&out, level)
	require.NoError(t, err)
	for i, part := range parts {
		if i > 0 {
			require.NoError(t, w.Flush())
		}
		_, err = w.Write(part)
		require.NoError(t, err)
	}
	require.NoError(t, w.Close())
	return out.Bytes()
}

func TestTroublesomeTexts(t *testing.T) {
	var h harness
	for name, text := range testenv.Texts(70_000) {
		t.Run(name, func(t *testing.T) {
			for _, level := range []int{flate.HuffmanOnly, 0, 1, 2, 6} {
				src := goDeflate(t, level, text)
				h.complete(t, src, text, 1<<20)
				h.complete(t, src, text, 20_000, len(src)/3, len(src)/3+1, len(src)-1)
			}
		})
	}
}

func TestEverySplitPoint(t *testing.T) {
	var h harness
	text := testenv.Texts(900)["words"]
	for _, level := range []int{0, 6} {
		src := goDeflate(t, level, text[:20], text[20:])
		var cuts []int
		for cut := 1; cut < len(src); cut++ {
			h.complete(t, src, text, 1<<20, cut)
			cuts = append(cuts, cut)
		}
		h.complete(t, src, text, 1<<20, cuts...)
		h.complete(t, src, text, 0)
	}
}
