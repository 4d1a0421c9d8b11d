package resync

import "flexz/format/flz/internal/container"

// A series is archives of one block each, which a last record closes and sums up.
type series struct {
	totals container.Totals
	hasGap bool
}

// seriesBreaksBefore reports whether a series lacks its next archive or its close,
// where only padding comes before an offset.
func (s *resyncer) seriesBreaksBefore(at int64) bool {
	return s.series != nil && (at > s.present.edge || !s.has(at, container.SeriesStart))
}

// leastSize is what the next end record must declare. In a series it may be that of a
// later archive.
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
		// Its own end is lost, and this is that of a later block.
		next := a.to + container.EndSize
		s.close(&end{a.to, a.known, totalsOf(a.parts).AppendEnd(nil)}, a.to)
		s.open(next)
		s.closeBefore(before)
	case len(a.parts) == 0 && e.at <= a.to+container.HeaderSize: // it may be what is left of the close
		s.close(nil, before)
	default:
		s.close(e, e.at)
	}
}

// addToSeries counts the archive that has just been closed, and ends at an offset.
func (s *resyncer) addToSeries(to int64) {
	for i, p := range s.present.parts {
		if p.IsGap() { // where whole archives may be lost too
			s.present.parts[i].Guessed, s.series.hasGap = true, true
		} else {
			s.series.totals.Add(p.Header)
		}
	}
	record := s.read(to+int64(container.StartSize), container.EndSize)
	if !s.has(to, container.SeriesClose) || len(record) < container.EndSize {
		return
	}
	if !s.series.hasGap && agreement(s.series.totals, record) < likelyAgreement {
		s.archives = append(s.archives, Archive{{Missing: -1, Guessed: true}})
	}
	s.series = nil
}
