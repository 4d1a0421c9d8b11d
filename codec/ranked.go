package codec

import (
	"encoding/binary"
	"errors"
	"math/bits"

	"flexz/codec/internal/bitio"
	"flexz/codec/internal/codes"
	"flexz/codec/internal/fingerprint"
	"flexz/codec/internal/rangecoder"
)

// The oldest codes are short common phrases and the newest are about the
// present subject, so both are used more than the rest. A ranked code says
// which end of the dictionary it is nearer and its distance from there. The
// end and the distance's width are range-coded; the rest is phased-in.

// ranks is the model, by whether the last code was among the very newest.
type ranks struct {
	trees [2][64]rangecoder.Bit
	last  uint32
}

const (
	newEnd     = 32
	veryNewest = newEnd + 4
)

func (r *ranks) code(coder *rangecoder.Coder, rank uint32) uint32 {
	rank = coder.Symbol(r.trees[r.last&1][:], rank)
	r.last = (veryNewest - 1 - rank) >> 31
	return rank
}

// distances returns the distances that have the given rank among limit codes.
// count is 0 if there are none.
func distances(rank, limit uint32) (first, count uint32) {
	top := uint32(1) << bits.Len32(limit/2) >> (rank % newEnd)
	first, end := top/2, min(top, (limit+1-rank/newEnd)/2)
	return first, max(end, first) - first
}

type rankedWriter struct {
	ranks
	coder   *rangecoder.Coder
	bits    bitio.Writer
	start   int     // of the payload in the bits' slice
	scratch *[]byte // for the range-coded part, which goes last
}

func (c *Coder) newRankedWriter(dst []byte) *rankedWriter {
	return &rankedWriter{
		coder: rangecoder.NewEncoder(c.scratch[:0]), bits: bitio.NewWriter(append(dst, 0, 0, 0, 0)),
		start: len(dst), scratch: &c.scratch,
	}
}

func (w *rankedWriter) write(phrases []fingerprint.Phrase) {
	for _, p := range phrases {
		distance, rank := p.Code, uint32(0)
		if mirrored := p.Range - 1 - p.Code; mirrored < distance {
			distance, rank = mirrored, newEnd
		}
		rank += uint32(bits.Len32(p.Range/2) - bits.Len32(distance))
		first, count := distances(w.code(w.coder, rank), p.Range)
		w.bits.WritePhased(distance-first, count)
	}
}

func (w *rankedWriter) size() int { return w.bits.Len() + w.coder.Len() }

func (w *rankedWriter) finish() []byte {
	out := w.bits.Bytes()
	binary.LittleEndian.PutUint32(out[w.start:], uint32(len(out)-w.start-4))
	*w.scratch = w.coder.Finish()
	return append(out, *w.scratch...)
}

func (c *Coder) decodeRanked(text, payload []byte, m Method) error {
	if len(payload) < 4 || uint64(binary.LittleEndian.Uint32(payload)) > uint64(len(payload)-4) {
		return errors.New("the ranks start outside the block")
	}
	split := 4 + int(binary.LittleEndian.Uint32(payload))
	r, coder, d := bitio.NewReader(payload[4:split]), rangecoder.NewDecoder(payload[split:]), &c.decoder
	var model ranks
	for d.Start(text, m.config()); !d.Done() && coder.Unread() >= 0; {
		limit, rank := uint32(d.Codes), model.code(coder, 0)
		first, count := distances(rank, limit)
		if count == 0 {
			return errors.New("a rank is outside the dictionary")
		}
		code := first + r.ReadPhased(count)
		code ^= (code ^ (limit - 1 - code)) & -(rank / newEnd)
		if err := d.Decode(code); err != nil {
			return err
		}
	}
	return codes.CheckEnd(r.Unread() | coder.Unread())
}
