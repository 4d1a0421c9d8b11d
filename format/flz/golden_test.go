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
	11: {{Level: 7, Dictionary: &lzw.Config{Kind: lzw.FPAP, Bits: 15, Growth: 8}}},
	12: {{Level: 8, Dictionary: &lzw.Config{Kind: lzw.FPAP, Bits: 14, Full: lzw.Adaptive}}},
	13: {{Level: 9, Dictionary: &lzw.Config{Kind: lzw.FPAP, Bits: 17}}},
}

// transformedGolden has every kind of stream, one that crosses blocks and segments,
// and a block with words alone.
func transformedGolden(t *testing.T, level int) (text, stream []byte) {
	for _, part := range []struct {
		text      []byte
		blockSize int
	}{{folder(t), 0}, {gzipped(t, sample.Log(1, 50_000)), 4096}, {sample.Periodic(prose(3, 20_000), 300_000), 0}} {
		options := Options{Level: level, BlockSize: part.blockSize, Recompress: RecompressAlways}
		text, stream = append(text, part.text...), append(stream, compress(t, part.text, options)...)
	}
	return text, stream
}

func goldenStream(t *testing.T, number int) (text, stream []byte) {
	if level, ok := map[int]int{14: 2, 15: 5, 16: 7, 17: 8, 18: 9}[number]; ok {
		return transformedGolden(t, level)
	}
	require.NotEmpty(t, newGoldens[number])
	for _, options := range newGoldens[number] {
		for _, part := range [][]byte{goldenText(), sample.Log(2, 3000)} {
			text, stream = append(text, part...), append(stream, compress(t, part, options)...)
		}
	}
	return text, stream
}

func golden(t *testing.T, name string, write func() (text, stream []byte)) []byte {
	path := "testdata/" + name + ".flz"
	if _, err := os.Stat(path); err != nil && *addGolden {
		text, stream := write()
		require.NoError(t, os.WriteFile(path, stream, 0o644))
		require.NoError(t, os.WriteFile(path+".sha256", fmt.Appendf(nil, "%x\n", sha256.Sum256(text)), 0o644))
	}
	archive := testenv.Read(t, path)
	text, err := Decompress(nil, archive, Options{})
	require.NoError(t, err, path)
	sum := sha256.Sum256(text)
	assert.Equal(t, string(bytes.TrimSpace(testenv.Read(t, path+".sha256"))), hex.EncodeToString(sum[:]), path)
	return archive
}

// Released archives must decode for ever, so a failure here is never mended by
// changing a file in testdata: a better method takes a new number.
func TestGoldenArchivesDecode(t *testing.T) {
	t.Parallel()
	for number := 0; (codec.Method{byte(number)}).Validate(1) == nil; number++ {
		archive := golden(t, fmt.Sprint("method", number), func() (text, stream []byte) { return goldenStream(t, number) })
		assert.EqualValues(t, number, archive[container.StartSize])
	}
	golden(t, "series", func() (text, stream []byte) {
		text = sample.Log(1, 9000)
		return text, compress(t, text, Options{Rsyncable: true, BlockSize: 4096})
	})
	// It has copies that resume, that span blocks and that fill one, and it outgrows its window.
	golden(t, "long", func() (text, stream []byte) {
		text = slices.Concat(backups(1)[:40_000], backups(2)[100_000:130_000], sample.Periodic(backups(1)[:70_000], 400_000))
		for at := 50_000; at < 200_000; at += 7001 {
			text[at]++
		}
		return text, compress(t, text, Options{Long: 1, BlockSize: smallBlock})
	})
}
