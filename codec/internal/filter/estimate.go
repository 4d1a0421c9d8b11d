package filter

import (
	"encoding/binary"

	"flexz/codec/internal/cost"
)

const seenBits = 14

// What a phrase costs, roughly, at a new distance and at the last one; and what
// a coder spends on learning that a byte value occurs.
const (
	phraseCost   = 16 * cost.Bit
	repeatCost   = 4 * cost.Bit
	learningCost = 3 * cost.Bit
)

// estimate returns roughly what a dictionary coder would spend on data, if it
// learned its single bytes' chances anew for each of so many columns.
func (f *Filter) estimate(data []byte, columns int) (sum int) {
	tableBits := uint(seenBits)
	if len(data) <= sampleSize {
		tableBits = 11
	}
	seen := f.seen[:1<<tableBits]
	clear(seen)
	height := max(len(data)/max(columns, 1), 128)
	for at, distance := 1, 1; at+4 <= len(data); {
		var counts [256]uint32
		for end := min(at+height, len(data)-3); at < end; {
			four := binary.LittleEndian.Uint32(data[at:])
			slot := &seen[hash(four, tableBits)]
			earlier := int(*slot)
			*slot = uint32(at)
			switch {
			case binary.LittleEndian.Uint16(data[at-distance:]) == uint16(four) && (earlier == at-distance || data[at-distance+2] == data[at+2]):
				sum += repeatCost
			case binary.LittleEndian.Uint32(data[earlier:]) == four:
				sum, distance = sum+phraseCost, at-earlier
			default:
				counts[byte(four)]++
				at++
				continue
			}
			for at += 2; at < len(data) && data[at] == data[at-distance]; {
				at++
			}
		}
		sum += cost.Entropy(counts[:])
		for _, n := range counts {
			sum += learningCost * int(min(n, 1))
		}
	}
	return sum
}

// estimateAs is estimate for data under a layout.
func (f *Filter) estimateAs(data []byte, l layout) int {
	f.trial = append(f.trial[:0], data...)
	f.apply(f.trial, part{kind: records, layout: l})
	return f.estimate(f.trial, l.columns)
}
