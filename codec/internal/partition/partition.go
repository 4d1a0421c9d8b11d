// Package partition spares a slow model the parts of a text that it would gain nothing on.
//
// Long repeats become copies, as in LZ77. Stretches that are compressed already are *dense*,
// and go to a quick coder. The rest is *modelled*. The dense bytes are joined into one text,
// and so are the modelled ones, so that neither coder knows of the gaps.
//
// docs/bytes.md specifies the list of spans, which is part of the archive format. How they
// are chosen is not.
package partition

import (
	"errors"
	"slices"

	"flexz/codec/internal/cost"
	"flexz/codec/internal/longmatch"
	"flexz/internal/arena"
	"flexz/internal/fields"
)

// A span is length bytes that follow gap modelled ones. They are a copy from so far back,
// or dense if distance is 0.
type span struct{ gap, length, distance int }

// A Partition is the spans of one text. It keeps its buffer from one text to the next, and
// the zero value is ready.
type Partition struct {
	// Dense and Modelled are valid until the next Split or Parse.
	Dense, Modelled []byte

	spans                   []span
	buffer                  []byte
	denseCode, modelledCode []byte
	threes                  []uint32 // by their hash, the latest strings of three bytes in pieces that may be dense
}

const (
	// A span's length is a number of units, so the modelled bytes keep their alignment.
	unit = 32
	// A text is judged in pieces of this size. Fewer bytes would tell too little.
	pieceSize  = 16 << 10
	threesBits = 16
)

// Memory returns the most bytes that a Partition takes for a text.
func Memory(size int) int64 {
	const perSpan = 2 * 24 // with the slack of a growing slice
	// The buffer, and the two codes with the slack of their slices.
	return 3*int64(arena.Footprint(size)) + 4<<threesBits + perSpan*int64(mostSpans(size))
}

func mostSpans(size int) int { return size / 64 }

// Split partitions text, whose long repeats are given, and appends the list of spans to dst.
// Without mayBeDense it takes out only the repeats.
func (p *Partition) Split(dst, text []byte, long []longmatch.Match, mayBeDense bool) []byte {
	p.spans, p.threes = p.spans[:0], p.threes[:0]
	covered, dense := 0, 0
	add := func(start, length, distance int) {
		if last := len(p.spans) - 1; last >= 0 && start == covered && distance == 0 && p.spans[last].distance == 0 {
			p.spans[last].length += length
		} else {
			p.spans = append(p.spans, span{start - covered, length, distance})
		}
		covered = start + length
	}
	for _, m := range append(slices.Clip(long), longmatch.Match{Start: len(text), End: len(text)}) {
		for at := covered; mayBeDense && at+pieceSize <= m.Start; {
			size := pieceSize
			if m.Start-at < 2*pieceSize { // the last piece takes the rest
				size = (m.Start - at) &^ (unit - 1)
			}
			if p.isDense(text[at : at+size]) {
				add(at, size, 0)
				dense += size
			}
			at += size
		}
		if length := (m.End - m.Start) &^ (unit - 1); length > 0 {
			add(m.Start, length, m.Start-m.Source)
		}
	}
	p.gather(text, dense)
	dst = fields.AppendInt(dst, len(p.spans))
	for _, s := range p.spans {
		dst = fields.AppendInt(fields.AppendInt(fields.AppendInt(dst, s.gap), s.length/unit-1), s.distance)
	}
	return dst
}

// isDense reports whether a piece looks like a JPEG's codes, off which the model takes only 1 or
// 2% more than the quick coder does. Its bytes are equal at most twice as often as in noise. And
// they seldom repeat in threes, as hashed keys do, or prose whose words are replaced.
func (p *Partition) isDense(piece []byte) bool {
	const mostRepeated = 5 // one in so many
	if !cost.IsUniform(piece, 1) {
		return false
	}
	if len(p.threes) == 0 {
		p.threes = arena.Zeroed(p.threes, 1<<threesBits)
	}
	three, repeated := uint32(0), 0
	for _, b := range piece {
		three = three<<8&0xFFFFFF | uint32(b)
		slot := &p.threes[three*0x9E3779B1>>(32-threesBits)]
		if *slot == three {
			repeated++
		}
		*slot = three
	}
	return repeated < len(piece)/mostRepeated
}

func (p *Partition) gather(text []byte, dense int) {
	if p.Dense, p.Modelled = nil, text; len(p.spans) == 0 {
		return
	}
	p.buffer = arena.Sized(p.buffer, len(text))
	p.Dense, p.Modelled = p.buffer[:0:dense], p.buffer[dense:dense]
	for _, s := range p.spans {
		p.Modelled = append(p.Modelled, text[:s.gap]...)
		if s.distance == 0 {
			p.Dense = append(p.Dense, text[s.gap:][:s.length]...)
		}
		text = text[s.gap+s.length:]
	}
	p.Modelled = append(p.Modelled, text...)
}

// Parse reads the list of spans for text from in. The caller then fills Dense and Modelled,
// and calls Join.
func (p *Partition) Parse(in *fields.Reader, text []byte) error {
	p.spans = p.spans[:0]
	at, dense, copied := 0, 0, 0
	for count := in.Int(mostSpans(len(text))); count > 0 && !in.Failed; count-- {
		s := span{gap: in.Int(len(text) - at)}
		at += s.gap
		s.length, s.distance = unit*(1+in.Int((len(text)-at)/unit-1)), in.Int(at)
		if at += s.length; s.distance == 0 {
			dense += s.length
		} else {
			copied += s.length
		}
		p.spans = append(p.spans, s)
	}
	if in.Failed {
		return errors.New("the list of spans is not valid")
	}
	if p.Dense, p.Modelled = nil, text; len(p.spans) > 0 {
		p.buffer = arena.Sized(p.buffer, len(text)-copied)
		p.Dense, p.Modelled = p.buffer[:dense], p.buffer[dense:]
	}
	return nil
}

// Interleave appends the codes of Dense and of Modelled to dst, about in the order of the text.
// So the front of a payload still gives the front of its text.
func (p *Partition) Interleave(dst, denseCode, modelledCode []byte) []byte {
	// take moves on by so many of the bytes that are left, and returns their share of the code.
	take := func(code *[]byte, left *int, size int) []byte {
		part := (*code)[:int64(len(*code))*int64(size)/int64(max(*left, 1))]
		*code, *left = (*code)[len(part):], *left-size
		return part
	}
	dense, modelled, gap := len(p.Dense), len(p.Modelled), 0
	for _, s := range p.spans {
		if gap += s.gap; s.distance == 0 {
			dst = fields.AppendSection(dst, take(&modelledCode, &modelled, gap))
			dst, gap = fields.AppendSection(dst, take(&denseCode, &dense, s.length)), 0
		}
	}
	return append(dst, modelledCode...)
}

// Codes undoes Interleave on the rest of in. They are valid until the next call.
func (p *Partition) Codes(in *fields.Reader) (denseCode, modelledCode []byte) {
	if len(p.Dense) == 0 {
		return nil, in.Rest
	}
	p.denseCode, p.modelledCode = p.denseCode[:0], p.modelledCode[:0]
	for _, s := range p.spans {
		if s.distance == 0 {
			p.modelledCode = append(p.modelledCode, in.Section(longmatch.MaxText)...)
			p.denseCode = append(p.denseCode, in.Section(longmatch.MaxText)...)
		}
	}
	p.modelledCode = append(p.modelledCode, in.Rest...)
	return p.denseCode, p.modelledCode
}

// Join fills text from Dense and Modelled.
func (p *Partition) Join(text []byte) {
	n, dense, modelled := 0, p.Dense, p.Modelled
	for _, s := range p.spans {
		n, modelled = n+copy(text[n:], modelled[:s.gap]), modelled[s.gap:]
		if s.distance == 0 {
			n, dense = n+copy(text[n:], dense[:s.length]), dense[s.length:]
			continue
		}
		// Where a copy overlaps its source, each round doubles what there is to copy.
		for from, end := n-s.distance, n+s.length; n < end; {
			n += copy(text[n:end], text[from:n])
		}
	}
	copy(text[n:], modelled)
}

// Decided returns how many bytes Join gets right if only the first so many of Dense and of
// Modelled are.
func (p *Partition) Decided(dense, modelled int) (n int) {
	for _, s := range p.spans {
		switch {
		case modelled < s.gap:
			return n + modelled
		case s.distance == 0 && dense < s.length:
			return n + s.gap + dense
		case s.distance == 0:
			dense -= s.length
		}
		n, modelled = n+s.gap+s.length, modelled-s.gap
	}
	return n + modelled
}

// Release gives the buffer back. The Partition is not to be used again.
func (p *Partition) Release() { arena.Release(p.buffer) }
