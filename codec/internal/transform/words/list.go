package words

import (
	"flexz/internal/arena"
	"flexz/internal/fields"
	"flexz/internal/prefix"
)

// A list is what the decoder's codes stand for: the 256 bytes, and then the words.
type list struct {
	entries []entry
	pool    []byte // the spellings, and then maxWord bytes that may be read
}

// An entry is a spelling's start in the pool, its length and its class.
type entry uint32

func newEntry(start, length int, c class) entry { return entry(start)<<8 | entry(length)<<2 | entry(c) }

func (e entry) start() int   { return int(e >> 8) }
func (e entry) length() int  { return int(e >> 2 & 63) }
func (e entry) class() class { return class(e & 3) }

func (l *list) spelling(e entry) []byte { return l.pool[e.start():][:e.length()] }

func poolSize(textSize int) int { return 256 + mostListBytes(textSize) + maxWord }

// read reads count entries, for a text of textSize bytes.
func (l *list) read(r *fields.Reader, count, textSize int) {
	l.entries = arena.Sized(l.entries, 256+count)
	l.pool = arena.Sized(l.pool, min(poolSize(textSize), 256+count*maxWord+maxWord))
	for b := range 256 {
		l.entries[b], l.pool[b] = newEntry(b, 1, classOfByte(byte(b))), byte(b)
	}
	var word [maxWord]byte
	start, length := 256, 0
	for i := range count {
		b := r.Byte()
		for ; b >= quote && length < maxWord; b = r.Byte() {
			if b == quote {
				b = r.Byte()
			}
			word[length] = b
			length++
		}
		shared := int(b)
		if b >= quote || length == 0 || shared > length || start+length+maxWord > len(l.pool) {
			r.Fail(errList)
		}
		if r.Failed {
			return
		}
		l.entries[256+i] = newEntry(start, length, classOfEntry(word[:length]))
		start += copy(l.pool[start:], word[:length])
		length = shared
	}
}

// mostEntrySize is the most bytes that appendEntry appends.
const mostEntrySize = 2*maxWord + 1

// appendEntry appends word, less the start that it shares with the entry before. It
// returns how many bytes the next one shares.
func appendEntry(dst, word, next []byte, shared int) ([]byte, int) {
	for _, b := range word[shared:] {
		if b <= quote {
			dst = append(dst, quote)
		}
		dst = append(dst, b)
	}
	shared = prefix.Common(word, next[:min(len(word), len(next), quote-1)])
	return append(dst, byte(shared)), shared
}
