package main

import (
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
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

func (m *meter) draw(in *input) {
	select {
	case <-m.finished:
		return
	case <-time.After(progressDelay):
	}
	size, amount := int64(0), decor.Current(decor.SizeB1024(0), "% .1f")
	if in.info.Mode().IsRegular() {
		size, amount = in.info.Size()+1, decor.Percentage() // a full bar would stop its clock
	}
	progress := mpb.New(mpb.WithOutput(os.Stderr), mpb.WithWidth(30), mpb.WithRefreshRate(progressTick))
	bar := progress.AddBar(size, mpb.PrependDecorators(decor.Name(label(in.name))),
		mpb.AppendDecorators(amount, decor.Name("  "), decor.NewElapsed(decor.ET_STYLE_GO, time.Now().Add(-progressDelay))))
	for {
		bar.SetCurrent(m.done.Load())
		select {
		case <-m.finished:
			bar.Abort(true)
			progress.Wait()
			return
		case <-time.After(progressTick):
		}
	}
}
