package archivecmd

import (
	"cmp"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"

	"flexz/cmd/flexz/internal/console"
	"flexz/internal/pool"
)

// A batch converts small files side by side, a thread each, and gives a large one
// all the threads.
type batch struct {
	settings  settings
	pool      *pool.Pool[*job]
	workers   []worker // one for each thread of the pool
	protected *protectedFiles
	used      bool // whether any of them has had a file
	failed    error
}

func convertAll(s settings, names []string) error {
	b, walk := &batch{settings: s, protected: newProtectedFiles(s, names)}, s.walk()
	defer b.protected.discard()
	b.startWorkers(1)
	oneByOne := len(names) == 1 && !walk.Enters(names[0]) || s.output == console.Stdio && s.mode != modeTest
	for _, name := range names {
		if walk.Enters(name) {
			b.drain(0) // or what the walk finds would depend on timing
		}
		walk.Skips = func(path string, isFolder bool) bool {
			return isFolder && path != name && s.outputDir.receives(path, name) || s.excluded.has(path, isFolder)
		}
		walk.Visit(name, func(file string, err error) {
			if err == nil {
				b.makeRoom(file, oneByOne)
			}
			if file == name || !b.protected.isNew(file) {
				b.pool.Submit(&job{name: file, quiet: s.quiet, err: err})
			}
		})
	}
	b.drain(0)
	return b.failed
}

// makeRoom waits until a file may be submitted.
func (b *batch) makeRoom(name string, oneByOne bool) {
	// One file's output may be another's input. Names can be spelled in many ways,
	// so only their last parts are compared.
	stem := b.settings.stemOf(name)
	if slices.ContainsFunc(b.pending(), func(j *job) bool { return b.settings.stemOf(j.name) == stem }) {
		b.drain(0)
	}
	workers := 1
	if !oneByOne {
		workers = b.settings.filesAtOnce(name)
	}
	if workers < len(b.workers) || workers > 1 && len(b.workers) == 1 {
		b.drain(0)
		b.startWorkers(workers)
	}
	// Files may wait in line behind a slow one, but not behind one that has all threads.
	b.drain(16 * (len(b.workers) - 1))
	b.used = true
}

func (s settings) stemOf(name string) string {
	name = filepath.Base(name)
	for compressed := true; compressed; {
		name, compressed = s.plainName(name)
	}
	return strings.ToLower(name) // any system may have a file system that ignores case
}

// startWorkers replaces the pool, which must be empty.
func (b *batch) startWorkers(n int) {
	s := b.settings
	if n > 1 {
		s.options.Threads = 1
	}
	b.workers = slices.Repeat([]worker{{settings: s, filesAtOnce: n, protected: b.protected}}, n)
	b.pool = pool.New(n, func(j *job, thread int) {
		if j.err == nil {
			j.err = b.workers[thread].convert(j)
		}
	})
	if b.used {
		debug.FreeOSMemory() // the old workers' tables count against the limit
	}
}

func (b *batch) pending() (jobs []*job) {
	for j := range b.pool.Jobs() {
		jobs = append(jobs, j)
	}
	return jobs
}

// drain reports on the oldest jobs, until so many are left.
func (b *batch) drain(left int) {
	jobs := b.pending()
	for _, j := range jobs[:max(len(jobs)-left, 0)] {
		stop := j.progress.Show(console.Label(j.name), j.quiet)
		b.pool.Take()
		stop()
		_, _ = j.messages.WriteTo(os.Stderr) // there is nowhere to report that
		b.failed = cmp.Or(console.Report(j.name, j.err), b.failed)
	}
}
