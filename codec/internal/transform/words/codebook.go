package words

import (
	"bytes"
	"cmp"
	"math/bits"
	"slices"

	"flexz/internal/arena"
)

// A codebook is the choice of which terms to list, and of their codes.
type codebook struct {
	header
	flags  [flagCount]byte
	listed []ranked // in the order of their codes
	codes  []code   // by term
}

// A ranked is a term's index, under a key to sort it by.
type ranked uint64

const indexBits = 19 // enough for maxWords

func (r ranked) term() uint32 { return uint32(r & (1<<indexBits - 1)) }

// A code is how a term is written, if that takes at most four bytes.
type code struct {
	bytes uint32 // the first is lowest
	size  uint8  // or 0, if the term is spelled out
	class class
}

const codeSize = 8

func (c code) after(flag byte) code { return code{c.bytes<<8 | uint32(flag), c.size + 1, c.class} }

// build fills the codebook, whose layout is set already.
func (c *codebook) build(v *vocabulary, p policy) {
	uses := c.chooseWords(v, p)
	c.chooseLiterals(&uses, len(v.text))
	others := c.literals.others()
	leads := others[copy(c.flags[:], others):]
	c.shareLeads(v, len(leads), p)
	c.assign(v, leads)
}

// chooseWords lists the terms that are frequent enough, the most frequent first. It
// returns how often each byte is used in the others.
func (c *codebook) chooseWords(v *vocabulary, p policy) (uses [256]int) {
	c.listed = arena.Sized(c.listed, len(v.terms))[:0]
	for i := range v.terms {
		switch t := &v.terms[i]; {
		case t.small != 0 || t.count == 0:
		case p.lists(v.spelling(t), int(t.count)):
			c.listed = append(c.listed, ranked(MaxText-t.count)<<indexBits|ranked(i))
		default:
			for _, b := range v.spelling(t) {
				uses[b] += int(t.count)
			}
		}
	}
	slices.Sort(c.listed)
	return uses
}

// chooseLiterals leaves the bytes that are used most to stand for themselves.
func (c *codebook) chooseLiterals(uses *[256]int, size int) {
	// With this many values that are not literals, there are leads enough for maxWords codes.
	const fewestOthers = 48
	uses[' '] = 2 * MaxText                       // the encoder never escapes a lone space
	for rare := size >> 14; ; rare = 2*rare + 1 { // escaping a byte that is under 1 in 16,384 costs little
		c.literals = byteSet{}
		for b, n := range uses {
			if n > rare || c.layout == spaced && endsWords(byte(b)) {
				c.literals.add(byte(b))
			}
		}
		if len(c.literals.others()) >= fewestOthers {
			return
		}
	}
}

// endsWords reports whether the path model ends a word at b, which would make b a poor
// lead. A few such values are let through, to be the flags.
func endsWords(b byte) bool {
	return b < 0x80 && (b|0x20)-'a' >= 26 && (b == 0 || b > flagCount)
}

// shareLeads shares the leads among the three lengths of code, for the fewest bytes.
func (c *codebook) shareLeads(v *vocabulary, leads int, p policy) {
	c.entries = len(c.listed)
	perLead := 1 << c.layout.trailBits()
	// twosFor leaves the codes of three bytes as few leads as will hold the list.
	twosFor := func(ones int) int {
		excess := max(c.entries-ones-(leads-ones)*perLead, 0)
		gain := perLead*perLead - perLead
		return leads - ones - (excess+gain-1)/gain
	}
	uses := func(from, to int) (sum int) {
		for _, r := range c.listed[min(from, c.entries):min(to, c.entries)] {
			sum += int(v.terms[r.term()].count)
		}
		return sum
	}
	// A lead is made a code of its own while that saves more than it costs the words
	// that it pushes from two bytes to three.
	c.ones, c.twos = 0, twosFor(0)
	for c.ones < min(p.mostOnes, c.entries) {
		ones, twos := c.ones+1, twosFor(c.ones+1)
		if twos < 0 || uses(c.ones, ones) <= uses(ones+twos*perLead, c.ones+c.twos*perLead) {
			break
		}
		c.ones, c.twos = ones, twos
	}
}

// assign sorts the words of each length of code, and gives every term its code.
func (c *codebook) assign(v *vocabulary, leads []byte) {
	trailBits := c.layout.trailBits()
	firstThree := min(c.ones+c.twos<<trailBits, c.entries)
	c.codes = arena.Zeroed(c.codes, len(v.terms))
	for trailing, part := range [...][]ranked{c.listed[:c.ones], c.listed[c.ones:firstThree], c.listed[firstThree:]} {
		sortBySpelling(part, v)
		firstLead := [...]int{0, c.ones, c.ones + c.twos}[trailing]
		for i, r := range part {
			written := code{class: classOfEntry(v.spelling(&v.terms[r.term()]))}
			for range trailing {
				written = written.after(byte(i) | byte(0xFF<<trailBits))
				i >>= trailBits
			}
			c.codes[r.term()] = written.after(leads[firstLead+i])
		}
	}
	for i := range v.terms {
		switch t := &v.terms[i]; {
		case t.small != 0 && c.codes[t.small].size != 0:
			c.codes[i] = c.codes[t.small].after(c.flags[capitalFlag])
		case t.length == 1 && c.literals.has(v.text[t.start]):
			c.codes[i] = code{class: classOfByte(v.text[t.start])}.after(v.text[t.start])
		}
	}
}

// sortBySpelling sorts as numbers by the first bytes, which is quicker, and then
// settles the ties.
func sortBySpelling(words []ranked, v *vocabulary) {
	for i, r := range words {
		words[i] = ranked(bits.ReverseBytes64(v.terms[r.term()].key.low))>>indexBits<<indexBits | ranked(r.term())
	}
	slices.Sort(words)
	for len(words) > 0 {
		ties := 1
		for ties < len(words) && words[ties]>>indexBits == words[0]>>indexBits {
			ties++
		}
		slices.SortFunc(words[:ties], func(a, b ranked) int {
			return cmp.Or(bytes.Compare(v.spelling(&v.terms[a.term()]), v.spelling(&v.terms[b.term()])), cmp.Compare(a, b))
		})
		words = words[ties:]
	}
}
