package archivecmd

import (
	"bytes"
	"fmt"
	"io"

	"flexz/format/flz"
	"flexz/format/z"
	"flexz/internal/budget"
	"flexz/internal/prefix"
	"flexz/internal/stream"
)

// readBack decodes the archive from disk, and compares it with the plain file. One
// of the two is the output, which has not yet got its name.
func (w *worker) readBack(j *job) error {
	s, in := w.settings, j.in
	written, err := j.out.Reread()
	if err != nil {
		return err
	}
	archive, plain := written, io.NewSectionReader(in.File, 0, in.Size())
	if s.mode == modeDecompress {
		archive, plain = plain, archive
	}
	if in.isZ || s.format == formatZ {
		r, err := z.NewReader(archive)
		if err != nil {
			return err
		}
		return compareStreams(r, plain)
	}
	r := w.reader
	if s.mode == modeDecompress {
		r.Reset(archive)
	} else {
		// The reader takes the writer's place in memory.
		options := s.options
		options.Threads, options.MemoryLimit = w.plan.Threads, max(w.writerMemory, s.planFor(in.Size()).ReadMemory(in.Size()))
		worthKeeping := int64(128 << 20) // a writer for small files is soon needed again
		if s.base != nil {               // and the next would have to index it anew
			worthKeeping = budget.Unlimited
		}
		if both := w.writerMemory + options.MemoryLimit; both > min(worthKeeping, s.writeLimit()/int64(w.filesAtOnce)) {
			w.dropWriter()
			defer freeMemory(options.MemoryLimit)
		}
		if r, err = flz.NewReader(archive, options); err != nil {
			return err
		}
		defer r.Close()
	}
	j.progress.Watch(r.Progress, archive.Size())
	defer j.progress.Watch(nil, 0)
	return compareStreams(r, plain)
}

// compareStreams returns an error unless got and want have the same bytes.
func compareStreams(got, want io.Reader) error {
	const size = 64 << 10
	a, b := make([]byte, size), make([]byte, size)
	for offset := int64(0); ; offset += size {
		n, errA := stream.Fill(got, a)
		m, errB := stream.Fill(want, b)
		switch {
		case errA != nil && !stream.Ended(errA):
			return errA
		case errB != nil && !stream.Ended(errB):
			return errB
		case !bytes.Equal(a[:n], b[:m]):
			return fmt.Errorf("the archive and the plain file differ at offset %d", offset+int64(prefix.Common(a[:n], b[:m])))
		case n < size:
			return nil
		}
	}
}
