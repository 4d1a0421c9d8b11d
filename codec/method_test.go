package codec

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/codec/internal/bitio"
	"flexz/codec/internal/codes"
	"flexz/fp"
	"flexz/internal/sample"
	"flexz/internal/testenv"
	"flexz/lzw"
)

// everyRecipe has each method that is written, with small and unbounded dictionaries.
func everyRecipe(t testing.TB) (recipes []Recipe) {
	for kind, levels := range map[lzw.Kind][]int{lzw.LZW: {1}, lzw.LZ78: {1}, lzw.FPA: {1}, lzw.FPAP: {1, 5, 7, 8, 9}, lzw.LZFG: {1, 5}, lzw.LZ77: {7, 9}} {
		for _, level := range levels {
			for _, config := range []lzw.Config{{}, {Bits: 9}, {Bits: 9, Full: lzw.Freeze}, {Bits: 10, Full: lzw.Adaptive, Growth: 2}} {
				config.Kind = kind
				recipes = append(recipes, recipe(t, level, config))
			}
		}
	}
	return recipes
}

func recipe(t testing.TB, level int, config lzw.Config) Recipe {
	r, err := NewRecipe(level, config, fp.Flexible)
	require.NoError(t, err)
	return r
}

// upTo appends the payload for text, even if it is no smaller, as far as limit.
func upTo(t testing.TB, c *Coder, dst, text []byte, r Recipe, limit int) (Method, []byte) {
	c.track(0, len(text), len(text))
	out := c.encodeOrFallBack(dst, text, c.newJob(r.coding, limit))
	require.NoError(t, out.err)
	return out.method, out.payload
}

func wholeBy(t testing.TB, c *Coder, text []byte, r Recipe) (Method, []byte) {
	return upTo(t, c, nil, text, r, math.MaxInt)
}

func whole(t testing.TB, text []byte, r Recipe) []byte {
	_, payload := wholeBy(t, new(Coder), text, r)
	return payload
}

func TestRoundTrip(t *testing.T) {
	texts := testenv.Texts(testenv.Scale(1200, 6000))
	texts["one byte"], texts["two bytes"] = []byte{0}, []byte{255, 255}
	for _, r := range everyRecipe(t) {
		m := r.method
		t.Run(fmt.Sprint(m, m.config().Full), func(t *testing.T) {
			t.Parallel()
			require.NoError(t, m.Validate(MaxBlock))
			var reused Coder
			for name, text := range texts {
				for _, r.parser = range []fp.Parser{fp.Flexible, fp.Greedy} {
					m, payload := upTo(t, &reused, []byte("kept"), text, r, math.MaxInt)
					require.Equal(t, "kept", string(payload[:4]))
					decoded := sample.Random(1, len(text), 256) // as in a reused buffer
					require.NoError(t, new(Coder).Decode(decoded, payload[4:], m), name)
					require.Equal(t, text, decoded, name)
					require.Error(t, reused.Decode(decoded, append(payload[4:], 0, 0, 0, 0), m), "spare bytes after %s", name)
				}
			}
		})
	}
}

func TestEncodeStoresOnlyWhatWouldGrow(t *testing.T) {
	for level := 1; level <= 9; level++ {
		for _, kind := range []lzw.Kind{lzw.FPAP, lzw.LZFG} {
			r := recipe(t, level, lzw.Config{Kind: kind, Bits: 16})
			r.words = nil
			var c Coder
			for _, text := range [][]byte{sample.Random(1, testenv.Scale(10_000, 60_000), 256), sample.Words(1, testenv.Scale(5000, 20_000))} {
				m, payload, err := c.Encode(nil, text, r)
				require.NoError(t, err)
				if want := whole(t, text, r); len(want) < len(text) {
					assert.Equal(t, want, payload, r.method)
				} else {
					assert.Zero(t, m, r.method)
				}
			}
		}
	}
}

func TestAnEncoderStopsAtItsLimit(t *testing.T) {
	text := sample.Words(1, 1<<20)
	for level := 1; level <= 6; level++ {
		for _, kind := range []lzw.Kind{lzw.FPAP, lzw.LZFG} {
			_, payload := upTo(t, new(Coder), nil, text, recipe(t, level, LevelConfig(level, kind)), 1000)
			assert.Less(t, len(payload), len(text)/10, "%v at %d", kind, level)
		}
	}
}

func TestTheTrieDecoderReadsTheFastEncoder(t *testing.T) {
	config := lzw.Config{Kind: lzw.FPAP, Bits: 11, Full: lzw.Adaptive, Growth: 3}
	for name, text := range testenv.Texts(20_000) {
		payload := whole(t, text, recipe(t, 1, config))
		decoded := make([]byte, len(text))
		in := codes.PhasedReader{Reader: bitio.NewReader(payload)}
		_, err := codes.Decode(decoded, config, &in, &in.Reader, nil)
		require.NoError(t, err)
		assert.Equal(t, text, decoded, name)
	}
}

func TestLimitedGrowthStillLearnsEveryPeriod(t *testing.T) {
	for period := 1; period <= 40; period++ {
		text := sample.Periodic(sample.Random(uint64(period), period, 4), 200_000)
		payload := whole(t, text, recipe(t, 1, lzw.Config{Kind: lzw.FPAP, Bits: 17, Growth: 4}))
		assert.Less(t, len(payload), len(text)/100, "period %d", period)
	}
}

func TestIsNoise(t *testing.T) {
	noise, counter := sample.Random(1, 1<<20, 256), make([]byte, 1<<20)
	for i := range counter {
		counter[i] = byte(i)
	}
	assert.True(t, isNoise(noise))
	for name, text := range map[string][]byte{
		"short": noise[:1000], "200 letters": sample.Random(1, 1<<20, 200), "counter": counter,
		"noise twice": sample.Periodic(noise[:1<<19], 1<<20), "period 30000": sample.Periodic(noise[:30_000], 1<<20),
		"noise then words": append(noise[:900_000:900_000], sample.Words(1, 100_000)...),
	} {
		assert.False(t, isNoise(text), name)
	}
}

// FuzzDecode goes behind the checksums, which stop almost all input to FuzzReader.
func FuzzDecode(f *testing.F) {
	text := append(sample.Words(1, 1000), sample.Grid(1, 3000, 50, 2, false)...)
	for _, r := range everyRecipe(f) {
		m := r.method
		f.Add(m[0], m[1], m[2], m[3], uint16(len(text)), whole(f, text, r))
		f.Add(m[0], m[1], m[2], m[3], uint16(30_000), sample.Random(uint64(m[0]), 5000, 256))
	}
	var reused Coder
	f.Fuzz(func(t *testing.T, number, bits, full, growth uint8, size uint16, payload []byte) {
		m := Method{number, bits, full, growth}
		if size == 0 || m.Validate(int(size)) != nil {
			return
		}
		first, second := make([]byte, size), sample.Random(1, int(size), 256)
		err := new(Coder).Decode(first, payload, m)
		require.Equal(t, err, reused.Decode(second, payload, m))
		if err == nil {
			require.Equal(t, first, second)
		}
		// Whatever a payload is, its first half decides no other bytes than all of it.
		all := reused.DecodeStart(second, payload, m)
		require.Equal(t, first[:all], second[:all])
		half := reused.DecodeStart(second, payload[:len(payload)/2], m)
		require.Equal(t, first[:min(half, all)], second[:min(half, all)])
	})
}

// A model that went on learning from what it already predicts would overflow.
func TestTheModelCodesLongRepeatsForAlmostNothing(t *testing.T) {
	t.Parallel()
	for _, period := range [][]byte{{0}, sample.Words(1, 20_000)} {
		r := recipe(t, 9, LevelConfig(9, lzw.FPAP))
		r.parser = fp.Greedy
		assert.Less(t, len(whole(t, sample.Periodic(period, testenv.Scale(200_000, 3<<20)), r)), len(whole(t, period, r))+1500)
	}
}
