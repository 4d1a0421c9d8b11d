package deflate

import (
	"encoding/hex"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
	"flexz/internal/testenv"
)

// mixedText has prose, records, code, runs and noise, in about 5n bytes.
func mixedText(n int) []byte {
	return slices.Concat(sample.Words(1, 2*n), sample.Log(2, n), sample.Mutated(3, n/20, 10, 8, 30),
		make([]byte, n/10), sample.X86(4, n), sample.Random(5, n/2, 256))
}

// requireSide requires that the side information of src is at most this share of it.
func (h *harness) requireSide(t *testing.T, src, text []byte, perMille int, name string) {
	t.Helper()
	require.LessOrEqual(t, h.complete(t, src, text, 1<<20), len(src)*perMille/1000, name)
}

// gzipBody needs a member without a name or another optional field.
func gzipBody(member []byte) []byte { return member[10 : len(member)-8] }

func TestSideInformationOfGo(t *testing.T) {
	var h harness
	text := mixedText(30_000)
	for level := 1; level <= 9; level++ {
		h.requireSide(t, goDeflate(t, level, text), text, 1, strconv.Itoa(level))
	}
}

func TestSideInformationOfGzip(t *testing.T) {
	var h harness
	text := mixedText(30_000)
	for level := 1; level <= 9; level++ {
		flag := "-n" + strconv.Itoa(level)
		h.requireSide(t, gzipBody(testenv.Run(t, text, "gzip", flag)), text, 1, flag)
	}
}

// zlibScript prints a line for each of zlib's settings: those, and the stream in hex.
const zlibScript = `
import sys, zlib
text = sys.stdin.buffer.read()
cases = [(level, 15, 8, 0, 0) for level in range(1, 10)] + [(6, 10, 8, 0, 0), (6, 15, 4, 0, 0), (6, 15, 9, 0, 0)]
cases += [(6, 15, 8, strategy, 0) for strategy in range(1, 5)] + [(6, 15, 8, 0, flush) for flush in range(1, 4)]
for case in cases:
    level, window, memory, strategy, flush = case
    z = zlib.compressobj(level, zlib.DEFLATED, -window, memory, strategy)
    parts = [z.compress(text[i:i+10000]) + z.flush(flush) for i in range(0, len(text), 10000)]
    print(case, (b"".join(parts) + z.flush()).hex(), sep=":")
`

func TestSideInformationOfZlib(t *testing.T) {
	var h harness
	text := mixedText(30_000)
	for line := range strings.Lines(string(testenv.Run(t, text, "python3", "-c", zlibScript))) {
		name, digits, _ := strings.Cut(strings.TrimSpace(line), ":")
		src, err := hex.DecodeString(digits)
		require.NoError(t, err)
		h.requireSide(t, src, text, 1, name)
	}
}

func TestSideInformationOfAnUnknownWriter(t *testing.T) {
	var h harness
	text := mixedText(30_000)
	h.requireSide(t, gzipBody(testenv.Run(t, text, "7z", "a", "-tgzip", "-si", "-so", "unused.gz")), text, 80, "7-Zip")
}

func TestSmallStreamsCostFewBytes(t *testing.T) {
	var h harness
	for _, size := range []int{0, 1, 30, 300, 3000} {
		text := sample.Words(7, size)
		assert.LessOrEqual(t, h.complete(t, goDeflate(t, 6, text), text, 1<<20), 4, "%d bytes", size)
	}
}

func TestEdgesOfPiecesCostLittle(t *testing.T) {
	var h harness
	text := mixedText(40_000)
	assert.Less(t, h.complete(t, goDeflate(t, 6, text), text, len(text)/3), 600)
}

func TestBlankRowsAreNoSample(t *testing.T) {
	const blank = 1000 * maxMatch
	l := layout{text: make([]byte, 2*blank)}
	assert.Equal(t, 2*blank/8, l.sampleEnd())
	for at := int32(0); at < blank; at += maxMatch {
		l.matches = append(l.matches, match{at: at, length: maxMatch, distance: 1})
	}
	assert.Equal(t, blank+2*blank/8, l.sampleEnd())
}
