package resync

import (
	"slices"

	"flexz/format/flz/internal/container"
)

// A series is archives of one block each, which a last record closes and sums up.
type series struct {
	first int // the index in resyncer.archives of the first that is known to be in the series
}

// seriesBreaksBefore reports whether an open series fails to go on at the offset at, with no
// padding in between. Its next archive or its close is then lost.
func (s *resyncer) seriesBreaksBefore(at int64) bool {
	return s.series != nil && (at > s.present.edge || !s.has(at, container.SeriesStart))
}

// leastSize is the least size that the next end record can declare. In a series it is 0, as
// the record may belong to a later archive.
func (s *resyncer) leastSize() int64 {
	if s.series != nil {
		return 0
	}
	return s.present.known
}

// closeInSeries is close for an end record that was found some way after the last header.
func (s *resyncer) closeInSeries(e *end, before int64) {
	a := &s.present
	switch {
	case len(a.parts) == 1 && agreement(totalsOf(a.parts), e.record) < likelyAgreement && e.at > a.to+container.EndSize:
		// The archive's own end record is lost, and e belongs to a later archive.
		next := a.to + container.EndSize
		s.close(&end{a.to, a.known, totalsOf(a.parts).AppendEnd(nil)}, a.to)
		s.open(next)
		s.closeBefore(before)
	case len(a.parts) == 0 && e.at <= a.to+container.HeaderSize: // no block fits before e, so e may be the close
		s.close(nil, before)
	default:
		s.close(e, e.at)
	}
}

// addToSeries takes in the archive that close has just ended, with the same e and at. It ends
// the series if the close of that follows.
func (s *resyncer) addToSeries(e *end, at int64) {
	for i, p := range s.present.parts {
		if p.IsGap() { // where whole archives may be lost too
			s.present.parts[i].Guessed = true
		}
	}
	closeAt := at + container.EndSize
	if e == nil {
		closeAt = at - int64(len(emptyArchive))
	}
	if record := s.read(closeAt+int64(container.StartSize), container.EndSize); s.has(closeAt, container.SeriesClose) && len(record) == container.EndSize {
		s.reconcileSeries(record)
		s.series, s.unclaimed = nil, len(s.archives)
	}
}

// reconcileSeries compares the series with the end record of its close. If they differ, it
// resizes the gaps to match, or adds a gap if there is none.
func (s *resyncer) reconcileSeries(record []byte) {
	var totals container.Totals
	var gaps []*Part
	// Archives before series.first may belong to the series, and have lost their start records.
	for _, first := range [...]int{s.series.first, s.unclaimed} {
		totals, gaps = tally(s.archives[first:])
		if len(gaps) == 0 && agreement(totals, record) >= likelyAgreement {
			return
		}
	}
	if len(gaps) == 0 { // blocks have moved or vanished, and nothing shows where
		s.archives = slices.Insert(s.archives, s.unclaimed, Archive{{Missing: -1, Guessed: true}})
		return
	}
	missing, guessed, most := int64(container.SizeIn(record)-totals.Size), int64(0), int64(0)
	for _, gap := range gaps {
		guessed, most = guessed+gap.Size, most+gap.mostText()
	}
	if mayBeEnd(record, int64(totals.Size)) && missing != guessed && missing <= most {
		shareByLength(gaps, missing)
		for _, gap := range gaps {
			gap.Guessed = true
		}
	}
}

func tally(archives []Archive) (totals container.Totals, gaps []*Part) {
	for _, a := range archives {
		for i, p := range a {
			if p.IsGap() {
				gaps = append(gaps, &a[i])
			} else {
				totals.Add(p.Header)
			}
		}
	}
	return totals, gaps
}
