// Package piece is what the transforms of streams have in common.
//
// A stream is a run of bytes that encodes a text, as Deflate and base64 do. It is
// taken in pieces, and each piece's bytes can be rebuilt from its own text and recipe
// alone. So a stream of any length needs bounded memory, and may cross the edges of
// blocks that are decoded independently.
package piece

// A Piece is the bytes that one call of Stream.Next took.
type Piece struct {
	// Size is how many bytes those are.
	Size int
	// Text is what they encode, after History bytes that repeat the stream's text
	// just before, which rebuilding needs too.
	Text    []byte
	History int
	// Straddling is the stream's text between the last piece's and this one's own. Its
	// code lies across their edge, so their recipes spell out those bits instead.
	Straddling []byte
	// Last is set if the stream ends here, properly or because what follows is not
	// valid. Broken tells the second case from the first.
	Last, Broken bool
}

// A Stream reads one stream, for an encoder.
type Stream interface {
	// Next takes the front of src, which is not empty and follows the last piece's
	// bytes. It takes all of src, unless the stream ends or the text passes most bytes,
	// which it may do by about a thousand. The piece is valid until the next call.
	Next(src []byte, most int) Piece
	// AppendRecipe appends what the transform's Rebuild needs, beside the text and the
	// size, to give back the last piece's bytes. It may be slow, and is not always
	// called. It reports false if it finds the piece not worth it.
	AppendRecipe(dst []byte) ([]byte, bool)
	// Clone returns a stream that goes on from the same place, and shares no memory
	// that either changes.
	Clone() Stream
}
