package main

import (
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"

	"flexz/internal/display"
)

const (
	progressDelay = time.Second
	progressTick  = 200 * time.Millisecond
)

// A gauge says how far some work is, while something is being watched.
type gauge struct {
	mutex sync.Mutex
	done  func() int64
	total int64
	steps bool // if it counts those, and not bytes
}

// watch follows done, which counts up to total or to unknownSize. nil ends that.
func (g *gauge) watch(done func() int64, total int64) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.done, g.total = done, total
}

func (g *gauge) read() (done, total int64, ok bool) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if g.done == nil {
		return 0, 0, false
	}
	return min(g.done(), g.total), g.total, true
}

var stderrIsTerminal = sync.OnceValue(func() bool { return term.IsTerminal(int(os.Stderr.Fd())) })

// showProgress draws on a terminal once some work has lasted a while, until stop
// is called. With a gauge it draws a bar, and without one only a clock.
func showProgress(name string, g *gauge, show bool) (stop func()) {
	if !show || !stderrIsTerminal() {
		return func() {}
	}
	finished, start := make(chan struct{}), time.Now()
	wait := func(d time.Duration) bool {
		select {
		case <-finished:
			return false
		case <-time.After(d):
			return true
		}
	}
	var drawing sync.WaitGroup
	drawing.Go(func() {
		for delay := progressDelay; wait(delay); delay = progressTick {
			if g == nil {
				draw(name, start, new(gauge), 0, wait)
			} else if _, total, ok := g.read(); ok {
				draw(name, start, g, total, wait)
			}
		}
	})
	return func() {
		close(finished)
		drawing.Wait()
	}
}

// showSteps is showProgress for work that calls step so many times.
func showSteps(name string, steps int) (step, stop func()) {
	var done atomic.Int64
	return func() { done.Add(1) }, showProgress(name, &gauge{done: done.Load, total: int64(steps), steps: true}, true)
}

func draw(name string, start time.Time, g *gauge, total int64, wait func(time.Duration) bool) {
	style, size := mpb.BarFillerBuilder(mpb.BarStyle()), total+1 // a full bar would stop its clock
	if total == 0 || total == unknownSize {
		style, size = mpb.NopStyle(), 0
	}
	// Bytes move where a percentage of a large file would not.
	amount := decor.Any(func(s decor.Statistics) string {
		switch {
		case total == 0:
			return ""
		case g.steps:
			return fmt.Sprintf("%d of %d", s.Current, total)
		case total == unknownSize:
			return display.Count(s.Current>>10) + " KiB"
		}
		return fmt.Sprintf("%d %%  %s KiB", 100*s.Current/total, display.Count(s.Current>>10))
	})
	progress := mpb.New(mpb.WithOutput(os.Stderr), mpb.WithWidth(20), mpb.WithRefreshRate(progressTick))
	bar := progress.New(size, style, mpb.PrependDecorators(decor.Name(display.Clip(name, 28))),
		mpb.AppendDecorators(amount, decor.Name("  "), decor.NewElapsed(decor.ET_STYLE_GO, start)))
	for more := true; more; more = wait(progressTick) {
		if done, _, ok := g.read(); ok {
			bar.SetCurrent(done)
		}
	}
	bar.Abort(true)
	progress.Wait()
}
