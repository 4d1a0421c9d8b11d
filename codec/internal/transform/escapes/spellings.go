package escapes

import (
	"fmt"
	"strings"
	"sync"
)

// escapable is the bytes of base64 and its line breaks that writers escape.
const escapable = "+/\n\r\t "

// The classes of bytes.
const (
	foreign = iota
	plain   // a digit that is never escaped
	either  // in escapable
	opener  // starts an escape
	inner   // is only within one
)

var classes = func() (classes [256]uint8) {
	for class, members := range [...]string{
		plain: "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_", either: escapable, opener: `\%&`, inner: "#;",
	} {
		for _, c := range []byte(members) {
			classes[c] = uint8(class)
		}
	}
	return classes
}()

// meanings has the byte that each escape stands for. None is the front of another.
var meanings = sync.OnceValue(func() map[string]byte {
	once := map[string]byte{`\/`: '/', `\+`: '+', `\n`: '\n', `\r`: '\r', `\t`: '\t', "&sol;": '/', "&plus;": '+', "&NewLine;": '\n'}
	capitals := strings.NewReplacer("%x", "%X", "2x", "2X", "4x", "4X")
	for _, c := range []byte(escapable) {
		for _, format := range [...]string{`\u%04x`, `\x%02x`, "%%%02x", "&#%d;", "&#%03d;", "&#x%x;", "&#x%02x;", "&#x%04x;"} {
			once[fmt.Sprintf(format, c)] = c
			once[fmt.Sprintf(capitals.Replace(format), c)] = c
		}
	}
	// A document within another is escaped twice.
	again := strings.NewReplacer(`\`, `\\`, "%", "%25", "&", "&amp;")
	all := map[string]byte{`\\\/`: '/'}
	for escape, c := range once {
		all[escape], all[again.Replace(escape)] = c, c
	}
	return all
})

// spellings has the one way in which a stream spells each byte of escapable, once it has met that.
type spellings [len(escapable)]string

// parse returns the index in escapable of the byte that the front of src spells. size is 0 if there is none.
func (s *spellings) parse(src []byte) (index, size int) {
	if classes[src[0]] == either {
		return strings.IndexByte(escapable, src[0]), 1
	}
	for index, known := range s {
		if known != "" && len(src) >= len(known) && string(src[:len(known)]) == known {
			return index, len(known)
		}
	}
	for size = 2; classes[src[0]] == opener && size <= min(len(src), maxEscape); size++ {
		if c, ok := meanings()[string(src[:size])]; ok {
			return strings.IndexByte(escapable, c), size
		}
	}
	return 0, 0
}

// read returns the byte that the front of src spells. size is 0 if there is none, or if that had another spelling.
func (s *spellings) read(src []byte) (c byte, size int) {
	index, size := s.parse(src)
	if size > 0 && s[index] == "" {
		s[index] = string(src[:size])
	}
	if s[index] != string(src[:size]) {
		return 0, 0
	}
	return escapable[index], size
}

// hideBase64 reports whether there is an escape that base64 cannot keep as a line break.
func (s *spellings) hideBase64() bool {
	for _, known := range s {
		if len(known) > 1 && known != `\n` && known != `\r` {
			return true
		}
	}
	return false
}
