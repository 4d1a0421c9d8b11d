package utf16

// A class is what a unit says about whether it is in a text.
type class uint8

const (
	rare class = iota
	control
	ascii     // letters and figures
	separator // the rest of printable ASCII, tabs and line ends
	wideStop  // the punctuation of Chinese and Japanese
	letter    // of an alphabet, or a symbol
	ideograph // or a Hangul syllable
	doubtful  // reads as two characters of ASCII too
	byteOrderMark
)

// classes has the class of each unit.
var classes [1 << 16]class

func init() {
	set := func(first, last int, c class) {
		for u := first; u <= last; u++ {
			classes[u] = c
		}
	}
	set(0, 0x9F, control)
	set('\t', '\n', separator)
	set('\r', '\r', separator)
	set(' ', '~', separator)
	set('0', '9', ascii)
	set('A', 'Z', ascii)
	set('a', 'z', ascii)
	set(0xA0, 0x27FF, letter) // the alphabets, punctuation and symbols
	set(0x4E00, 0x9FFF, ideograph)
	set(0xAC00, 0xD7FF, ideograph) // Hangul
	set(0xD800, 0xDFFF, letter)    // surrogates
	for high := int(' '); high <= '~'; high++ {
		set(high<<8|' ', high<<8|'~', doubtful)
	}
	set(0x3000, 0x301F, wideStop)
	set(0x3040, 0x30FF, letter) // kana
	set(0xFEFF, 0xFEFF, byteOrderMark)
	set(0xFF01, 0xFF1F, wideStop)
	set(0xFF20, 0xFF9F, letter) // full and half width
}

func (c class) isOdd() bool { return c <= control }

const (
	asciiScore = 2
	maxDrop    = 256 // a text is over when its score is this far below its best
	maxWord    = 64  // letters that one separator vouches for
	// Text in UTF-8 reads as ideographs, and the end of a C string as a separator.
	maxIdeographWord = 12
)

// A score rises over text and falls over anything else, so a text ends where it is
// highest: the X-drop rule of sequence alignment. Any number looks like some letter,
// so letters count for a text only once a separator has made them a word.
type score struct {
	sum, best  int
	word       int  // letters since the last separator
	ideographs bool // the last of those letters was an ideograph
}

// add weighs a unit by how strongly it tells for or against text, and reports whether sum is at its best.
func (s *score) add(u uint16) bool {
	switch c := classes[u]; c {
	case ascii:
		s.sum += asciiScore
	case letter, ideograph:
		s.sum--
		s.word, s.ideographs = min(s.word+1, maxWord), c == ideograph
	case separator, wideStop:
		if c == separator && s.ideographs {
			s.word = min(s.word, maxIdeographWord)
		}
		// A word of one letter earns nothing: tables of 32-bit offsets look like that.
		if s.word == 0 {
			s.sum += asciiScore
		} else {
			s.sum += 3 * (s.word - 1) // gives back the 1 that a letter cost, and adds what ASCII earns
		}
		s.word = 0
	case doubtful:
		s.sum--
	case byteOrderMark:
		s.sum += 16
	case rare:
		s.sum -= 8
	case control:
		s.sum, s.word = s.sum-32, 0
	}
	s.best = max(s.best, s.sum)
	return s.sum == s.best
}

func (s *score) over() bool { return s.sum < s.best-maxDrop }
