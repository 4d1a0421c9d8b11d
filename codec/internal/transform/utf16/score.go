package utf16

// A class is what a unit says about whether it is in a text.
type class uint8

const (
	ascii     class = iota // letters and figures
	separator              // the rest of printable ASCII, tabs and line ends
	wideStop               // the punctuation of Chinese and Japanese
	letter                 // of an alphabet, or a symbol
	ideograph              // or a Hangul syllable
	doubtful               // reads as two characters of ASCII too
	byteOrderMark
	rare
	control
)

var latin1Classes = func() (classes [256]class) {
	for u := range classes {
		switch {
		case 'a' <= u|0x20 && u|0x20 <= 'z', '0' <= u && u <= '9':
			classes[u] = ascii
		case ' ' <= u && u <= '~', u == '\t', u == '\n', u == '\r':
			classes[u] = separator
		case u < 0xA0:
			classes[u] = control
		default:
			classes[u] = letter
		}
	}
	return classes
}()

func classOf(u uint16) class {
	switch {
	case u < 0x100:
		return latin1Classes[u]
	case u < 0x2020, 0x3040 <= u && u < 0x3100:
		return letter
	case 0x3000 <= u && u < 0x3020, 0xFF01 <= u && u < 0xFF20:
		return wideStop
	case u < 0x7F00 && ' ' <= byte(u) && byte(u) <= '~':
		return doubtful
	case 0x4E00 <= u && u < 0xA000, 0xAC00 <= u && u < 0xD800:
		return ideograph
	case u < 0x2800, 0xD800 <= u && u < 0xE000, 0xFF20 <= u && u < 0xFFA0:
		return letter
	case u == 0xFEFF:
		return byteOrderMark
	}
	return rare
}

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
	ideographs bool // the last of them was one
}

// add counts a unit, and reports whether the score is at its best.
func (s *score) add(u uint16) bool {
	switch c := classOf(u); c {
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
			s.sum += 3 * (s.word - 1)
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
