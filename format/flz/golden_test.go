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

// goldenText has every filter and every kind of code. It takes several chunks, and
// wraps the smallest lists round.
func goldenText() []byte {
	noise := sample.Random(1, 1500, 256)
	return slices.Concat(
		sample.Words(1, 20_000), noise, sample.Log(1, 11_268), sample.X86(1, 1<<15), make([]byte, 3<<15), sample.ARM64(1, 1<<15),
		sample.Fibonacci(1<<15), sample.Grid(1, 5<<15, 100, 2, true), noise, sample.Words(1, 3000),
	)
}

// newGoldens are the archives that -add-golden writes: each is goldenText, and a
// short text, under these options in turn.
var newGoldens = map[int][]Options{
	9:  {{Level: 1, Dictionary: &lzw.Config{Kind: lzw.LZFG, Bits: 9}}},
	10: {{Level: 6, Dictionary: &lzw.Config{Kind: lzw.LZFG, Bits: 9}}},
}

func goldenStream(t *testing.T, number int) (text, stream []byte) {
	require.NotEmpty(t, newGoldens[number])
	for _, options := range newGoldens[number] {
		for _, part := range [][]byte{goldenText(), sample.Log(2, 3000)} {
			text, stream = append(text, part...), append(stream, compress(t, part, options)...)
		}
	}
	return text, stream
}

// Released archives must decode for ever, so a failure here is never mended by
// changing a file in testdata: a better method takes a new number.
func TestGoldenArchivesDecode(t *testing.T) {
	for number := 0; (codec.Method{byte(number)}).Validate(1) == nil; number++ {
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
