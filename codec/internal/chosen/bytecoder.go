package chosen

import (
	"errors"

	"flexz/codec/internal/codes"
	"flexz/codec/internal/pathmodel"
	"flexz/codec/internal/rangecoder"
	"flexz/internal/arena"
)

// An Effort trades the byte model's time against its bits. The payload records it.
type Effort struct {
	// Contexts is how many are mixed, from 1 to 11.
	Contexts int
	// Trusted is the length, from 1 to 255, from which a match alone predicts the next byte.
	Trusted int
}

// A ByteCoder codes a text under the byte model, and keeps its tables from one text to the
// next. The zero value is ready.
type ByteCoder struct{ model byteModel }

const (
	// progressEvery is how many bytes pass between looks at the progress and the limit.
	progressEvery = 1 << 12
	// A shorter text gets no tree of its own, which takes 100 bytes or so to describe.
	shortestShaped = 1 << 18
)

// ByteMemory returns the most bytes that a ByteCoder takes for a text of size bytes.
func ByteMemory(size, tableBits int) (encoding, decoding int64) {
	const fixed = 3 << 20 // the counters, the weights and the contexts' state
	decoding = fixed + int64(arena.Footprint(lineCount(size, mostByteContexts, tableBits)*64)) + int64(pathmodel.MatchSlots(size))*4
	return decoding + choosingMemory(sampleSize(size, maxContexts)), decoding
}

// Encode appends the payload for text, which is not empty, to dst. The hash table has at
// most 2^job.Config.Bits lines.
func (c *ByteCoder) Encode(dst, text []byte, job codes.Job, effort Effort) []byte {
	count := min(effort.Contexts, 1+len(text)/32) // each costs a byte to name
	contexts := chooseForBytes(sampleOf(text, sampleSize(len(text), count)), count)
	dst = append(dst, byte(effort.Trusted), byte(len(contexts)))
	for _, context := range contexts {
		dst = append(dst, byte(context))
	}
	m, coder := &c.model, rangecoder.NewEncoder(dst)
	var counts [256]int
	if len(text) >= shortestShaped {
		for _, b := range text {
			counts[b]++
		}
	}
	m.bit.tree.code(coder, counts)
	m.start(coder, text, contexts, job.Config.Bits)
	for m.past.pos < len(text) && coder.Len() < job.Limit {
		step := min(progressEvery, len(text)-m.past.pos)
		for range step {
			m.code(effort.Trusted)
		}
		job.Done.Add(int64(step))
	}
	return coder.Finish()
}

// Decode fills text[:wanted] from payload. It returns how many bytes are right even if the
// payload was cut short, or is left over.
func (c *ByteCoder) Decode(text, payload []byte, tableBits, wanted int, done *codes.Progress) (decided int, err error) {
	if len(payload) < 2 || payload[0] == 0 || payload[1] == 0 || payload[1] > mostByteContexts {
		return 0, errors.New("the model's settings are not valid")
	}
	trusted := int(payload[0])
	contexts, coded, err := readContexts(payload[2:], int(payload[1]), allContexts)
	if err != nil {
		return 0, err
	}
	m, coder := &c.model, rangecoder.NewDecoder(coded)
	m.bit.tree.code(coder, [256]int{})
	m.start(coder, text, contexts, tableBits)
	for m.past.pos < wanted && coder.Unread() >= 0 {
		m.code(trusted)
		if !coder.PastEnd() {
			decided = m.past.pos
		}
		done.Add(1)
	}
	return decided, codes.CheckEnd(coder.Unread())
}

// Release gives the model's memory back. The ByteCoder is not to be used again.
func (c *ByteCoder) Release() {
	arena.Release(c.model.lines)
	arena.Release(c.model.counters)
	arena.Release(c.model.matches.seen)
}
