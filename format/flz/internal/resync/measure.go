package resync

import (
	"flexz/codec"
	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/far"
)

// lostAtLeast returns the text in the gaps so far, if their blocks were full.
func (a *archive) lostAtLeast() (size int64) {
	for _, p := range a.parts {
		size += p.Missing * int64(a.blockSize)
	}
	return size
}

// hasEqualBlocks reports whether the archive shows its blocks to be of one size, as they
// are unless its writer was flushed.
func (a *archive) hasEqualBlocks() bool {
	full := 0
	for _, p := range a.parts[:len(a.parts)-1] {
		if p.Missing == 0 {
			if full++; p.TextSize != a.blockSize {
				return false
			}
		}
	}
	return full > 0
}

// measure gives the gaps their sizes: from the offset in a linked block after
// them, from the end record, or else from the size of the other blocks.
func (s *resyncer) measure(e *end) {
	a := &s.present
	var open []*Part // the gaps since the last offset that is known
	offset := int64(0)
	// settle makes the offset come out as it is known to.
	settle := func(known int64) {
		if len(open) > 0 {
			last := open[len(open)-1]
			if size := last.Size + known - offset; size > 0 && size <= last.mostText() {
				last.Size, last.Guessed = size, len(open) > 1 && (open[0].Guessed || known != offset && last.Missing > 0)
				offset = known
			} else {
				last.Guessed = true
			}
		}
		open = nil
	}
	even := len(a.parts) > 0 && a.hasEqualBlocks()
	for i := range a.parts {
		p := &a.parts[i]
		if p.Missing != 0 {
			if p.Size, p.Guessed = max(p.Missing, 0)*int64(a.blockSize), !even || p.Missing < 0; p.Size > p.mostText() {
				p.Size, p.Guessed = 0, true
			}
			open = append(open, p)
		} else if len(open) > 0 && p.Window > 0 {
			if known, ok := s.offsetIn(*p); ok {
				settle(known)
			}
		}
		offset += p.Size
	}
	if e != nil {
		settle(e.size)
	}
}

// mostText keeps a forged index or size from asking for zeros without end.
func (p Part) mostText() int64 {
	const mostVanished = 1 << 10
	return (max(p.To-p.At, 0)/container.HeaderSize + mostVanished) * codec.MaxBlock
}

// isWhole reports whether a block's payload has its checksum.
func (f *file) isWhole(b Part) bool {
	if b.To > f.size {
		return false
	}
	sum := uint32(0)
	for at := b.At + container.HeaderSize; at < b.To; at += 1 << 16 {
		sum = container.Extend(sum, f.read(at, min(b.To-at, 1<<16)))
	}
	return sum == b.PayloadSum
}

func (f *file) offsetIn(b Part) (offset int64, ok bool) {
	offset, ok = far.OffsetIn(f.read(b.At+container.HeaderSize, container.LinkSlack))
	return offset, ok && f.isWhole(b)
}
