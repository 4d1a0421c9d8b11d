package fpapcodes

import (
	"encoding/binary"
	"errors"
	"math/bits"

	"flexz/codec/internal/bitio"
	"flexz/codec/internal/codes"
	"flexz/codec/internal/fingerprint"
	"flexz/codec/internal/rangecoder"
	"flexz/lzw"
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

// EncodeRanked appends the payload for text to dst.
func (c *Coder) EncodeRanked(dst, text []byte, job codes.Job) []byte {
	w, coder := bitio.NewWriter(append(dst, 0, 0, 0, 0)), rangecoder.NewEncoder(c.ranks[:0])
	var model ranks
	c.parse(text, job, func(phrases []fingerprint.Phrase) int {
		for _, p := range phrases {
			distance, rank := p.Code, uint32(0)
			if mirrored := p.Range - 1 - p.Code; mirrored < distance {
				distance, rank = mirrored, newEnd
			}
			rank += uint32(bits.Len32(p.Range/2) - bits.Len32(distance))
			first, count := distances(model.code(coder, rank), p.Range)
			w.WritePhased(distance-first, count)
		}
		return w.Len() + coder.Len()
	})
	out := w.Bytes()
	binary.LittleEndian.PutUint32(out[len(dst):], uint32(len(out)-len(dst)-4))
	c.ranks = coder.Finish()
	return append(out, c.ranks...)
}

// DecodeRanked is DecodePhased for ranked codes. Nothing is decided without ranks.
func (c *Coder) DecodeRanked(text, payload []byte, config lzw.Config) (decided int, err error) {
	if len(payload) < 4 || uint64(binary.LittleEndian.Uint32(payload)) > uint64(len(payload)-4) {
		return 0, errors.New("the ranks start outside the block")
	}
	split := 4 + int(binary.LittleEndian.Uint32(payload))
	r, coder, d := bitio.NewReader(payload[4:split]), rangecoder.NewDecoder(payload[split:]), &c.decoder
	var model ranks
	for d.start(text, config); !d.done() && coder.Unread() >= 0; {
		limit, rank := uint32(d.Codes), model.code(coder, 0)
		first, count := distances(rank, limit)
		if count == 0 {
			return decided, errors.New("a rank is outside the dictionary")
		}
		code := first + r.ReadPhased(count)
		code ^= (code ^ (limit - 1 - code)) & -(rank / newEnd)
		if err := d.decode(code); err != nil {
			return decided, err
		}
		if !coder.PastEnd() {
			decided = d.Current
		}
	}
	return decided, codes.CheckEnd(r.Unread() | coder.Unread())
}
