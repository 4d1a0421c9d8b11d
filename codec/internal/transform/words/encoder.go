package words

import (
	"encoding/binary"

	"flexz/internal/arena"
)

// An Encoder applies the transform. The zero value is ready, and its tables are
// reused from call to call.
type Encoder struct {
	lines     unwrapper
	tokenizer tokenizer
	book      codebook
	coded     []byte
}

// EncoderMemory returns the most bytes that an Encoder holds for a text of size
// bytes, its output included.
func EncoderMemory(size int) int64 {
	sum := int64(1 << 15) // the Encoder itself
	for _, table := range [...]int{
		size + padding, mostBreaks(size), 4 * mostTokens(size), 4 << slotBits(size),
		termSize * mostTerms(size), 8 * mostTerms(size), codeSize * mostTerms(size), size + overrun,
	} {
		sum += tableMemory(table)
	}
	return sum
}

// overrun is how far the output may pass the text's length before that is noticed.
const overrun = mostHeader + mostEntrySize + 16

// Encode returns text with its words replaced, or false if that would not pay. The
// result is shorter than text, and valid until the next call.
func (e *Encoder) Encode(text []byte, style Style) (coded []byte, ok bool) {
	p, ok := style.choose(text)
	if !ok {
		return nil, false
	}
	return e.encode(text, p)
}

// encode is Encode once the sample has been judged.
func (e *Encoder) encode(text []byte, p policy) (coded []byte, ok bool) {
	e.lines.unwrap(text)
	fits := e.tokenizer.tokenize(e.lines.joined)
	v := &e.tokenizer.vocabulary
	if !fits || len(e.tokenizer.tokens) < p.leastReuse*len(v.terms) {
		return nil, false
	}
	v.foldCapitals()
	e.book.header = header{layout: p.layout, saved: len(text) - len(e.lines.joined), breaks: e.lines.breaks}
	e.book.build(v, p)

	e.coded = arena.Sized(e.coded, len(text)+overrun)
	limit := len(text) - (len(text)-e.tokenizer.verbatim)*p.leastSaving/100
	coded = e.appendList(e.book.appendTo(e.coded[:0]), limit)
	n := e.writeCodes(len(coded), limit)
	if n >= limit {
		return nil, false
	}
	return e.coded[:n], true
}

// appendList stops once dst has limit bytes.
func (e *Encoder) appendList(dst []byte, limit int) []byte {
	v, listed, shared := &e.tokenizer.vocabulary, e.book.listed, 0
	for i := 0; i < len(listed) && len(dst) < limit; i++ {
		var next []byte
		if i+1 < len(listed) {
			next = v.spelling(&v.terms[listed[i+1].term()])
		}
		dst, shared = appendEntry(dst, v.spelling(&v.terms[listed[i].term()]), next, shared)
	}
	return dst
}

// writeCodes writes the tokens at coded[n:], and returns their end. It stops once
// that is limit or more.
func (e *Encoder) writeCodes(n, limit int) int {
	coded, codes, spaceFrom := e.coded, e.book.codes, e.book.layout.spaceFrom()
	last, spaces := otherClass, 0
	for _, t := range e.tokenizer.tokens {
		if n >= limit {
			return n
		}
		c := codes[t.term()]
		first := c.class
		if c.size == 0 {
			first, c.class = e.outerClasses(t)
		}
		// What the text has here, less what the decoder would put.
		missing := spaces - impliedSpaces(last, first, spaceFrom)
		coded[n] = ' '
		n += max(missing, 0)
		if missing < 0 {
			n = e.writeVerbatim(n, nil, limit)
		}
		if c.size == 0 {
			n = e.spell(n, t, limit)
		} else {
			binary.LittleEndian.PutUint32(coded[n:n+4], c.bytes)
			n += int(c.size)
		}
		last, spaces = c.class, t.spaces()
	}
	return n
}

// outerClasses returns the classes at the two ends of a token that has no code.
func (e *Encoder) outerClasses(t token) (first, last class) {
	v := &e.tokenizer.vocabulary
	term := &v.terms[t.term()]
	if term.count == 0 {
		return otherClass, otherClass
	}
	return classOfByte(v.text[term.start]), classOfByte(v.text[term.start+term.length-1])
}

// spell writes a token that has no code.
func (e *Encoder) spell(n int, t token, limit int) int {
	v := &e.tokenizer.vocabulary
	term := &v.terms[t.term()]
	if term.count == 0 {
		return e.writeVerbatim(n, v.spelling(term), limit)
	}
	for _, b := range v.spelling(term) {
		if n >= limit {
			break
		}
		if !e.book.literals.has(b) {
			e.coded[n] = e.book.flags[escapeFlag]
			n++
		}
		e.coded[n] = b
		n++
	}
	return n
}

// writeVerbatim writes data as it is. Even if it is empty, no space is implied around it.
func (e *Encoder) writeVerbatim(n int, data []byte, limit int) int {
	if n+len(data) >= limit {
		return limit
	}
	coded := binary.AppendUvarint(append(e.coded[:n], e.book.flags[verbatimFlag]), uint64(len(data)))
	return len(append(coded, data...))
}
