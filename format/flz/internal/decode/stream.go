package decode

import (
	"bytes"
	"errors"
	"io"

	"flexz/format/flz/internal/container"
)

// errStopped ends the reads and the jobs of a stream that is no longer wanted.
var errStopped = errors.New("stopped")

// A Stream reads a source from its start, and hands out its blocks in order. It never
// waits for the source while it has a block to give: a source that may block, such as a
// pipe, is read by a goroutine. That goroutine ends after one payload and the next header,
// so a Stream that is dropped leaks nothing.
type Stream struct {
	queue   *Queue
	scanner *container.Scanner
	mayWait bool
	stopped chan struct{}

	started bool
	headers chan scanned
	next    *scanned // the next block to submit, or nil while its header is being read
	out     *Job     // the job that Next returned last
}

// scanned is a block, or why there are no more.
type scanned struct {
	container.Block
	err error
}

// NewStream returns a stream of src, and reads nothing yet. q must be empty.
func NewStream(src io.Reader, q *Queue) *Stream {
	s := &Stream{queue: q, mayWait: mayWait(src), stopped: make(chan struct{}), headers: make(chan scanned, 1)}
	s.scanner = container.NewScanner(stoppable{src, s.stopped})
	return s
}

// mayWait is false of files and of bytes in memory.
func mayWait(src io.Reader) bool {
	switch src := src.(type) {
	case *bytes.Buffer:
		return false
	case io.Seeker:
		_, err := src.Seek(0, io.SeekCurrent)
		return err != nil
	}
	return true
}

type stoppable struct {
	src     io.Reader
	stopped <-chan struct{}
}

func (s stoppable) Read(p []byte) (int, error) {
	select {
	case <-s.stopped:
		return 0, errStopped
	default:
		return s.src.Read(p)
	}
}

// Next returns the next block of contents with its fresh bytes in place, or io.EOF after
// the last. It is valid until the next call. An error is final.
func (s *Stream) Next() (*Job, error) {
	for {
		j, err := s.nextOfAnyKind()
		if err != nil || !j.IsMetadata() {
			return j, err
		}
		if err := j.CheckBase(s.queue.Base); err != nil {
			return nil, err
		}
	}
}

func (s *Stream) nextOfAnyKind() (*Job, error) {
	s.releaseOut()
	if !s.started {
		s.started = true
		s.scanHeader()
	}
	for {
		s.submitWhatFits()
		if s.queue.pool.Ready() {
			s.out = s.queue.Take()
			return s.out, s.out.Err
		}
		if s.queue.Len() == 0 && s.next != nil {
			return nil, s.next.err
		}
		select {
		case <-s.queue.pool.Finished():
		case header := <-s.headers:
			s.next = &header
		}
	}
}

// Multistream sets whether the stream goes on after the end of an archive.
func (s *Stream) Multistream(ok bool) { s.scanner.Single.Store(!ok) }

// Stop waits for the threads, and leaves the queue empty for another stream. It is
// the last call.
func (s *Stream) Stop() {
	close(s.stopped)
	s.releaseOut()
	s.queue.Drain()
}

func (s *Stream) releaseOut() {
	if s.out != nil {
		s.queue.Release(s.out)
		s.out = nil
	}
}

func (s *Stream) scanHeader() {
	b, err := s.scanner.Next()
	if err == nil {
		err = s.queue.CheckMemory(b)
	}
	s.headers <- scanned{b, err}
}

func (s *Stream) submitWhatFits() {
	for {
		if len(s.headers) > 0 {
			s.next = new(<-s.headers)
		}
		if s.next == nil || s.next.err != nil {
			return
		}
		j := s.queue.NewJob(s.next.Block)
		if j == nil {
			return
		}
		s.next = nil
		s.submit(j)
	}
}

// submit reads a job's payload, for which its worker waits, and then the next header.
func (s *Stream) submit(j *Job) {
	payload, loaded := j.Payload, make(chan error, 1)
	s.queue.Start(j, func() {
		select {
		case err := <-loaded:
			j.decodeLoaded(err)
		case <-s.stopped:
			j.Err = errStopped
		}
	})
	read := func() {
		err := s.scanner.ReadPayload(payload)
		loaded <- err
		if err == nil {
			s.scanHeader()
		}
	}
	if s.mayWait {
		go read()
	} else {
		read()
	}
}
