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

// A meter counts the bytes on both sides of a coder.
type meter struct {
	src           io.Reader
	dst           io.Writer
	read, written int64
	// Coders read far ahead, so input counts as done only when output follows.
	done atomic.Int64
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

// showProgress draws on a terminal once the work on in has lasted a while, until
// stop is called. With a meter it draws a bar, and without one only a clock.
func showProgress(in *input, m *meter, show bool) (stop func()) {
	finished := make(chan struct{})
	var drawing sync.WaitGroup
	if show && term.IsTerminal(int(os.Stderr.Fd())) {
		drawing.Go(func() {
			select {
			case <-finished:
			case <-time.After(progressDelay):
				draw(in, m, finished)
			}
		})
	}
	return func() {
		close(finished)
		drawing.Wait()
	}
}

func draw(in *input, m *meter, finished <-chan struct{}) {
	size, amount := int64(0), decor.Name("")
	style := mpb.NopStyle()
	if m != nil && in.info.Mode().IsRegular() {
		size, amount, style = in.info.Size()+1, decor.Percentage(), mpb.BarStyle() // a full bar would stop its clock
	} else if m != nil {
		amount = decor.Current(decor.SizeB1024(0), "% .1f")
	}
	progress := mpb.New(mpb.WithOutput(os.Stderr), mpb.WithWidth(30), mpb.WithRefreshRate(progressTick))
	bar := progress.New(size, style, mpb.PrependDecorators(decor.Name(label(in.name))),
		mpb.AppendDecorators(amount, decor.Name("  "), decor.NewElapsed(decor.ET_STYLE_GO, time.Now().Add(-progressDelay))))
	for {
		if m != nil {
			bar.SetCurrent(m.done.Load())
		}
		select {
		case <-finished:
			bar.Abort(true)
			progress.Wait()
			return
		case <-time.After(progressTick):
		}
	}
}
