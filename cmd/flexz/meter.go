package main

import (
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	progressDelay = time.Second
	progressTick  = 200 * time.Millisecond
)

// A meter counts the bytes on both sides of a coder, and shows a bar on a
// terminal once the work has lasted a while.
type meter struct {
	src           io.Reader
	dst           io.Writer
	read, written int64
	// Coders read far ahead, so input counts as done only when output follows.
	done     atomic.Int64
	finished chan struct{}
	drawing  sync.WaitGroup
}

func startMeter(in *input, dst io.Writer, show bool) *meter {
	m := &meter{src: in.file, dst: dst, finished: make(chan struct{})}
	if show && term.IsTerminal(int(os.Stderr.Fd())) {
		m.drawing.Go(func() { m.draw(in) })
	}
	return m
}

func (m *meter) Read(p []byte) (int, error) {
	n, err := m.src.Read(p)
	m.read += int64(n)
	return n, err
}

func (m *meter) Write(p []byte) (int, error) {
	n, err := m.dst.Write(p)
	m.written += int64(n)
	m.done.Store(m.read)
	return n, err
}

func (m *meter) stop() {
	close(m.finished)
	m.drawing.Wait()
}

// draw ignores errors: a bar that cannot be drawn is no reason to stop.
func (m *meter) draw(in *input) {
	size := int64(-1)
	if in.info.Mode().IsRegular() && in.info.Size() > 0 {
		size = in.info.Size()
	}
	bar := progressbar.NewOptions64(size,
		progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription(label(in.name)),
		progressbar.OptionShowBytes(true), progressbar.OptionSetWidth(20), progressbar.OptionSetSpinnerChangeInterval(0),
		progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(true))
	for wait := progressDelay; ; wait = progressTick {
		select {
		case <-m.finished:
			if wait == progressTick {
				_ = bar.Clear()
			}
			return
		case <-time.After(wait):
			done := m.done.Load()
			if size > 0 {
				done = min(done, size-1) // a full bar would stop updating
			}
			_ = bar.Set64(done)
			bar.Describe(label(in.name)) // redraws, so that the clock runs between blocks
		}
	}
}
