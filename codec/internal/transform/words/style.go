package words

// A Style suits the transform to the engine behind it. It decides which texts are
// taken, and how they are coded. A decoder need not be told it.
type Style int

const (
	// Quick is for a dictionary coder that is not much slower than the transform. It
	// takes prose, and documents that are mostly words.
	Quick Style = iota
	// Thorough is for a slow dictionary coder, which a shorter text speeds up. It also
	// takes large source code and markup.
	Thorough
	// Modelled is for the path model, which predicts words by itself and gains less.
	// It takes only large prose, lists only frequent words, and keeps the spaces.
	Modelled
)

// A policy is how to code one text.
type policy struct {
	layout layout
	// The fewest uses for which a word is listed, and a run of other bytes.
	leastWordUses, leastOtherUses int
	mostOnes                      int // codes of one byte
	// The text is given up unless it has leastReuse tokens for each distinct one, and
	// what is not binary shrinks by leastSaving percent.
	leastReuse, leastSaving int
}

var (
	densePolicy  = policy{layout: dense, leastWordUses: 2, leastOtherUses: 16, mostOnes: 256, leastSaving: 33}
	spacedPolicy = policy{layout: spaced, leastWordUses: 32, leastOtherUses: MaxText, leastSaving: 10}
)

func (p policy) lists(token []byte, uses int) bool {
	switch {
	case len(token) < 2 || len(token) > maxWord:
		return false
	case isLetter(token[0]): // ideographs too
		return uses >= p.leastWordUses
	default:
		return uses >= p.leastOtherUses
	}
}

const (
	// Below minText the list costs more than it saves. Below largeText it does so
	// for all but plain prose.
	minText   = 4 << 10
	largeText = 256 << 10
)

// choose returns the policy for text, or false if a sample says that words would not pay.
// The figures are percentages: prose and binary of the pieces, letters and digits of the bytes.
func (style Style) choose(text []byte) (p policy, ok bool) {
	if len(text) < minText || len(text) > MaxText {
		return policy{}, false
	}
	s, large := takeSurvey(text), len(text) >= largeText
	binary, prose := s.percentOfPieces(s.binary), s.percentOfPieces(s.prose)
	letters, digits := s.percentOfBytes(s.letters), s.percentOfBytes(s.digits)
	if style == Modelled {
		return spacedPolicy, large && prose >= 75
	}
	if large {
		prose = s.percentOfPieces(s.prose + s.ideographic)
	}
	switch {
	case prose >= 75:
		return densePolicy, true
	case !large || 2*binary > prose:
		return policy{}, false
	case prose >= 25 && letters*100 >= 67*(100-binary): // two thirds of what is not binary
		return densePolicy, true
	case style == Quick || binary > 5:
		return policy{}, false
	case prose >= 25:
		return densePolicy, true
	}
	// Markup gains if it has few distinct names, which a sample cannot show.
	p = densePolicy
	p.leastReuse = 48
	return p, letters >= 50 && digits <= 8
}
