package bench

import (
	"bytes"
	"errors"
	"strings"

	"golang.org/x/text/encoding/unicode"
)

// ParseWords reads a word list for lzw.Static: one word a line, spaces and all.
// It takes UTF-8 or UTF-16, with or without a byte-order mark, and any line
// ending, and skips blank lines. Other encodings are taken byte for byte.
func ParseWords(data []byte) ([]string, error) {
	if order, ok := utf16Order(data); ok {
		if len(data)%2 != 0 {
			return nil, errors.New("the word list looks like UTF-16 but ends in half a character")
		}
		var err error
		if data, err = unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data); err != nil {
			return nil, err
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, errors.New("the word list holds NUL bytes; save it as UTF-8 or UTF-16 text")
	}
	var words []string
	for line := range strings.FieldsFuncSeq(string(data), func(r rune) bool { return r == '\n' || r == '\r' }) {
		// Lists that were joined have a mark at the start of each.
		if word := strings.TrimPrefix(line, "\uFEFF"); strings.TrimSpace(word) != "" {
			words = append(words, word)
		}
	}
	if len(words) == 0 {
		return nil, errors.New("the word list is empty")
	}
	return words, nil
}

// utf16Order goes by the mark or, without one, by which half of each pair of
// bytes is more often zero, as it is in every line break.
func utf16Order(data []byte) (order unicode.Endianness, isUTF16 bool) {
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	marked := bytes.HasPrefix(data, []byte{0xFF, 0xFE}) || bytes.HasPrefix(data, []byte{0xFE, 0xFF})
	if zeros[0] > zeros[1] {
		return unicode.BigEndian, true
	}
	return unicode.LittleEndian, marked || zeros[1] > 0
}
