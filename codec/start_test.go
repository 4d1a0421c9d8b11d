package codec

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/codec/internal/fingerprint"
	"flexz/codec/internal/fixedmodel"
	"flexz/codec/internal/fpap"
	"flexz/codec/internal/pathmodel"
	"flexz/codec/internal/rangecoder"
	"flexz/fp"
	"flexz/internal/sample"
	"flexz/internal/testenv"
)

// requireStart returns how much of text the payload decides without its last bytes.
func requireStart(t *testing.T, c *Coder, text, payload []byte, m Method, lost int) int {
	t.Helper()
	got := bytes.Repeat([]byte{0xA5}, len(text))
	n := c.DecodeStart(got, slices.Clip(payload[:len(payload)-lost]), m)
	require.True(t, bytes.Equal(text[:n], got[:n]), "%v without %d of %d bytes", m, lost, len(payload))
	return n
}

// requireStarts tries each of the last cuts, and some all over.
func requireStarts(t *testing.T, text, payload []byte, m Method) {
	t.Helper()
	var c Coder
	most := len(text)
	for lost := 0; lost <= len(payload); lost += 1 + lost/testenv.Scale(1, 4) {
		n := requireStart(t, &c, text, payload, m, lost)
		require.LessOrEqual(t, n, most, "%v without %d bytes", m, lost)
		most = n
	}
	require.Zero(t, requireStart(t, &c, text, payload, m, len(payload)))
}

// fewBytes is a loss that should cost little. A Huffman chunk ends with the raw bits of
// all its codes, and may have few.
func fewBytes(m Method) int {
	if m.number() == huffmanLZFG {
		return 2
	}
	return 20
}

// retired writes methods 6 to 8, as flexz 0.1 did.
func retired(text []byte, m Method) []byte {
	coder, model := rangecoder.NewEncoder(nil), new(fixedmodel.Model)
	model.Start(coder, text, fpap.MostPhrases(m.config(), len(text)), m.row().engine.(fixedEngine).contexts)
	driver := pathmodel.NewDriver(model, text, m.config())
	new(fingerprint.Parser).Parse(text, m.config(), fingerprint.Flexible, func(phrases []fingerprint.Phrase) bool {
		for _, p := range phrases {
			driver.Phrase(int(p.Length))
		}
		return true
	})
	return coder.Finish()
}

func TestEveryMethodDecodesTheStartOfASmallBlock(t *testing.T) {
	text := slices.Concat(sample.Words(1, 2500), make([]byte, 300), sample.Log(1, 2500))
	payloads := map[Method][]byte{{}: text}
	for _, r := range everyRecipe(t) {
		m, payload := wholeBy(t, new(Coder), text, r)
		payloads[m] = payload
	}
	for _, n := range []number{6, 7, 8} {
		m := Method{byte(n), 10}
		payloads[m] = retired(text, m)
	}
	for m, payload := range payloads {
		t.Run(fmt.Sprint(m, m.config().Full), func(t *testing.T) {
			t.Parallel()
			requireStarts(t, text, payload, m)
			assert.Greater(t, requireStart(t, new(Coder), text, payload, m, fewBytes(m)), len(text)*85/100)
			if m.number() != huffmanLZFG && m.number() != rankedFPAP { // which keep parts of each code apart
				assert.Greater(t, requireStart(t, new(Coder), text, payload, m, len(payload)/2), len(text)/4)
			}
		})
	}
}

func TestTheStartIsDecodedThroughEveryFilter(t *testing.T) {
	const size = 40_000
	for name, text := range map[string][]byte{"x86": sample.X86(1, size), "arm64": sample.ARM64(1, size), "records": sample.Grid(1, size, 100, 2, false)} {
		for _, level := range []int{1, 3, 7} {
			t.Run(fmt.Sprint(name, level), func(t *testing.T) {
				t.Parallel()
				m, payload := wholeBy(t, new(Coder), text, levelRecipe(t, level))
				require.NotZero(t, payload[0], "the number of filters")
				requireStarts(t, text, payload, m)
				assert.Greater(t, requireStart(t, new(Coder), text, payload, m, fewBytes(m)), size*8/10)
			})
		}
	}
}

func TestACutCostsLittleOfALongBlockAtEveryLevel(t *testing.T) {
	var text []byte
	for i := 1; i <= 60_000; i++ {
		text = fmt.Appendln(text, i)
	}
	text = append(text, sample.Words(1, 50_000)...)
	for level := 1; level <= 9; level++ {
		text := text
		if level >= 7 { // the slow coders have no chunks to fill
			text = text[testenv.Scale(len(text)-70_000, 0):]
		}
		m, payload := wholeBy(t, new(Coder), text, levelRecipe(t, level))
		assert.Greater(t, requireStart(t, new(Coder), text, payload, m, 100), len(text)*99/100, "-%d", level)
		if level < 7 { // the coders with chunks
			requireStarts(t, text, payload, m)
		}
	}
}

func TestDecodeUpToLeavesTheRestAlone(t *testing.T) {
	const size = 1 << 20
	noise := sample.Random(1, size/2, 64)
	texts := map[string][]byte{"log": sample.Log(1, size), "words": sample.Words(1, size), "base64": base64.StdEncoding.AppendEncode(nil, slices.Concat(noise, sample.Log(1, size/4)))}
	for name, text := range texts {
		for _, level := range []int{1, 5, 7} {
			r, err := NewRecipe(level, LevelOf(level).Dictionary, fp.Flexible)
			require.NoError(t, err)
			var c Coder
			m, payload, err := c.Encode(nil, text, r)
			require.NoError(t, err)
			got := make([]byte, len(text))
			require.NoError(t, new(Coder).DecodeUpTo(got, payload, m, size/8))
			assert.True(t, bytes.Equal(text[:size/8], got[:size/8]), "%s at level %d", name, level)
			assert.False(t, bytes.Equal(text[size-99:], got[size-99:]), "%s at level %d", name, level)
		}
	}
}
