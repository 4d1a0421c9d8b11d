package resync

import (
	"math/bits"
	"slices"

	"flexz/codec"
	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/far"
)

// measure gives the gaps their sizes. The offset in a linked block, or the end
// record, says how much text the gaps before it had together. The last part is a gap
// for whatever may follow the last block.
func (s *resyncer) measure(e *end) {
	a := &s.present
	equal := a.hasEqualBlocks()
	var open []*Part   // the gaps since the last known offset in the contents
	offset := int64(0) // in the contents, not counting the open gaps
	for i := range a.parts {
		p := &a.parts[i]
		if p.IsGap() {
			open = append(open, p)
			continue
		}
		if len(open) > 0 && p.Window > 0 && !p.Broken {
			if known, ok := far.OffsetIn(s.read(p.At+container.HeaderSize, container.LinkSlack)); ok && s.isWhole(*p) {
				if known > 0 { // or else only the record of a base is lost
					offset += a.share(open, known-offset, equal)
				}
				open = nil
			}
		}
		offset += p.Size
	}
	switch {
	case e == nil:
		a.guess(open)
	case e.size == offset && (len(open) == 1 || a.mayEndInMetadata(open[0])): // no contents are lost
	case len(open) > 1 && !a.last().couldHoldBlock():
		a.share(open[:len(open)-1], e.size-offset, equal)
		// Blocks may have gone without a trace, or the record may be a later archive's.
		if gap := open[0]; equal && a.blockSize >= smallestFull && gap.Size != gap.Missing*int64(a.blockSize) {
			gap.Guessed = true
		}
	default:
		a.share(open, e.size-offset, equal)
	}
}

// smallestFull is the least BlockSize that a Writer takes. Only a flush makes a smaller
// block, except for an archive's last.
const smallestFull = 4 << 10

// mayEndInMetadata reports whether no block of contents follows a gap.
func (a *archive) mayEndInMetadata(gap *Part) bool {
	return !slices.ContainsFunc(a.parts, func(p Part) bool { return p.HasContents() && p.At > gap.At })
}

func (p Part) couldHoldBlock() bool { return p.To-p.At > container.HeaderSize }

// hasEqualBlocks reports whether the blocks that are not the archive's last have one
// size, as they do unless its writer was flushed.
func (a *archive) hasEqualBlocks() bool {
	inner := slices.DeleteFunc(slices.Clone(a.parts), Part.IsMetadata)
	if !a.last().couldHoldBlock() {
		inner = inner[:max(len(inner)-2, 0)]
	}
	return slices.ContainsFunc(inner, func(p Part) bool { return !p.IsGap() }) &&
		!slices.ContainsFunc(inner, func(p Part) bool { return !p.IsGap() && p.TextSize != a.blockSize })
}

// guess takes the lost blocks to be as large as the largest, and returns the gaps' total size.
func (a *archive) guess(gaps []*Part) (total int64) {
	for _, p := range gaps {
		p.Size, p.Guessed = max(p.Missing, 0)*int64(a.blockSize), true
		if p.Size > p.mostText() {
			p.Size = 0
		}
		total += p.Size
	}
	return total
}

// share divides total bytes of text among gaps, and returns how many they took. equal is
// hasEqualBlocks. Each size is Guessed, unless there is only one gap, and the gap is no longer
// than blocks with that much text could be.
func (a *archive) share(gaps []*Part, total int64, equal bool) int64 {
	guessed, last := a.guess(gaps), gaps[len(gaps)-1]
	switch rest := total - (guessed - last.Size); {
	case total <= 0 || rest > last.mostText():
		return guessed
	case len(gaps) == 1:
		blocks := max(last.Missing, total/smallestFull+1)
		last.Size, last.Guessed = total, last.To-last.At > total+blocks*(container.HeaderSize+container.LinkSlack)
	case equal && rest >= 0:
		last.Size = rest
	default:
		shareByLength(gaps, total)
	}
	return total
}

// shareByLength divides total bytes of text in proportion to the gaps' lengths in the stream.
func shareByLength(gaps []*Part, total int64) {
	length := func(p *Part) uint64 { return uint64(max(p.To-p.At, 1)) }
	var all uint64
	for _, p := range gaps {
		all += length(p)
	}
	for _, p := range gaps {
		high, low := bits.Mul64(uint64(total), length(p))
		size, _ := bits.Div64(high, low, all)
		p.Size, total, all = int64(size), total-int64(size), all-length(p)
	}
}

// mostText bounds the text of a gap, which a salvage writes as zeros, against a forged index
// or size. It allows a block for each header that fits, and mostVanished that were cut out.
func (p Part) mostText() int64 {
	const mostVanished = 1 << 10
	return (max(p.To-p.At, 0)/container.HeaderSize + mostVanished) * codec.MaxBlock
}

// isWhole reports whether a block's payload has its checksum.
func (f *file) isWhole(b Part) bool {
	return b.To <= f.size && container.ChecksumAt(f.src, b.At+container.HeaderSize, b.To) == b.PayloadSum
}
