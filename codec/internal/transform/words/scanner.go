package words

// A scanner finds where tokens end. Its masks have a bit for each byte of a chunk,
// and its fields are what the chunk before carries over.
type scanner struct {
	letter, space uint64 // 1 if the last byte was a letter, or a lone space
	symbols, cuts uint64 // of a character that straddles the chunks
}

// scan returns the bytes of the next chunk before which a token ends, and those of
// them that are a lone space between two letters. It reads a little past the chunk.
func (s *scanner) scan(text []byte) (cuts, spaces uint64) {
	chunk := (*[chunkSize + 2]byte)(text)
	var letters, all uint64
	for at := 0; at < chunkSize; at += 8 {
		x := load(chunk[:], at)
		letters = letters>>8 | gather(lettersOf(x))
		spaces = spaces>>8 | gather(spacesOf(x))
		all |= x
	}
	if all&topBits != 0 {
		var symbols uint64
		symbols, cuts = s.findSymbols(chunk)
		letters &^= symbols
	} else {
		cuts, s.symbols, s.cuts = s.cuts, 0, 0
	}
	before, after := letters<<1|s.letter, letters>>1
	if isLetter(chunk[chunkSize]) && s.symbols == 0 && !isSymbol(chunk[chunkSize], chunk[chunkSize+1]) {
		after |= 1 << 63
	}
	spaces &= before & after
	cuts = (cuts | (letters ^ before)) &^ (spaces<<1 | s.space)
	s.letter, s.space = letters>>63, spaces>>63
	return cuts, spaces
}

// findSymbols returns the bytes of symbols, and the cuts around ideographs.
func (s *scanner) findSymbols(chunk *[chunkSize + 2]byte) (symbols, cuts uint64) {
	var starts, ideographs uint64
	for at := 0; at < chunkSize; at += 8 {
		x, next := load(chunk[:], at), load(chunk[:], at+1)
		starts = starts>>8 | gather(symbolsOf(x, next))
		ideographs = ideographs>>8 | gather(ideographsOf(x, next))
	}
	symbols, cuts = s.symbols|starts|starts<<1|starts<<2, s.cuts|ideographs|ideographs<<3
	s.symbols, s.cuts = starts>>63|starts>>62, ideographs>>61
	return symbols, cuts
}
