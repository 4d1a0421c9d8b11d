// Package piece is what the transforms of streams have in common.
//
// A stream is a run of bytes that encodes a text, as Deflate and base64 do. It is taken
// in pieces. Each can be rebuilt from its own text and its side information, which is
// whatever else that takes. So a stream of any length needs bounded memory, and may cross
// the edges of blocks that are decoded independently.
package piece

// MaxHistory is the most that a piece's History may be.
const MaxHistory = 32 << 10

// A Piece is the bytes that one call of Stream.Next took.
type Piece struct {
	// Size is how many bytes Next took.
	Size int
	// Text is what those bytes encode, after History bytes that repeat the stream's text
	// just before, which rebuilding needs too.
	Text    []byte
	History int
	// Straddling is the stream's text between the last piece's and this one's own. Its
	// code lies across the pieces' edge, so their side information spells out those bits instead.
	Straddling []byte
	// Last is set if the stream ends here, properly or because what follows is not
	// valid. Broken tells the second case from the first.
	Last, Broken bool
}

// A Stream reads one stream, for an encoder.
type Stream interface {
	// Next takes the front of src, which is not empty and follows the last piece's
	// bytes. It takes all of src, unless the stream ends or the text passes most bytes,
	// which it may do by 64 KiB. The piece is valid until the next call, and src stays as it is until then.
	// Its text may be kept in buffer, which the streams at one depth take turns at.
	Next(buffer *[]byte, src []byte, most int) Piece
	// AppendSide appends what the transform's Rebuild needs, beside the text and the
	// size, to give back the last piece's bytes. It may be slow, and is not always
	// called. If it appends nothing that rebuilds the piece, the piece stays as it is.
	AppendSide(dst []byte) []byte
	// Clone returns a stream that goes on from the same place, and shares no memory
	// that either changes. It may take the memory of spare, a stream of its type, or nil.
	Clone(spare Stream) Stream
}

// A Keeper is a Stream whose rebuilder keeps a table from one piece to the next in a block.
// The side information spells out the table, unless the piece before was recorded.
type Keeper interface {
	Stream
	// TableSize returns how many bytes of the last piece's side information are the table.
	TableSize() int
	// Recorded says that a decoder will rebuild the last piece.
	Recorded()
}
