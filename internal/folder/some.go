package folder

import (
	"archive/tar"
	"errors"
	"io"
	"iter"

	"flexz/codec"
	"flexz/format/flz"
	"flexz/internal/stream"
)

// standIns has for a file that is not wanted the first hard link to it that is. That link
// takes the file's place.
type standIns map[string]string

func findStandIns(members iter.Seq2[Member, error], wanted func(Member) bool) (standIns, error) {
	s := standIns{}
	for m, err := range members {
		if err != nil {
			return nil, err
		}
		if m.Type == tar.TypeLink && s[m.Link] == "" && wanted(m) && !wanted(Member{Attributes: Attributes{Name: m.Link}}) {
			s[m.Link] = m.Name
		}
	}
	return s, nil
}

// apply returns what a member becomes, and false for a link that has had its turn.
func (s standIns) apply(m Member) (_ Member, ok bool) {
	if link := s[m.Name]; link != "" && m.Type == tar.TypeReg {
		m.Name = link
	} else if link := s[m.Link]; link != "" && m.Type == tar.TypeLink {
		m.Link = link
		return m, m.Name != link
	}
	return m, true
}

// A run is a stretch of the contents that is read in one go.
type run struct{ start, end int64 }

// findRuns returns the runs that hold the members which are wanted. Each read traces its copies back
// anew, so once there are many runs, a gap that is shorter than a block is read too.
func findRuns(members iter.Seq2[Member, error], wanted func(Member) bool) (runs []run, err error) {
	const many = 16
	for m, err := range members {
		if err != nil {
			return nil, err
		} else if !wanted(m) {
			continue
		}
		if n := len(runs); n > 0 && (m.Offset == padded(runs[n-1].end) || n >= many && m.Offset-runs[n-1].end < codec.MaxBlock/2) {
			runs[n-1].end = m.End()
		} else {
			runs = append(runs, run{m.Offset, m.End()})
		}
	}
	return runs, nil
}

// Some yields the members of an archive that HasIndex. It decodes only the blocks of those that
// are wanted, and only up to the end of the last. The others are not to be copied.
func (a Archive) Some(wanted func(Member) bool) Entries {
	return func(yield func(Entry, error) bool) {
		if err := a.some(wanted, yield); err != nil {
			yield(Entry{}, err)
		}
	}
}

func (a Archive) some(wanted func(Member) bool, yield func(Entry, error) bool) error {
	members := a.members(flz.CopyIndex)
	links, err := findStandIns(members, wanted)
	if err != nil {
		return err
	}
	runs, err := findRuns(members, func(m Member) bool {
		m, ok := links.apply(m)
		return ok && wanted(m)
	})
	if err != nil || len(runs) == 0 {
		return err
	}
	contents, err := flz.NewReaderAt(a.Src, a.Size, a.Options)
	if err != nil {
		return err
	}
	contents.Truncate(runs[len(runs)-1].end)
	s, present, stop := newScanner(nil), run{}, func() {}
	defer func() { stop() }()
	for m, err := range members {
		if err != nil {
			return err
		}
		if len(runs) > 0 && m.Offset == runs[0].start {
			stop()
			present, runs = runs[0], runs[1:]
			var src io.Reader
			src, stop = piped(func(dst io.Writer) error {
				_, err := contents.WriteRange(dst, present.start, present.end-present.start)
				return err
			})
			s.reset(src, present.start)
		}
		if m.Offset < present.end {
			if found, err := s.next(); err != nil && !isBadHeader(err) {
				return err
			} else if !m.agreesWith(found) {
				return disagreement(m.Name)
			}
		}
		if member, ok := links.apply(m); ok && !yield(Entry{member, m.checked(s.entry(m).Copy)}, nil) {
			break
		}
	}
	return nil
}

// isBadHeader tells the errors of package tar, where a header is due, from those of the archive, which are wrapped.
func isBadHeader(err error) bool {
	return stream.Ended(err) || err == io.ErrUnexpectedEOF || errors.Is(err, tar.ErrHeader) //nolint:errorlint // see above
}
