package codec

import (
	"fmt"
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

func everyMethod() (methods []Method) {
	for number := LZW; number < Count; number++ {
		for _, m := range []Method{{}, {Bits: 9}, {Bits: 9, Full: lzw.Freeze}, {Bits: 10, Full: lzw.Adaptive, Growth: 2}} {
			if m.Number = number; number < FPAP {
				m.Growth = 0
			}
			methods = append(methods, m)
		}
	}
	return methods
}

func TestRoundTrip(t *testing.T) {
	texts := testenv.Texts(12_000)
	texts["one byte"], texts["two bytes"] = []byte{0}, []byte{255, 255}
	for _, m := range everyMethod() {
		t.Run(fmt.Sprint(m, m.Full), func(t *testing.T) {
			t.Parallel()
			require.NoError(t, m.Validate())
			var reused Coder
			for name, text := range texts {
				for _, parser := range []fp.Parser{fp.Flexible, fp.Greedy} {
					payload, _, err := reused.Encode([]byte("kept"), text, m, parser)
					require.NoError(t, err)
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

func TestShrinkGivesUpOnlyOnWhatWouldGrow(t *testing.T) {
	for number := FPAP; number < Count; number++ {
		m := Method{Number: number, Bits: 16}
		var c Coder
		for _, text := range [][]byte{sample.Random(1, 60_000, 256), sample.Words(1, 20_000)} {
			whole, _, err := new(Coder).Encode(nil, text, m, fp.Flexible)
			require.NoError(t, err)
			payload, smaller, err := c.Shrink(nil, text, m, fp.Flexible)
			require.NoError(t, err)
			require.Equal(t, len(whole) < len(text), smaller, m)
			if smaller {
				assert.Equal(t, whole, payload, m)
			} else if number < Model1 { // the models grow noise too little to stop early
				assert.Less(t, len(payload), len(whole), m)
			}
		}
	}
}

func TestTheTrieDecoderReadsTheFastEncoder(t *testing.T) {
	m := Method{Number: FPAP, Bits: 11, Full: lzw.Adaptive, Growth: 3}
	for name, text := range testenv.Texts(20_000) {
		payload, _, err := new(Coder).Encode(nil, text, m, fp.Flexible)
		require.NoError(t, err)
		decoded := make([]byte, len(text))
		require.NoError(t, codes.Decode(decoded, m.config(), &codes.PhasedReader{Reader: bitio.NewReader(payload)}))
		assert.Equal(t, text, decoded, name)
	}
}

func TestLimitedGrowthStillLearnsEveryPeriod(t *testing.T) {
	for period := 1; period <= 40; period++ {
		text := sample.Periodic(sample.Random(uint64(period), period, 4), 200_000)
		payload, _, err := new(Coder).Encode(nil, text, Method{Number: FPAP, Bits: 17, Growth: 4}, fp.Flexible)
		require.NoError(t, err)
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
	text := sample.Words(1, 2000)
	for _, m := range everyMethod() {
		payload, _, err := new(Coder).Encode(nil, text, m, fp.Flexible)
		require.NoError(f, err)
		f.Add(uint8(m.Number), m.Bits, uint8(m.Full), m.Growth, uint16(len(text)), payload)
		f.Add(uint8(m.Number), m.Bits, uint8(m.Full), m.Growth, uint16(30_000), sample.Random(uint64(m.Number), 5000, 256))
	}
	var reused Coder
	f.Fuzz(func(t *testing.T, number, bits, full, growth uint8, size uint16, payload []byte) {
		m := Method{Number(number), bits, lzw.Policy(full), growth}
		if m.Validate() != nil {
			return
		}
		first, second := make([]byte, size), sample.Random(1, int(size), 256)
		err := new(Coder).Decode(first, payload, m)
		require.Equal(t, err, reused.Decode(second, payload, m))
		if err == nil {
			require.Equal(t, first, second)
		}
	})
}
