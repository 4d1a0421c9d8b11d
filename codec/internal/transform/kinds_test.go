package transform_test

import (
	"bytes"
	"compress/gzip"
	"encoding/hex"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/codec"
	"flexz/codec/internal/transform"
	"flexz/codec/internal/transform/piece"
	"flexz/fp"
	"flexz/internal/sample"
	"flexz/lzw"
)

const hexSignature = "%HEX%"

// A hexStream is a toy transform of hexadecimal digits, whose bytes are its text.
type hexStream struct{}

func (hexStream) Next(_ *[]byte, src []byte, _ int) piece.Piece {
	text, _ := hex.AppendDecode(nil, src) // up to the first byte that is no digit
	return piece.Piece{Size: 2 * len(text), Text: text, Last: 2*len(text) < len(src)}
}

func (hexStream) AppendSide(dst []byte) []byte    { return dst }
func (hexStream) Clone(piece.Stream) piece.Stream { return hexStream{} }

// addHex returns the sizes of the pieces that have been rebuilt.
func addHex(t *testing.T) (rebuilt *[]int) {
	rebuilt = new([]int)
	transform.AddRow(t, hexSignature, hexStream{}, func(dst, text, _ []byte) bool {
		*rebuilt = append(*rebuilt, len(dst))
		return copy(dst, mixedHex(text)) == len(dst)
	})
	return rebuilt
}

// mixedHex has both cases, so that the real transform of hexadecimal leaves it alone.
func mixedHex(data []byte) []byte {
	return bytes.ReplaceAll(hex.AppendEncode(nil, data), []byte("a"), []byte("A"))
}

func inHex(data []byte) []byte { return []byte(hexSignature + string(mixedHex(data)) + ".") }

func gzipOf(t *testing.T, text []byte) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, err := w.Write(text)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return out.Bytes()
}

// throughCodec returns the payload of a block that has come back, and its recompressed streams.
func throughCodec(t *testing.T, block []byte, recompress bool) (payload []byte, streams int) {
	r, err := codec.NewRecipe(3, codec.LevelConfig(3, lzw.LZFG), fp.Flexible)
	require.NoError(t, err)
	r.Recompress, r.BlockSize = recompress, codec.MaxBlock
	var c codec.Coder
	m, payload, err := c.Encode(nil, block, r)
	require.NoError(t, err)
	decoded := make([]byte, len(block))
	require.NoError(t, new(codec.Coder).Decode(decoded, payload, m))
	require.True(t, bytes.Equal(block, decoded))
	return payload, c.Recompressed
}

func TestATransformIsOneRow(t *testing.T) {
	block := gzipOf(t, inHex(gzipOf(t, sample.Log(1, 20_000))))
	before, streams := throughCodec(t, block, true)
	assert.Equal(t, 1, streams)

	rebuilt := addHex(t)
	after, streams := throughCodec(t, block, true)
	assert.Equal(t, 2, streams, "it is found in a text, and its own text is searched")
	assert.Less(t, len(after), len(before))

	*rebuilt = nil
	throughCodec(t, inHex(sample.Log(1, 20_000)), false)
	assert.Empty(t, *rebuilt, "the row needs recompression")
}
