package folder

import (
	"archive/tar"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"

	"flexz/format/flz"
	"flexz/internal/display"
	"flexz/internal/stream"
)

// ErrLost is the error of Entry.Copy for a member that a salvage cannot prove right.
var ErrLost = errors.New("lost to the damage")

// Salvage yields the members of a damaged archive. If its index is whole, that names them all, and their
// checksums decide. Otherwise those come whose headers are left, and the blocks' checksums decide.
func (a Archive) Salvage(wanted func(Member) bool) Entries {
	return func(yield func(Entry, error) bool) {
		var leastSize, listedSize int64
		members := a.members(func(dst io.Writer, src io.ReaderAt, size int64, options flz.Options) (err error) {
			leastSize, err = flz.RecoverIndex(dst, src, size, options)
			return err
		})
		links, err := findStandIns(func(yield func(Member, error) bool) {
			members(func(m Member, err error) bool {
				listedSize = padded(m.End()) + 2*recordSize
				return yield(m, err)
			})
		}, wanted)
		if err != nil || listedSize < leastSize { // as when another archive is joined to it
			a.salvageByHeaders(yield)
		} else {
			a.salvageByIndex(members, links, yield)
		}
	}
}

func (a Archive) salvageByIndex(members iter.Seq2[Member, error], links standIns, yield func(Entry, error) bool) {
	contents, stop := piped(func(dst io.Writer) error { return flz.Guess(dst, a.Src, a.Size, a.Options) })
	defer stop()
	s := newScanner(contents)
	// pass reads up to an offset. The contents may end too soon.
	pass := func(dst io.Writer, to int64) error {
		_, err := io.CopyBuffer(struct{ io.Writer }{dst}, io.LimitReader(s, to-s.offset), s.buffer)
		return err
	}
	var header bytes.Buffer
	for m, err := range members {
		if header.Reset(); err == nil {
			err = cmp.Or(pass(io.Discard, m.DataOffset-recordSize), pass(&header, m.DataOffset))
		}
		member, ok := links.apply(m)
		if !ok && err == nil {
			continue
		}
		e := s.entry(member)
		if m.isContradictedBy(&header) {
			e.Type, e.Copy = tar.TypeReg, func(io.Writer) error { return fmt.Errorf("%w, for its header and the index disagree", ErrLost) }
		} else if m.Type == tar.TypeReg {
			e.Copy = func(dst io.Writer) error {
				err := m.checked(func(dst io.Writer) error { return pass(dst, m.End()) })(dst)
				if errors.Is(err, ErrChecksum) {
					return ErrLost
				}
				return err
			}
		}
		if !yield(e, err) || err != nil {
			return
		}
	}
}

// isContradictedBy takes the last record of a member's headers, which has a checksum and so is
// whole if it can be read at all. A pax header before it has none, and may be damaged.
func (m Member) isContradictedBy(record io.Reader) bool {
	h, err := tar.NewReader(record).Next()
	if err != nil {
		return false
	}
	found := attributesOf(h)
	return found.Type != m.Type || found.Mode != m.Mode || m.DataOffset-m.Offset == recordSize && found != m.Attributes
}

// salvageByHeaders decodes the archive twice, since the losses are known only at the end.
func (a Archive) salvageByHeaders(yield func(Entry, error) bool) {
	losses, err := flz.Salvage(io.Discard, a.Src, a.Size, a.Options)
	if err != nil {
		yield(Entry{}, err)
		return
	}
	contents, stop := piped(func(dst io.Writer) error {
		_, err := flz.Salvage(dst, a.Src, a.Size, a.Options)
		return err
	})
	defer stop()
	s, sure := newScanner(contents), true // that the next header is a member's first
	isTar := false
	for {
		m, err := s.next()
		if err != nil {
			if err = s.seekHeader(); err != nil {
				break
			}
			// The true name may have been in a pax header just before, which is lost.
			const paxHeader = 3 * recordSize
			sure = !touches(losses, s.offset-paxHeader, s.offset)
			continue
		}
		e := s.entry(m)
		if !sure && m.DataOffset-m.Offset <= recordSize || touches(losses, m.Offset, m.End()) {
			e.Type, e.Copy = tar.TypeReg, func(io.Writer) error { return ErrLost }
		}
		if sure, isTar = true, true; !yield(e, nil) {
			return
		}
	}
	if _, err := s.src.Peek(s.src.Size()); !stream.Ended(err) {
		yield(Entry{}, err)
	} else if len(losses) > 0 {
		yield(Entry{}, fmt.Errorf("it has no whole index, so any files whose headers lay in %s cannot be named", display.Plural(len(losses), "damaged range")))
	} else if !isTar && s.skippedData {
		yield(Entry{}, errNoTar)
	}
}

// touches reports whether any of the losses, which are in order, lies between two offsets.
func touches(losses []flz.Loss, from, to int64) bool {
	i, _ := slices.BinarySearchFunc(losses, from, func(l flz.Loss, from int64) int {
		if l.Offset+l.Length <= from {
			return -1
		}
		return 1
	})
	return i < len(losses) && losses[i].Offset < to
}
