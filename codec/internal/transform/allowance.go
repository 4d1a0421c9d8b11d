package transform

import (
	"encoding/binary"

	"flexz/codec/internal/transform/piece"
)

// Waste is counted in bytes read or written. Each byte searched earns wastePerByte, so
// a stretch of false headers does not keep the streams after it from being found.
const (
	firstWaste       = 1 << 16
	wastePerByte     = 16
	startCost        = 512 // to set up a stream, and read its first tables
	searchedPerWaste = 8   // bytes searched for the end of a string, which is quick
)

// firstBombs lets even a small block be followed past a few megabytes of zeros.
const firstBombs = 4 << 20

// isBomb reports whether a piece has so much text that its few bytes are not worth the
// time, or much text for a code that repeats, and so compresses well as it is.
func isBomb(p piece.Piece, code []byte) bool {
	const leastText, likelyRatio, sureRatio = 1 << 14, 64, 400
	own := len(p.Text) - p.History
	if own < leastText || own/likelyRatio < p.Size {
		return false
	}
	if own/sureRatio >= p.Size {
		return true
	}
	// The code repeats if under a sixteenth of its four-byte strings have distinct 15-bit hashes.
	var seen [1 << 15]bool
	distinct := 0
	for at := 0; at+4 <= len(code); at++ {
		hash := binary.LittleEndian.Uint32(code[at:]) * 0x9E3779B1 >> 17 // Fibonacci hashing
		if !seen[hash] {
			seen[hash] = true
			distinct++
		}
	}
	return distinct < len(code)/16
}

// An allowance is what is left of the work that one block may cause. It keeps the
// directory within the format's limits, and the encoder's time linear in the block's size.
type allowance struct {
	expansion int   // text of pieces, recorded or not. At 0 the search is over.
	bombs     int   // text of bombs, which are followed for what may come after them
	waste     int64 // on streams that turn out to be none
	directory int   // the most bytes in the directory
	coded     int   // and in Result.Coded
	toCode    int   // bytes of pieces for a transform's own model, recorded or not
}

func newAllowance(blockSize int, o Options) allowance {
	a := allowance{waste: firstWaste, directory: o.directoryRoom(blockSize), coded: blockSize, toCode: maxCodedPieces(blockSize)}
	if blockSize <= MaxBlock {
		a.expansion, a.bombs = maxExpansion(blockSize, o.Extends()), maxExpansion(blockSize, false)/2+firstBombs
	}
	return a
}

// expand charges for an entry and its text, and reports whether they fit.
func (a *allowance) expand(textSize int) (fits bool) {
	fits = textSize+entryCost <= a.expansion
	a.expansion = max(a.expansion-textSize-entryCost, 0)
	return fits
}

// code charges for a piece that codes itself, if it fits.
func (a *allowance) code(size int) (fits bool) {
	if fits = size <= a.toCode; fits {
		a.toCode -= size
	}
	return fits
}

// bomb charges for a piece that isBomb, and reports whether its stream may be followed further.
func (a *allowance) bomb(p piece.Piece) (goesOn bool) {
	if a.bombs > 0 {
		a.bombs -= len(p.Text)
		return true
	}
	a.expand(len(p.Text))
	return false
}

// debt returns how many bytes the search must pass over before it may waste more.
func (a *allowance) debt() int { return int(max(-a.waste, 0) / wastePerByte) }
