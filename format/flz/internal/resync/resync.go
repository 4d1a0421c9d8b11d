// Package resync finds its way through a damaged stream of archives: which blocks are
// there, and how much is lost between them.
//
// A stored block may hold another archive, whose blocks look like any others once
// the stored block's header is lost. So a run of blocks is taken only if it joins on to
// the blocks before it or reaches an edge of the file (isProved), or else if nothing
// later contradicts it and it either fits its gap or is too long to lie in a block (fits).
// A run in doubt is left out.
package resync

import (
	"cmp"
	"io"
	"slices"

	"flexz/codec"
	"flexz/format/flz/internal/container"
)

// A Part is a block, or a gap where the headers of one or more are lost.
type Part struct {
	// At and To bound it in the stream.
	At, To int64
	// A gap's Header has only the Index of its first block.
	container.Header
	// Missing is a gap's number of blocks, or -1 if that is unknown. It is 0 in a block.
	Missing int64
	// Size is the bytes of contents that the part holds. It is a guess if Guessed is set.
	Size    int64
	Guessed bool
	// Broken is set on a block whose payload is known to fail its checksum.
	Broken bool
	// Present is how many bytes of the payload are worth reading. It is less than
	// PayloadSize if the payload seems to be cut short.
	Present int
}

// IsGap reports whether p has no header.
func (p Part) IsGap() bool { return p.Missing != 0 }

// HasContents reports whether p is a block, and not one of metadata.
func (p Part) HasContents() bool { return !p.IsGap() && !p.IsMetadata() }

// An Archive is its parts in order.
type Archive []Part

// smallestArchive has one byte of contents.
const smallestArchive = int64(container.StartSize + container.HeaderSize + 1 + container.EndSize)

type resyncer struct {
	*file
	archives []Archive
	present  archive
	// whole is where the last payload that is known to be whole stops.
	whole int64
	// overlapping is how many more bytes may be checksummed in payloads that overlap a later
	// run. It starts at 4 times the file's size, and keeps the time linear even if many
	// headers each claim the rest of the file.
	overlapping int64
	series      *series // the series that is still open, or nil
	// archives[unclaimed:] could all belong to one series.
	unclaimed int
}

// An archive is the Archive that is being put together.
type archive struct {
	parts []Part
	// In the stream, edge is where the archive before this one stopped, and to is where
	// the last block in parts should stop, by its header.
	edge, to  int64
	padded    int64  // where the padding after edge stops
	next      uint32 // the Index that the next block should have
	known     int64  // bytes of text in the blocks of parts
	blockSize uint32 // the largest Size of a block in parts
	firstJoin int    // the index in parts at which the second run was joined on, or 0
	alone     bool   // whether its start record says that it is in no series
}

// Map goes through the size bytes in src. It finds no archive in data of another kind.
// src must read as zeros where it cannot be read. It reports false if keeping track of
// the headers would take more than memory bytes.
func Map(src io.ReaderAt, size, memory int64) ([]Archive, bool) {
	const perHeader = 512 // bytes of memory, if each block is an archive of its own
	s := resyncer{file: &file{src: src, size: size}, overlapping: 4 * size}
	s.open(0)
	runs, ok := s.runs(memory / perHeader)
	if !ok {
		return nil, false
	}
	// reachesEnd[i] says that runs[i] has an end record, and that only whole archives follow
	// it. unstarted[i] is the first run from i on that has no start record.
	reachesEnd, unstarted := make([]bool, len(runs)), make([]int, len(runs)+1)
	unstarted[len(runs)] = len(runs)
	for i, r := range slices.Backward(runs) {
		reachesEnd[i] = r.end != nil && (r.to >= size || i+1 < len(runs) && reachesEnd[i+1] && r.to == runs[i+1].from())
		unstarted[i] = i
		if r.started {
			unstarted[i] = unstarted[i+1]
		}
	}
	// loneEnd is an end record that closes the file but belongs to no run. leftOutTo is where
	// the last archive that was left out stops: a run that starts there is left out with it.
	loneEnd, leftOutTo := s.endBefore(size, 0, 0), int64(-1)
	if slices.Contains(reachesEnd, true) {
		loneEnd = nil
	}
	for i, r := range runs {
		var later []run
		for k := unstarted[i+1]; k < len(runs) && len(later) < lookahead; k = unstarted[k+1] {
			later = append(later, runs[k])
		}
		r = s.present.withoutRepeats(r)
		if r.from() >= s.whole && (s.isProved(r, reachesEnd[i]) || r.from() != leftOutTo && s.fits(r, later, loneEnd)) {
			s.take(r, i+1 < len(runs) && runs[i+1].first().At < r.last().To)
		} else if r.end != nil {
			leftOutTo = r.to
		}
	}
	s.closeBefore(size)
	if len(runs) == 0 && loneEnd == nil && !s.hasStart(0) {
		return nil, true
	}
	return s.archives, true
}

// lookahead is how many later runs fits compares a run with. The bound keeps the time linear.
const lookahead = 16

func (s *resyncer) open(edge int64) {
	s.present = archive{edge: edge, to: edge + int64(container.StartSize), padded: s.pastPadding(edge)}
}

// continues reports whether r could be more of the archive. Its blocks may differ in
// their methods, but a writer gives them one window.
func (a *archive) continues(r run) bool {
	return !r.started && r.first().Index >= a.next &&
		(len(a.parts) == 0 || r.first().Window == a.last().Window || r.first().IsMetadata() || a.last().IsMetadata())
}

// isProved reports whether r cannot lie within another block.
func (s *resyncer) isProved(r run, reachesEnd bool) bool {
	a := &s.present
	switch {
	case r.first().At == a.to && a.continues(r) || r.started && len(a.parts) == 0 && r.from() == a.edge:
		return true
	case len(a.parts) > 0 && a.last().Method == codec.Method{} && r.to <= a.to:
		return reachesEnd && a.continues(r) && r.first().Index == a.next // the file may be cut inside a stored block
	}
	return reachesEnd
}

func (a *archive) last() Part { return a.parts[len(a.parts)-1] }

// fits reports whether r is best explained as part of the stream itself.
func (s *resyncer) fits(r run, later []run, loneEnd *end) bool {
	a := &s.present
	// Between the archive and r, lost blocks are missing, and there are gap bytes.
	lost, gap := int64(r.first().Index)-int64(a.next), r.first().At-a.to
	if s.series != nil && !r.inSeries && (r.started || r.last().Index > 0) {
		return false
	}
	confirmed := loneEnd != nil && r.end == nil // whether a later record goes on with r's archive
	for _, q := range later {
		if a.encloses(r, q) {
			return false
		}
		confirmed = confirmed || r.end == nil && q.first().Index > r.last().Index
	}
	if loneEnd != nil && a.endsPast(r, *loneEnd) {
		return false
	}
	largest := int64(codec.MaxBlock)
	if a.next > 1 && a.blockSize > 0 && a.continues(r) { // block 0 alone does not show how large a full block is
		largest = int64(a.blockSize)
	}
	if r.last().At-r.first().At > 2*largest { // too long to lie in one block, with a margin of another
		return true
	}
	if r.started { // a new archive must follow padding, an end record, or just the room for one
		return len(a.parts) == 0 && a.padded == r.from() || s.endBefore(r.from(), a.to, s.leastSize()) != nil ||
			len(a.parts) > 0 && r.from()-a.to == container.EndSize
	}
	smallest := r.first().To - r.first().At
	if len(a.parts) > 0 {
		smallest = min(smallest, a.last().To-a.last().At)
	}
	if a.next == 0 && r.first().Index == 1 && r.first().Kind == container.Edited { // the lost block may be the record of a base
		smallest = container.HeaderSize
	}
	// The gap must have room for the lost blocks, each half as long as the smaller block
	// beside the gap. If r is confirmed, up to 2 may have been cut out of the file instead.
	return a.continues(r) && (lost == 0 || gap >= lost*smallest/2 || lost <= 2 && confirmed)
}

// encloses reports whether the later run q goes on with the archive in a way that puts r
// inside one of the blocks that are lost before q.
func (a *archive) encloses(r, q run) bool {
	if !a.continues(q) || q.first().Index == 0 {
		return false
	}
	// room is what the lost blocks take if they are stored. The gap may be a quarter more,
	// as damage can insert bytes.
	lost, gap := int64(q.first().Index-a.next), q.first().At-a.to
	room := lost * (container.HeaderSize + int64(max(a.blockSize, q.first().TextSize)))
	if lost > 0 && gap == room && r.first().Method != (codec.Method{}) {
		return true // the lost blocks were all stored, so r's compressed block is not one of them
	}
	if len(q.blocks) == 1 && a.next < 2 { // neither q nor the archive shows how large a full block is
		room = lost * (container.HeaderSize + codec.MaxBlock)
	}
	return (r.end != nil || q.first().Index <= r.last().Index) && (gap <= room+room/4 || r.from() < a.to)
}

// endsPast reports whether the end record e puts r inside the archive's last blocks, and
// not among them. lostText is the text that e declares beyond that of the known blocks.
func (a *archive) endsPast(r run, e end) bool {
	lostText, gap := e.size-a.known, e.at-a.to
	if r.end != nil {
		return lostText >= r.end.at-r.first().At
	}
	text, coded := int64(0), r.last().At-r.first().At
	for _, b := range r.blocks {
		text += b.ContentSize()
	}
	wereStored := lostText <= gap && text > coded+r.last().To-r.last().At // the lost blocks, unlike r's
	return wereStored || text > lostText && (lostText >= coded || r.from() < a.to)
}

// withoutRepeats drops the blocks at r's front that repeat the archive's last ones, as when
// a part of the file was written twice.
func (a *archive) withoutRepeats(r run) run {
	back := int(a.next - r.first().Index)
	if r.first().At != a.to || r.first().Index >= a.next || back > len(a.parts) || back >= len(r.blocks) ||
		a.parts[len(a.parts)-back].Header != r.first().Header {
		return r
	}
	r.blocks = r.blocks[back:]
	a.to = r.first().At
	return r
}

// take adds r to the present archive, or to a new one. overlaps says that the next run
// starts inside r's last payload.
func (s *resyncer) take(r run, overlaps bool) {
	if !s.present.continues(r) {
		s.closeBefore(r.from())
		s.open(r.from())
	}
	a := &s.present
	if r.started && !r.inSeries {
		s.series, a.alone = nil, true
	} else if r.inSeries && s.series == nil {
		s.series = &series{first: len(s.archives)}
	}
	a.firstJoin = cmp.Or(a.firstJoin, len(a.parts))
	if lost := int64(r.first().Index - a.next); lost > 0 {
		a.parts = append(a.parts, Part{At: a.to, To: r.first().At, Header: container.Header{Index: a.next}, Missing: lost})
	}
	for _, b := range r.blocks {
		b.Size, b.Present = b.ContentSize(), int(b.PayloadSize)
		a.parts, a.known, a.blockSize = append(a.parts, b), a.known+b.Size, max(a.blockSize, uint32(b.Size))
	}
	a.next, a.to = r.last().Index+1, r.last().To
	if r.end != nil {
		s.close(r.end, r.end.at)
		s.open(r.end.at + container.EndSize)
		return
	}
	if overlaps && a.to <= s.size {
		s.overlapping -= int64(r.last().PayloadSize)
	}
	switch last := &a.parts[len(a.parts)-1]; {
	case overlaps && s.overlapping < 0 || a.to > s.size:
		last.Broken, last.Present = true, 0
	case s.isWhole(*last):
		s.whole = a.to
	default:
		last.Broken = true
	}
}

// closeBefore ends an archive whose last run had no end record in place.
func (s *resyncer) closeBefore(at int64) {
	a := &s.present
	floor := a.to
	if len(a.parts) > 0 {
		floor = max(a.last().At+container.HeaderSize, s.whole)
	} else if !s.mayHoldArchive(a.edge, at) && !s.seriesBreaksBefore(at) {
		return
	}
	e := s.endBefore(at, floor, s.leastSize())
	if e != nil && e.at < a.to && e.size != a.known && len(a.parts) > 0 && a.last().Method == (codec.Method{}) {
		e = nil // the record may be part of the stored block's text
	}
	if e != nil && s.series != nil {
		s.closeInSeries(e, at)
		return
	} else if e != nil {
		s.close(e, e.at)
		return
	}
	if len(a.parts) > 0 && a.last().Broken {
		payloadAt := a.last().At + container.HeaderSize
		if stop := s.beforeZeros(at, payloadAt); payloadAt < stop && stop < a.to {
			a.parts[len(a.parts)-1].Present = int(stop - payloadAt)
		}
	}
	s.close(nil, at)
}

// mayHoldArchive reports whether the bytes between two archives, or before the
// first, may once have been one.
func (f *file) mayHoldArchive(from, to int64) bool {
	if from > 0 || f.has(0, emptyArchive) { // zeros are padding only after an archive
		from = f.pastPadding(from)
	}
	return from < to && (to-from >= smallestArchive || f.hasStart(from))
}

// close ends the present archive, whose blocks stop at the offset at. e is its end record, or nil.
func (s *resyncer) close(e *end, at int64) {
	a := &s.present
	a.parts = append(a.parts, Part{At: a.to, To: at, Header: container.Header{Index: a.next}, Missing: -1})
	s.measure(e)
	tail := a.last()
	if tail.Size == 0 && !tail.Guessed {
		a.parts = a.parts[:len(a.parts)-1]
	}
	// If no header is lost, the end record tells whether the blocks all belong to one archive.
	if e != nil && !slices.ContainsFunc(a.parts, Part.IsGap) && agreement(totalsOf(a.parts), e.record) < likelyAgreement {
		doubt := Part{Missing: -1, Guessed: true}
		if a.firstJoin == 0 && tail.couldHoldBlock() { // of metadata, whose header may yet be repaired
			doubt, doubt.Guessed = tail, true
		}
		a.parts = slices.Insert(a.parts, cmp.Or(a.firstJoin, len(a.parts)), doubt)
	}
	s.archives = append(s.archives, a.parts)
	if s.series != nil {
		s.addToSeries(e, at)
	} else if a.alone || a.next > 1 {
		s.unclaimed = len(s.archives)
	}
}
