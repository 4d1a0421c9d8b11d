package far

// A Splitter ends blocks where their content says, so that two texts which differ in
// one place are soon cut alike again. This is content-defined chunking, by the rolling
// hash that finds a Finder's anchors.
type Splitter struct {
	shortest  int
	threshold uint64

	scanned int // bytes of the present block
	hash    uint64
}

// NewSplitter returns a splitter whose blocks have about mean bytes, and half that at least.
func NewSplitter(mean int) *Splitter {
	return &Splitter{shortest: mean / 2, threshold: ^uint64(0) / uint64(mean/2)}
}

// End returns where the block that starts with text ends, or 0 if not within it. Until
// Reset, each text goes on from the last.
func (s *Splitter) End(text []byte) int {
	const span = 64 // of the bytes in a hash
	hash := s.hash
	for at := max(s.scanned, s.shortest-span); at < len(text); at++ {
		hash = hash<<1 + gear[text[at]]
		if hash < s.threshold && at >= s.shortest {
			return at + 1
		}
	}
	s.scanned, s.hash = len(text), hash
	return 0
}

// Reset starts a block.
func (s *Splitter) Reset() { s.scanned, s.hash = 0, 0 }
