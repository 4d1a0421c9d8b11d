package lzfg

import (
	"math/bits"
	"slices"
)

// cutAround parses the text between the long matches, and codes each of those as
// one phrase. Only a cut can be copied from, so each source becomes a single byte.
// It returns the bits that the lists need for the ranks of those cuts.
func (e *Encoder) cutAround(options Options) (listBits int) {
	listBits = options.ListBits
	var sources []int
	for _, m := range options.Long {
		if !m.Resumes {
			sources = append(sources, m.Source)
		}
	}
	slices.Sort(sources)
	sources = slices.Compact(sources)
	cuts := make([]entry, 0, len(sources))

	pos, copied := 1, false
	for _, m := range options.Long {
		effort := options.Effort
		if m.Resumes {
			if !copied {
				continue
			}
			effort = Effort{Cuts: LiteralsOnly} // which keeps the distance the most recent
		}
		for len(cuts) < len(sources) && sources[len(cuts)] < m.Start {
			source := sources[len(cuts)]
			if withinLimit := e.cut(pos, source, effort); !withinLimit {
				return listBits
			}
			cuts = append(cuts, newEntry(source, e.counts[e.text[source-1]], 1))
			e.literal(source)
			pos = source + 1
		}
		if withinLimit := e.cut(pos, m.Start, effort); !withinLimit {
			return listBits
		}
		pos = m.Start
		if m.Resumes {
			e.phrase(pos, m.End-pos, 0, entry(m.Source))
			pos = m.End
			continue
		}
		i, _ := slices.BinarySearch(sources, m.Source)
		rank := e.rank(pos, cuts[i])
		copied = rank < max(capacityOf(listBits), 1<<options.MostListBits)
		if copied {
			if listBits > 0 {
				listBits = max(listBits, bits.Len32(rank))
			}
			e.phrase(pos, m.End-pos, repeats, cuts[i])
			pos = m.End
		}
	}
	e.cut(pos, len(e.text), options.Effort)
	return listBits
}
