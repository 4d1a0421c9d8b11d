package main

import (
	"bytes"
	"cmp"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"

	"flexz/cmd/flexz/internal/console"
)

// A team converts small files side by side, a thread each, and gives a large one
// all the threads. Messages come in the order of the files.
type team struct {
	*archiver
	failed error
	// idle holds the workers that have no file, and is as wide as the team.
	idle    chan *worker
	pending []*errand
}

// An errand is one file, and what is to be said of it.
type errand struct {
	name     string
	messages bytes.Buffer
	gauge    console.Progress
	done     chan error
}

func (t *team) run(names []string, w console.Walk) error {
	alone := len(names) == 1 && !w.Enters(names[0]) || t.stdout && !t.test
	for _, name := range names {
		if w.Enters(name) {
			t.finish(0) // or the walk could come across temporary files
		}
		for file, err := range w.Files(name) {
			e := &errand{name: file, done: make(chan error, 1)}
			if err != nil {
				e.done <- err
			} else {
				t.start(e, alone)
			}
			t.pending = append(t.pending, e)
		}
	}
	t.finish(0)
	return t.failed
}

func (t *team) start(e *errand, alone bool) {
	// One file's output may be another's input. Names can be spelled in many ways,
	// so only their last parts are compared.
	if stem := stemOf(e.name); slices.ContainsFunc(t.pending, func(other *errand) bool { return stemOf(other.name) == stem }) {
		t.finish(0)
	}
	width := 1
	if !alone {
		width = t.width(e.name)
	}
	if width < cap(t.idle) || cap(t.idle) <= 1 && width != cap(t.idle) {
		t.regroup(width)
	}
	// Files may wait in line behind a slow one, but not behind one that has all threads.
	t.finish(16 * (cap(t.idle) - 1))
	go func(idle chan *worker) {
		w := <-idle
		err := w.convert(e)
		idle <- w
		e.done <- err
	}(t.idle)
}

func stemOf(name string) string {
	name = filepath.Base(name)
	for compressed := true; compressed; {
		name, compressed = plainName(name)
	}
	return name
}

func (t *team) regroup(width int) {
	if t.finish(0); t.idle != nil {
		t.idle = nil
		debug.FreeOSMemory() // the old workers' tables count against the limit
	}
	t.idle = make(chan *worker, width)
	for range width {
		t.idle <- &worker{archiver: t.archiver, width: width}
	}
}

// finish reports on the oldest errands, until so many are left.
func (t *team) finish(left int) {
	for ; len(t.pending) > left; t.pending = t.pending[1:] {
		e := t.pending[0]
		stop := e.gauge.Show(console.Label(e.name), t.quiet)
		err := <-e.done
		stop()
		_, _ = e.messages.WriteTo(os.Stderr) // there is nowhere to report that
		t.failed = cmp.Or(console.Report(e.name, err), t.failed)
	}
}
