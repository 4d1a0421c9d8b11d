package codec

import (
	"cmp"
	"encoding/binary"
	"errors"
	"slices"

	"flexz/internal/arena"
	"flexz/internal/fields"
)

var errSegment = errors.New("a segment's header is not valid")

// A segmentWriter appends the segments of a transformed block to its payload.
type segmentWriter struct {
	coder   *Coder
	recipe  Recipe
	payload []byte
	// The payload is left unfinished once it has limit bytes.
	limit int

	engine  Method // the recipe's, with the most bits that any segment gives its dictionary
	largest int    // the size of the longest segment
	err     error
}

// write appends a text that stands for the bytes from to to of the block. coded is that
// text with its words replaced, or nil.
func (w *segmentWriter) write(text, coded []byte, from, to int) {
	start, c, how := len(w.payload), w.coder, w.recipe.coding
	w.largest = max(w.largest, len(text))
	if coded != nil {
		text, how.effort = coded, w.recipe.wordEffort
	}
	c.track(from, to, len(text))
	out := c.encodePlain(w.payload, text, how, min(w.limit, start+len(text)))
	if out.method == (Method{}) {
		out.payload = append(out.payload, text[:min(len(text), max(w.limit-start, 0))]...)
	} else if out.method.row().kind == w.engine.row().kind {
		w.engine = w.engine.withBits(max(w.engine.bits(), out.method.bits()))
	}
	header := binary.AppendUvarint(slices.Clone(out.method[:]), uint64(len(coded)))
	header = binary.AppendUvarint(header, uint64(len(out.payload)-start))
	w.payload, w.err = slices.Insert(out.payload, start, header...), cmp.Or(w.err, out.err)
}

// writeSized is write for a text whose size the decoder must be told.
func (w *segmentWriter) writeSized(text, coded []byte, from, to int) {
	w.payload = binary.AppendUvarint(w.payload, uint64(len(text)))
	w.write(text, coded, from, to)
}

func (w *segmentWriter) isFull() bool { return len(w.payload) >= w.limit || w.err != nil }

// A segmentReader decodes the segments of a transformed block.
type segmentReader struct {
	coder   *Coder
	method  Method
	largest int
	in      fields.Reader
	err     error // the first
}

func (r *segmentReader) readSize(least, most int) (int, error) {
	size := r.in.Int(min(most, r.largest))
	if size < max(least, 1) {
		return 0, errSegment
	}
	return size, nil
}

// read fills text, which stands for the bytes from to to of the block. With an error,
// text[:decided] is right if the payload was only cut short. It may stop after about wanted bytes.
func (r *segmentReader) read(text []byte, wanted, from, to int) (decided int, err error) {
	defer func() { r.err = cmp.Or(r.err, err) }()
	var inner Method
	r.in.Rest = r.in.Rest[copy(inner[:], r.in.Rest):]
	codedSize := r.in.Int(len(text))
	if r.in.Failed || inner.Validate(len(text)) != nil || !r.method.allows(inner) {
		return 0, errSegment
	}
	payload, c, t, coded := r.in.Section(len(text)), r.coder, tablesOf[transforms](r.coder), text
	if codedSize > 0 {
		t.coded = arena.Sized(t.coded, codedSize)
		coded = t.coded
		// Nothing tells where the words of a text's front end, so this allows for their list, and for uneven savings.
		wanted = int(min(int64(wanted)*int64(codedSize)/int64(len(text))*9/8+int64(codedSize/8)+8, int64(codedSize)))
	}
	c.track(from, to, len(coded))
	decided, err = c.decodePlain(coded, payload, inner, wanted)
	if r.in.Failed {
		err = errSegment
	} else if err == nil {
		decided = len(coded) // a range coder is sure of its last bytes only if they are the last
	}
	if codedSize == 0 {
		return decided, err
	}
	decided, wordsErr := t.wordDecoder.Decode(text, coded[:decided])
	return decided, cmp.Or(err, wordsErr)
}
