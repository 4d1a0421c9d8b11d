package far

// A Splitter ends blocks where their content says, so that two texts which differ in
// one place are soon cut alike again. This is content-defined chunking, by a Rabin-Karp
// hash of so many bytes that even a text of a few repeating lines has variety enough.
type Splitter struct {
	shortest  int
	threshold uint64

	scanned int // bytes of the present block
	hash    uint64
}

const (
	hashedBits = 10
	hashed     = 1 << hashedBits
)

// NewSplitter returns a splitter whose blocks have about mean bytes, and half that at
// least. mean is 2 KiB or more.
func NewSplitter(mean int) *Splitter {
	return &Splitter{shortest: mean / 2, threshold: ^uint64(0) / uint64(mean/2)}
}

// End returns where the block that starts with text ends, or 0 if not within it. Until
// Reset, each text goes on from the last.
func (s *Splitter) End(text []byte) int {
	oldest := uint64(multiplier) // the weight of the byte that leaves the hash
	for range hashedBits {
		oldest *= oldest
	}
	hash := s.hash
	for at := max(s.scanned, s.shortest-hashed); at < len(text); at++ {
		change := gear[text[at]]
		if at >= s.shortest {
			change -= oldest * gear[text[at-hashed]]
		}
		hash = hash*multiplier + change
		if hash < s.threshold && at >= s.shortest {
			return at + 1
		}
	}
	s.scanned, s.hash = len(text), hash
	return 0
}

// Reset starts a block.
func (s *Splitter) Reset() { s.scanned, s.hash = 0, 0 }
