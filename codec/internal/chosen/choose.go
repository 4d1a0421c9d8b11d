package chosen

import (
	"slices"

	"flexz/codec/internal/cost"
	"flexz/codec/internal/pathmodel"
)

// Orders and words gain more from a long text than a sample can show, so choose always takes
// the first few of one of these lists. For a very short text it takes all from the list.
var (
	forProse = [maxContexts]context{order3, twoWords, thisWord, skippedWord, order8, order2}
	forOther = [maxContexts]context{order3, order2, order6, order4, matchByte, order1}

	bytesOfProse = [mostByteContexts]context{order3, order6, twoWords, order2, thisWord, order4, skippedWord, order12, matchByte, followers2, classes}
	bytesOfOther = [mostByteContexts]context{order2, order4, order3, order6, order12, matchByte, followers2, order1, classes, skipOne, thisWord}
)

func isProse(sample []byte) bool {
	letters := 0
	for _, b := range sample {
		if (b|0x20)-'a' < 26 {
			letters++
		}
	}
	return 2*letters > len(sample)
}

// chooseForPaths picks count contexts for the path model, for a text that is like sample.
func chooseForPaths(sample []byte, count int) []context {
	if isProse(sample) {
		return choose(sample, forProse[:count], max(count-1, 2), pathContexts)
	}
	return choose(sample, forOther[:count], min((count+1)/2, 4), pathContexts)
}

// chooseForBytes does so for the byte model, which has no trie to stand in for the high orders.
func chooseForBytes(sample []byte, count int) []context {
	if isProse(sample) {
		return choose(sample, bytesOfProse[:count], count-count/3, allContexts)
	}
	return choose(sample, bytesOfOther[:count], (count+1)/2, allContexts)
}

// choose picks as many contexts as usual has, of those below end. It keeps the first sure of
// usual, and then takes each time the one that best predicts the bytes that the others miss.
func choose(sample []byte, usual []context, sure int, end context) []context {
	const smallest = 1 << 12 // bytes of sample; fewer tell too little
	if len(sample) < smallest || sure == len(usual) {
		return usual
	}
	costs := costsByContext(sample, end)
	chosen := slices.Clone(usual[:sure])
	least := costs[order0] // which either model has among its fixed inputs
	for taken := 0; len(chosen) < len(usual); {
		for _, c := range chosen[taken:] {
			for i, cost := range costs[c] {
				least[i] = min(least[i], cost)
			}
		}
		best, most := context(0), -1
		for c := range end {
			gain := 0
			for i, cost := range costs[c] {
				gain += int(least[i] - min(least[i], cost))
			}
			if gain > most && !slices.Contains(chosen, c) {
				best, most = c, gain
			}
		}
		taken, chosen = len(chosen), append(chosen, best)
	}
	return chosen
}

// countLines gives costsByContext a line for every 4 lookups, and at most 8 MiB of them.
func countLines(sample int) int { return min(sample*int(pathContexts)/4, 1<<18) }

// choosingMemory returns the most bytes that choose takes: the lines, and under 32 for each
// byte of the sample.
func choosingMemory(sample int) int64 { return int64(32*countLines(sample) + 32*sample) }

// costsByContext returns what some of the sample's bytes would cost in each context,
// by plain counts, in sixteenths of a bit.
func costsByContext(sample []byte, end context) (costs [allContexts][]uint8) {
	const every = 5 // all bytes are counted, but only every 5th is priced
	s, r := new(contextState), new(matchModel)
	s.reset(sample)
	r.reset(len(sample))
	// A line of 32 bytes serves one value of a context, in one cache miss. Byte 0 checks the
	// hash, byte 1 counts all that followed the value, and the other 30 count by what followed.
	lines := make([][32]uint8, countLines(len(sample)))
	hashes := make([]uint64, end)
	for pos, b := range sample {
		for c := range hashes {
			hashes[c] = s.hash(context(c), &r.latest[0])
		}
		for c, hash := range hashes {
			line := &lines[pathmodel.Index(hash, len(lines))]
			if check := byte(hash >> 8); line[0] != check {
				*line = [32]uint8{check}
			}
			all, same := &line[1], &line[2+uint32(b)*37%257%30] // 37 and 257 scramble b before it is folded onto 30
			if pos%every == 0 {
				// b's chance is taken as (same + 1/32) / (all + 1), with both sides times 256.
				costs[c] = append(costs[c], uint8(min((cost.Log(256*uint32(*all)+256)-cost.Log(256*uint32(*same)+8))/(cost.Bit/16), 255)))
			}
			*same++
			*all++
			if *all == 60 { // halving lets recent bytes weigh more
				for i := 1; i < len(line); i++ {
					line[i] /= 2
				}
			}
		}
		s.advance()
		r.advance(s)
	}
	return costs
}
