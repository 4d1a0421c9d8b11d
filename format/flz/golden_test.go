package flz

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"flag"
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/codec"
	"flexz/format/flz/internal/container"
	"flexz/internal/sample"
	"flexz/internal/testenv"
	"flexz/lzw"
)

var addGolden = flag.Bool("add-golden", false, "write the golden archives that are missing; never replaces one")

var goldenOptions = [codec.Count]struct {
	kind  lzw.Kind
	level int
}{
	codec.LZW: {lzw.LZW, 1}, codec.LZ78: {lzw.LZ78, 1}, codec.FPA: {lzw.FPA, 1}, codec.FPAP: {lzw.FPAP, 1},
	codec.Ranked: {lzw.FPAP, 5}, codec.Model1: {lzw.FPAP, 7}, codec.Model2: {lzw.FPAP, 8}, codec.Model4: {lzw.FPAP, 9},
}

// goldenStream uses a method under each policy. Its text fills and resets the
// dictionaries and has phrases at the length limit. The unbounded part is long
// enough to reach the largest of the model's tables.
func goldenStream(t *testing.T, number codec.Number) (text, stream []byte) {
	if number == codec.Stored {
		text = sample.Random(1, 100, 256)
		return text, compress(t, text, Options{})
	}
	mixed := slices.Concat(sample.Words(1, 2500), sample.Random(1, 300, 256), sample.Fibonacci(2000), sample.Words(2, 800))
	for _, config := range []lzw.Config{{Bits: 9}, {Bits: 9, Full: lzw.Freeze}, {Bits: 10, Full: lzw.Adaptive, Growth: 3}, {}} {
		part := mixed
		if config.Bits == 0 {
			part = slices.Concat(mixed, make([]byte, 2<<20), mixed)
		}
		config.Kind = goldenOptions[number].kind
		text = append(text, part...)
		stream = append(stream, compress(t, part, Options{Level: goldenOptions[number].level, Dictionary: &config})...)
	}
	return text, stream
}

// Released archives must decode for ever, so a failure here is never mended by
// changing a file in testdata: a better method takes a new number.
func TestGoldenArchivesDecode(t *testing.T) {
	for number := range codec.Count {
		path := fmt.Sprintf("testdata/method%d.flz", number)
		if _, err := os.Stat(path); err != nil && *addGolden {
			text, stream := goldenStream(t, number)
			require.NoError(t, os.WriteFile(path, stream, 0o644))
			require.NoError(t, os.WriteFile(path+".sha256", fmt.Appendf(nil, "%x\n", sha256.Sum256(text)), 0o644))
		}
		archive := testenv.Read(t, path)
		assert.EqualValues(t, number, archive[container.StartSize])
		text, err := Decompress(nil, archive, Options{})
		require.NoError(t, err, path)
		sum := sha256.Sum256(text)
		assert.Equal(t, string(bytes.TrimSpace(testenv.Read(t, path+".sha256"))), hex.EncodeToString(sum[:]), path)
	}
}
