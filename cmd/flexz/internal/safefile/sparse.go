package safefile

import (
	"bytes"
	"io"
	"os"
	"sync"
)

const (
	page = 4 << 10
	// Shorter holes would save little, and leave a file in fragments.
	shortestHole = 8 * page
)

var zeros [shortestHole]byte

// A Sparse writer leaves holes in a file for long runs of zeros.
type Sparse struct {
	file   *os.File
	offset int64     // of the next byte
	owed   int64     // zeros that are neither written nor skipped yet
	allow  sync.Once // so that a file without holes is not marked as sparse
}

// NewSparse returns a writer for file, or nil unless that is a regular file that
// is being written at its end.
func NewSparse(file *os.File) *Sparse {
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() || isAppending(file) {
		return nil
	}
	if offset, err := file.Seek(0, io.SeekCurrent); err != nil || offset != info.Size() {
		return nil
	}
	return &Sparse{file: file, offset: info.Size()}
}

// Write implements io.Writer.
func (s *Sparse) Write(p []byte) (int, error) {
	from, to := 0, 0 // bytes that are to be written in one piece
	var end int
	for at := 0; at < len(p); at = end {
		end = min(at+page-int((s.offset+int64(at))%page), len(p))
		if bytes.Equal(p[at:end], zeros[:end-at]) {
			continue
		}
		if at-to >= shortestHole || to == 0 {
			if err := s.put(p[from:to], at-to); err != nil {
				return from, err
			}
			from = at
		}
		to = end
	}
	if err := s.put(p[from:to], len(p)-to); err != nil {
		return from, err
	}
	s.offset += int64(len(p))
	return len(p), nil
}

// put writes data, after which so many zeros are owed.
func (s *Sparse) put(data []byte, owed int) (err error) {
	if len(data) > 0 {
		if err = s.Finish(); err == nil {
			_, err = s.file.Write(data)
		}
	}
	s.owed += int64(owed)
	return err
}

// Finish gives the file the zeros that came last. A nil Sparse has none.
func (s *Sparse) Finish() (err error) {
	if s == nil {
		return nil
	}
	owed := s.owed
	s.owed = 0
	if owed >= shortestHole {
		s.allow.Do(func() { allowHoles(s.file) })
		if owed, err = s.file.Seek(owed, io.SeekCurrent); err == nil {
			err = s.file.Truncate(owed)
		}
	} else if owed > 0 {
		_, err = s.file.Write(zeros[:owed])
	}
	return err
}
