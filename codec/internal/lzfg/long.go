package lzfg

import (
	"math/bits"
	"slices"
)

// cutAround parses the text between the long matches, and codes each of those as
// one phrase. Only a cut can be copied from, so each source becomes a single byte.
// It returns the bits that the lists need for the ranks of those cuts.
func (e *Encoder) cutAround(job Job) (listBits int) {
	listBits = job.ListBits
	sources := make([]int, len(job.Long))
	for i, m := range job.Long {
		sources[i] = m.Source
	}
	slices.Sort(sources)
	sources = slices.Compact(sources)
	cuts := make([]entry, 0, len(sources))

	pos := 1
	for _, m := range job.Long {
		for len(cuts) < len(sources) && sources[len(cuts)] < m.Start {
			source := sources[len(cuts)]
			if withinLimit := e.cut(pos, source, job.Effort); !withinLimit {
				return listBits
			}
			cuts = append(cuts, newEntry(source, e.counts[e.text[source-1]], 1))
			e.literal(source)
			pos = source + 1
		}
		if withinLimit := e.cut(pos, m.Start, job.Effort); !withinLimit {
			return listBits
		}
		pos = m.Start
		i, _ := slices.BinarySearch(sources, m.Source)
		if rank := e.rank(pos, cuts[i]); rank < max(capacityOf(listBits), 1<<job.MostListBits) {
			if listBits > 0 {
				listBits = max(listBits, bits.Len32(rank))
			}
			e.phrase(pos, m.End-pos, repeats, cuts[i])
			pos = m.End
		}
	}
	e.cut(pos, len(e.text), job.Effort)
	return listBits
}
