package words

import (
	"math/bits"

	"flexz/internal/arena"
)

// A tokenizer cuts a text into runs of letters, runs of other bytes, and single
// ideographs. It finds the cuts of a chunk at once, as the bits of a mask, since a
// branch at each word's end would be mispredicted.
type tokenizer struct {
	vocabulary
	tokens   []token
	verbatim int // bytes of binary data
}

// A token is twice the index of its term, plus 1 if one space follows that is in no token.
type token uint32

func (t token) term() uint32 { return uint32(t >> 1) }
func (t token) spaces() int  { return int(t & 1) }

const (
	chunkSize = 64
	// padding is how many zeros follow the text, so that reads need not stop at its end.
	padding = 2 * chunkSize
)

// A text with more tokens than mostTokens has too few words to be worth coding.
func mostTokens(size int) int { return size/2 + 4*chunkSize }

// tokenize reports whether text fitted the tables. It writes the padding.
func (t *tokenizer) tokenize(text []byte) bool {
	padded := text[:len(text)+padding]
	clear(padded[len(text):])
	t.reset(padded, len(text))
	t.tokens = arena.Sized(t.tokens, mostTokens(len(text)))[:0]
	t.verbatim = 0
	for start := 0; start < len(text); {
		end, binary := nextStretch(text, start)
		if !t.hasRoom(len(text)) {
			return false
		}
		if binary {
			index := t.add(term{start: uint32(start), length: uint32(end - start)})
			t.tokens = append(t.tokens, token(index<<1))
			t.verbatim += end - start
		} else if fits := t.cut(start, end, len(text)); !fits {
			return false
		}
		start = end
	}
	return true
}

// hasRoom reports whether the tables can take another chunk. It goes by the text's
// size and not their capacity, so that the output does not depend on earlier calls.
func (t *tokenizer) hasRoom(size int) bool {
	return len(t.tokens)+chunkSize < mostTokens(size) && len(t.terms)+chunkSize < mostTerms(size)
}

// cut appends the tokens of text[start:end], and reports whether they fitted.
func (t *tokenizer) cut(start, end, size int) bool {
	var s scanner
	for at := start; at < end; at += chunkSize {
		if !t.hasRoom(size) {
			return false
		}
		cuts, spaces := s.scan(t.text[at:])
		if start == at {
			cuts, spaces = cuts&^1, spaces&^1
		}
		if end-at < chunkSize {
			cuts &= 1<<(end-at) - 1
		}
		start = t.countChunk(start, at, cuts, spaces)
	}
	if start < end {
		t.tokens = append(t.tokens, token(t.count(start, end-start)<<1))
	}
	return true
}

// countChunk appends the tokens from start that end in the chunk at at, and returns
// where the next one starts.
func (t *tokenizer) countChunk(start, at int, cuts, spaces uint64) int {
	filled := len(t.tokens)
	t.tokens = t.tokens[:filled+bits.OnesCount64(cuts)]
	tokens := t.tokens[filled:]
	for i := range tokens {
		offset := bits.TrailingZeros64(cuts)
		length, space := at+offset-start, int(spaces>>(offset&63)&1)
		// Most tokens are short, and lie in their home slot.
		k := keyOf(t.text, start, min(length, keySize))
		index := t.slots[t.home(k, 0)]
		if known := &t.terms[index]; known.key == k && int(known.length) == length && length <= keySize {
			known.count++
		} else {
			index = t.count(start, length)
		}
		tokens[i] = token(index<<1) | token(space)
		start, cuts = at+offset+space, cuts&(cuts-1)
	}
	return start
}
