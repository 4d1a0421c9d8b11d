package filter

import (
	"encoding/binary"
	"math/bits"
)

const (
	shortRecords = 32
	longRecords  = 1024
	// probeSize is how much of a sample the quick measures look at.
	probeSize = 1 << 10
)

// recordLength guesses at the length of the records in sample, or returns 0.
func recordLength(sample []byte) int {
	if length := longRecordLength(sample); length > 0 {
		return length
	}
	// In records, bytes are most often alike at a distance of one record.
	const high = 0xF8F8F8F8F8F8F8F8
	probe := sample[:min(len(sample), 2*probeSize)]
	var alike [shortRecords + 1]int
	for at := shortRecords; at+8 <= len(probe); at += 16 {
		here := binary.LittleEndian.Uint64(probe[at:])
		for distance := 1; distance <= shortRecords; distance++ {
			diff := (here ^ binary.LittleEndian.Uint64(probe[at-distance:])) & high >> 1
			alike[distance] += bits.OnesCount64((bias - diff) & bias)
		}
	}
	best, sum := 1, 0
	for distance, n := range alike {
		sum += n
		if n > alike[best]+alike[best]/16 {
			best = distance
		}
	}
	if mean := sum / shortRecords; alike[best] < mean+mean/8+len(probe)/64 {
		return 0
	}
	return best
}

// longRecordLength looks for a distance at which pairs of bytes keep recurring.
func longRecordLength(sample []byte) int {
	var last [1 << 10]uint16
	var votes [longRecords + 1]uint16
	best := 0
	for at := 0; at+2 <= len(sample); at++ {
		slot := &last[hash(uint32(binary.LittleEndian.Uint16(sample[at:])), 10)]
		votes[min(at-int(*slot), longRecords)]++
		*slot = uint16(at)
	}
	for distance := 3; distance < longRecords; distance++ {
		if votes[distance] > votes[best] {
			best = distance
		}
	}
	if best <= shortRecords || int(votes[best]) < len(sample)/8 {
		return 0
	}
	return best
}

// magnitude returns the bits in a difference that load's words gave.
func magnitude(difference uint64, w word) int {
	return bits.Len64((difference ^ uint64(int64(difference)>>63)) >> ((64 - 8*w.size()) & 63))
}

// roughness returns the bits in the differences that l leaves of count words,
// a step of bytes apart, from at on.
func (l layout) roughness(data []byte, at, count, step int) (sum int) {
	w := l.word
	first, second := l.lags[0]*w.size(), l.lags[1]*w.size()
	for ; count > 0; count, at = count-1, at+step {
		difference := w.load(data[at:]) - w.load(data[at-first:])
		if second > 0 {
			difference -= w.load(data[at-second:]) - w.load(data[at-first-second:])
		}
		sum += 1 + magnitude(difference, w)
	}
	return sum
}

// smoothest returns the words, and where in sample the first one starts, whose
// differences from record to record are the smallest.
func smoothest(sample []byte, length int) (best layout, offset int) {
	size := min(len(sample)-2*length-8, probeSize/2) &^ 7
	least := 9 * size
	best.lags[0] = length
	for w := range words {
		for phase := 0; phase < w.size() && length%w.size() == 0; phase++ {
			l := layout{word: w, lags: [2]int{length / w.size()}}
			if r := l.roughness(sample, 2*length+phase, size/w.size(), w.size()); r < least {
				best, offset, least = l, phase, r
			}
		}
	}
	twice := best
	twice.lags[1] = best.lags[0]
	if size := size / best.word.size(); twice.roughness(sample, 2*length+offset, size, best.word.size()) < least {
		return twice, offset
	}
	return best, offset
}

// withRows tries data as a grid, and returns l with the row length as its second
// lag if that is smoother. Few words are enough to rule out most lengths.
func (l layout) withRows(data []byte) layout {
	size, record := l.word.size(), l.lags[0]
	longest := min(len(data)/size/8, 1<<13)
	if record == 0 || longest < 4*record {
		return l
	}
	first := (longest + record) * size
	measure := func(l layout, count int) int {
		step := max((len(data)-first)/size/count-1, 1) | 1
		return l.roughness(data, first, min(count, (len(data)-first)/size/step), step*size)
	}
	const few, some, many = 16, 128, 2048
	best, least := l, measure(l, many)*63/64
	fewLimit, someLimit := measure(l, few), measure(l, some)
	for row := 2 * record; row <= longest; row += record {
		grid := layout{l.word, [2]int{record, row}, l.columns}
		if measure(grid, few) > fewLimit {
			continue
		}
		if rough := measure(grid, some); rough < someLimit {
			someLimit = rough
			if r := measure(grid, many); r < least {
				best, least = grid, r
			}
		}
	}
	return best
}
