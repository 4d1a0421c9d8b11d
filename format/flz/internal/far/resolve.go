package far

import (
	"cmp"
	"sort"
)

// A Source has the contents before a block.
type Source interface {
	// Fetch fills dst from an offset in the archive's contents. It may give zeros, and add
	// the bytes later, since their edits have no carry. dst is a slice of the buffer that Resolve was given,
	// with the same end of capacity, so its capacity tells where in that buffer it lies.
	Fetch(dst []byte, offset int64)
}

// Contents is a Source that has all of the archive so far.
type Contents []byte

// Fetch implements Source.
func (c Contents) Fetch(dst []byte, offset int64) { copy(dst, c[offset:]) }

// Resolve fills dst with a block's bytes from start on. The fresh ones are in their
// places in text, and the copies come from src and base. dst may be that very part of text.
// The error is the base's.
func (l *Link) Resolve(dst, text []byte, start int, src Source, base *Base) (err error) {
	at, end := start, start+len(dst)
	edits := l.edits[sort.Search(len(l.edits), func(i int) bool { return l.edits[i].end() > start }):]
	if len(edits) > 0 && edits[0].start() < start { // a word of the base, whose carry comes from before dst
		var buffer [wordSize]byte
		from := edits[0].start()
		word := buffer[:edits[0].end()-from]
		err = l.Resolve(word, nil, from, nil, base)
		at, edits = at+copy(dst, word[start-from:]), edits[1:]
	}
	for _, c := range l.Copies[sort.Search(len(l.Copies), func(i int) bool { return l.Copies[i].end() > at }):] {
		first, stop := max(c.Start, at), min(c.end(), end)
		if first >= stop {
			break
		}
		if at < first {
			copy(dst[at-start:], text[at:first])
		}
		if part, source := dst[first-start:stop-start], l.Source(c)+int64(first-c.Start); source < 0 {
			err = cmp.Or(err, base.read(part, source))
		} else {
			src.Fetch(part, source)
		}
		at = stop
	}
	if at < end {
		copy(dst[at-start:], text[at:end])
	}
	for ; len(edits) > 0 && edits[0].start() < end; edits = edits[1:] {
		carry := edits[0].delta
		for i := edits[0].start() - start; i < min(edits[0].end(), end)-start; i++ {
			carry += int32(dst[i])
			dst[i], carry = byte(carry), carry>>8
		}
	}
	return err
}
