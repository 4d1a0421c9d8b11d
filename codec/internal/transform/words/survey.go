package words

import "math/bits"

// A survey is counts over pieces of a text that are evenly spread.
type survey struct {
	pieces int
	// The pieces of each kind. Some are of none.
	binary, prose, ideographic int
	// The bytes of each kind in pieces that are not binary. Letters include digits.
	letters, digits int
}

const (
	pieceSize = 256
	// A piece of prose has so many spaces between small letters, or so many ideographs.
	proseSpaces     = 10
	proseIdeographs = 20
)

// takeSurvey reads a sixteenth of text, but from 8 to 128 pieces. text has pieceSize+2 bytes or more.
func takeSurvey(text []byte) survey {
	s := survey{pieces: min(max(len(text)/(16*pieceSize), 8), 128)}
	step := (len(text) - pieceSize - 2) / (s.pieces - 1)
	for i := range s.pieces {
		s.add(text[i*step:][:pieceSize+2])
	}
	return s
}

func (s *survey) add(piece []byte) {
	if isBinary(piece) {
		s.binary++
		return
	}
	count := func(mask uint64) int { return bits.OnesCount64(mask & topBits) }
	small := func(x uint64) uint64 { return x | within(x, 'a', 'z') }
	spaces, ideographs := 0, 0
	for at := 0; at < pieceSize; at += 8 {
		before, x, after := load(piece, at), load(piece, at+1), load(piece, at+2)
		spaces += count(small(before) & spacesOf(x) & small(after))
		ideographs += count(ideographsOf(x, after))
		s.letters += count(lettersOf(x))
		s.digits += count(within(x, '0', '9') &^ x)
	}
	switch {
	case spaces >= proseSpaces:
		s.prose++
	case ideographs >= proseIdeographs:
		s.ideographic++
	}
}

func (s *survey) percentOfPieces(n int) int { return 100 * n / s.pieces }
func (s *survey) percentOfBytes(n int) int  { return 100 * n / (s.pieces * pieceSize) }
