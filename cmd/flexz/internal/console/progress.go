package console

import (
	"fmt"
	"math"
	"os"
	"sync"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"

	"flexz/internal/display"
)

// UnknownSize stands for that of a pipe.
const UnknownSize = math.MaxInt64

const (
	progressDelay = time.Second
	progressTick  = 200 * time.Millisecond
)

// A Progress says how far some work is, while something is being watched.
type Progress struct {
	mutex sync.Mutex
	done  func() int64
	total int64
	steps bool // if it counts those, and not bytes
}

// Watch follows done, which counts up to total or to UnknownSize. nil ends that.
func (p *Progress) Watch(done func() int64, total int64) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.done, p.total = done, total
}

func (p *Progress) read() (done, total int64, ok bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.done == nil {
		return 0, 0, false
	}
	return min(p.done(), p.total), p.total, true
}

var stderrIsTerminal = sync.OnceValue(func() bool { return term.IsTerminal(int(os.Stderr.Fd())) })

// ShowsProgress reports whether Show would draw anything.
func ShowsProgress(quiet bool) bool { return !quiet && stderrIsTerminal() }

// Show draws a bar on a terminal once the work has lasted a while, until stop is called.
func (p *Progress) Show(name string, quiet bool) (stop func()) {
	if !ShowsProgress(quiet) {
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
			if _, total, ok := p.read(); ok {
				p.draw(name, start, total, wait)
			}
		}
	})
	return func() {
		close(finished)
		drawing.Wait()
	}
}

// ShowClock is Show for work of unknown length.
func ShowClock(name string, quiet bool) (stop func()) {
	return (&Progress{done: func() int64 { return 0 }}).Show(name, quiet)
}

// ShowSteps is Show for work that tells how many of its steps are done.
func ShowSteps(name string) (progress func(done, all int), stop func()) {
	p := &Progress{steps: true}
	return func(done, all int) { p.Watch(func() int64 { return int64(done) }, int64(all)) }, p.Show(name, false)
}

func (p *Progress) draw(name string, start time.Time, total int64, wait func(time.Duration) bool) {
	style, size := mpb.BarFillerBuilder(mpb.BarStyle()), total+1 // a full bar would stop its clock
	if total == 0 || total == UnknownSize {
		style, size = mpb.NopStyle(), 0
	}
	// Bytes move where a percentage of a large file would not.
	amount := decor.Any(func(s decor.Statistics) string {
		switch {
		case total == 0:
			return ""
		case p.steps:
			return fmt.Sprintf("%d of %d", s.Current, total)
		case total == UnknownSize:
			return display.Count(s.Current>>10) + " KiB"
		}
		return fmt.Sprintf("%d %%  %s KiB", 100*s.Current/total, display.Count(s.Current>>10))
	})
	progress := mpb.New(mpb.WithOutput(os.Stderr), mpb.WithWidth(20), mpb.WithRefreshRate(progressTick))
	bar := progress.New(size, style, mpb.PrependDecorators(decor.Name(display.Clip(name, 28))),
		mpb.AppendDecorators(amount, decor.Name("  "), decor.NewElapsed(decor.ET_STYLE_GO, start)))
	for more := true; more; more = wait(progressTick) {
		if done, _, ok := p.read(); ok {
			bar.SetCurrent(done)
		}
	}
	bar.Abort(true)
	progress.Wait()
}
