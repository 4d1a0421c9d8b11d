// Package bench is the lab. It compares greedy and flexible parsing, checks
// flexible parsing against an independent minimum, and traces a parse, all with
// the parsers that the compressor uses.
package bench

import (
	"bytes"
	"compress/flate"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/ulikunitz/xz/lzma"

	"flexz/codec"
	"flexz/format/codestream"
	"flexz/format/flz"
	"flexz/format/z"
	"flexz/fp"
	"flexz/lzw"
)

// An Outcome is what one parser made of a text.
type Outcome struct {
	// Codes counts data codes only.
	Codes int `json:"codes"`
	// Bytes is the coded size, framed as in a .flz archive.
	Bytes int `json:"bytes"`
	// Seconds is the wall-clock time to parse and encode, on one thread.
	Seconds float64 `json:"seconds"`
}

// A Comparison sets the two parsers side by side.
type Comparison struct {
	Greedy   Outcome `json:"greedy"`
	Flexible Outcome `json:"flexible"`
}

// Compare encodes the whole text with each parser, and decodes it again to check.
// It counts the same codes as Verify. Semistatic's word list counts among the bytes.
func Compare(text []byte, config lzw.Config, coder Coder) (Comparison, error) {
	return CompareBlocks(text, config, coder, 0)
}

// CompareBlocks is Compare on blocks of blockSize bytes, each of which starts with a
// new dictionary, as in an archive. A blockSize of 0 takes the text whole.
func CompareBlocks(text []byte, config lzw.Config, coder Coder, blockSize int) (Comparison, error) {
	if err := config.Validate(); err != nil {
		return Comparison{}, err
	}
	if coder > Model {
		return Comparison{}, fmt.Errorf("unknown coder %v", coder)
	}
	if blockSize < 0 {
		return Comparison{}, fmt.Errorf("the block size must be 0 or more, not %d", blockSize)
	}
	if blockSize == 0 || blockSize > len(text) {
		blockSize = max(len(text), 1)
	}
	if limit := CompareLimit(config, coder); blockSize > limit {
		return Comparison{}, fmt.Errorf("is over the limit of %d MiB for %v in one block, which needs gigabytes of memory", limit>>20, config.Kind)
	}
	greedy, err := measure(text, blockSize, config, coder, fp.Greedy)
	if err != nil {
		return Comparison{}, err
	}
	flexible, err := measure(text, blockSize, config, coder, fp.Flexible)
	return Comparison{greedy, flexible}, err
}

// CompareLimit returns the longest text that Compare takes, or block that CompareBlocks does.
func CompareLimit(config lzw.Config, coder Coder) int {
	if config.Bits == 0 || neverFills(config.Kind) || coder == Model { // the model keeps evicted phrases too
		return wholeTextLimit(config)
	}
	return 1 << 30
}

// wholeTextLimit keeps a dictionary that is never reset within about 6 GB.
func wholeTextLimit(config lzw.Config) int {
	switch config.Kind {
	case lzw.LZW, lzw.LZ78, lzw.FPA, lzw.Static, lzw.Semistatic, lzw.LZ77, lzw.Triples, lzw.LZFG:
		return 128 << 20
	default: // a trie node for nearly every byte
		return 16 << 20
	}
}

// framing measures the bytes that an archive adds to its payloads.
var framing = sync.OnceValues(func() (perArchive, perBlock int) {
	empty, _ := flz.Compress(nil, nil, flz.Options{}) // valid options, and a buffer
	stored, _ := flz.Compress(nil, []byte{0}, flz.Options{})
	return len(empty), len(stored) - len(empty) - 1
})

func measure(text []byte, blockSize int, config lzw.Config, coder Coder, parser fp.Parser) (Outcome, error) {
	perArchive, perBlock := framing()
	outcome := Outcome{Bytes: perArchive}
	lab := codec.Lab{Config: config, Spelling: codec.Spelling(coder)}
	for block := range slices.Chunk(text, blockSize) {
		start := time.Now()
		payload, codes, err := lab.Encode(block, parser)
		if err != nil {
			return Outcome{}, err
		}
		outcome.Seconds += time.Since(start).Seconds()
		outcome.Codes += codes
		outcome.Bytes += perBlock + len(payload)

		decoded := make([]byte, len(block))
		if err = lab.Decode(decoded, payload); err == nil && !bytes.Equal(decoded, block) {
			err = errors.New("other bytes came back")
		}
		if err != nil {
			return Outcome{}, fmt.Errorf("%v %v does not decode: %w", parser, config.Kind, err)
		}
	}
	return outcome, nil
}

// References are the sizes that other compressors reach.
type References struct {
	// Deflate is by compress/flate at its best level.
	Deflate int `json:"deflate"`
	// LZMA is by github.com/ulikunitz/xz, which searches less hard than xz.
	LZMA int `json:"lzma"`
	// Compress is the size of the .Z file that Unix compress writes with 16 bits.
	Compress int `json:"compress"`
}

// Reference compresses text with Deflate, with LZMA and as compress does.
func Reference(text []byte) (References, error) {
	var deflated, packed, compressed bytes.Buffer
	d, err := flate.NewWriter(&deflated, flate.BestCompression)
	if err != nil {
		return References{}, err
	}
	l, err := lzma.WriterConfig{DictCap: min(max(len(text), lzma.MinDictCap), 16<<20)}.NewWriter(&packed)
	if err != nil {
		return References{}, err
	}
	c, err := z.NewWriter(&compressed, z.Options{Effort: codestream.Fastest})
	if err != nil {
		return References{}, err
	}
	_, deflateErr := d.Write(text)
	_, lzmaErr := l.Write(text)
	_, compressErr := c.Write(text)
	err = errors.Join(deflateErr, lzmaErr, compressErr, d.Close(), l.Close(), c.Close())
	return References{deflated.Len(), packed.Len(), compressed.Len()}, err
}
