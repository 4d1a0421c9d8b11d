package transform_test

import (
	"bytes"
	"compress/gzip"
	"encoding/hex"
	"slices"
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

// A hexStream is a toy transform of hexadecimal digits. Their bytes are its text, or if
// codesPiece is set its side information.
type hexStream struct {
	codesPiece bool
	decoded    []byte
}

func (s *hexStream) Next(_ *[]byte, src []byte, _ int) piece.Piece {
	s.decoded, _ = hex.AppendDecode(nil, src) // up to the first byte that is no digit
	p := piece.Piece{Size: 2 * len(s.decoded), Last: 2*len(s.decoded) < len(src)}
	if !s.codesPiece {
		p.Text, s.decoded = s.decoded, nil
	}
	return p
}

func (s *hexStream) AppendSide(dst []byte) []byte    { return append(dst, s.decoded...) }
func (s *hexStream) Clone(piece.Stream) piece.Stream { return &hexStream{codesPiece: s.codesPiece} }

// addHex returns the sizes of the pieces that have been rebuilt.
func addHex(t *testing.T, codesPiece bool) (rebuilt *[]int) {
	rebuilt = new([]int)
	transform.AddRow(t, hexSignature, &hexStream{codesPiece: codesPiece}, func(dst, text, side []byte) bool {
		*rebuilt = append(*rebuilt, len(dst))
		digits := hex.AppendEncode(nil, slices.Concat(text, side))
		return copy(dst, digits) == len(dst)
	}, codesPiece)
	return rebuilt
}

func inHex(data []byte) []byte { return append(hex.AppendEncode([]byte(hexSignature), data), '.') }

func gzipOf(t *testing.T, text []byte) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, err := w.Write(text)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return out.Bytes()
}

// throughCodec returns the payload of a block that has come back, and its recompressed streams.
func throughCodec(t *testing.T, block []byte, recompress bool) (m codec.Method, payload []byte, streams int) {
	r, err := codec.NewRecipe(3, codec.LevelConfig(3, lzw.LZFG), fp.Flexible)
	require.NoError(t, err)
	r.Recompress, r.BlockSize = recompress, codec.MaxBlock
	var c codec.Coder
	m, payload, err = c.Encode(nil, block, r)
	require.NoError(t, err)
	decoded := make([]byte, len(block))
	require.NoError(t, new(codec.Coder).Decode(decoded, payload, m))
	require.True(t, bytes.Equal(block, decoded))
	return m, payload, c.Recompressed
}

func TestATransformIsOneRow(t *testing.T) {
	block := gzipOf(t, inHex(gzipOf(t, sample.Log(1, 20_000))))
	_, before, streams := throughCodec(t, block, true)
	assert.Equal(t, 1, streams)

	rebuilt := addHex(t, false)
	_, after, streams := throughCodec(t, block, true)
	assert.Equal(t, 2, streams, "it is found in a text, and its own text is searched")
	assert.Less(t, len(after), len(before))

	*rebuilt = nil
	throughCodec(t, inHex(sample.Log(1, 20_000)), false)
	assert.Empty(t, *rebuilt, "the row needs recompression")
}

func TestATransformMayCodeItsOwnPiece(t *testing.T) {
	rebuilt := addHex(t, true)
	// The engine would shrink these bytes, and a search would find the stream in them.
	coded := slices.Concat(gzipOf(t, sample.Log(1, 20_000)), make([]byte, 100_000), sample.Random(1, 3<<20, 256))
	prose := sample.Words(1, 30_000)
	block := slices.Concat(prose, inHex(coded), prose)
	m, payload, streams := throughCodec(t, block, true)
	assert.Equal(t, []int{2 * len(coded), 2 * len(coded)}, *rebuilt, "it is one piece, checked and then decoded")
	assert.Zero(t, streams)
	assert.True(t, bytes.Contains(payload, coded), "the coded bytes are stored as they are")
	_, alone, _ := throughCodec(t, prose, true)
	assert.Less(t, len(payload), len(coded)+len(alone)*5/4, "the text on both sides is compressed as one")

	decoded := make([]byte, len(block))
	for _, cut := range []int{len(payload) / 2, len(payload) - 100} {
		assert.Error(t, new(codec.Coder).Decode(decoded, payload[:cut], m))
		n := new(codec.Coder).DecodeStart(decoded, payload[:cut], m)
		assert.True(t, bytes.HasPrefix(block, decoded[:n]))
	}
}

func TestCodedPiecesNestAndFollowOneAnother(t *testing.T) {
	rebuilt := addHex(t, true)
	first, second := sample.Random(1, 30_000, 256), sample.Random(2, 20_000, 256)
	_, payload, streams := throughCodec(t, slices.Concat(gzipOf(t, inHex(first)), inHex(second)), true)
	assert.Equal(t, 1, streams)
	assert.Len(t, *rebuilt, 4)
	assert.True(t, bytes.Contains(payload, slices.Concat(first, second)))
}
