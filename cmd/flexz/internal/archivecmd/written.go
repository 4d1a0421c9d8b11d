package archivecmd

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// writtenFiles are the outputs of this run, and with --output-dir the inputs that it
// names, which not even -f may replace. A nil
// *writtenFiles remembers nothing.
type writtenFiles struct {
	mu    sync.Mutex
	paths map[string][]string // by foldPath
}

// newWrittenFiles spends memory on each file only where two inputs can well have one
// output, or where that would lose the first for good.
func newWrittenFiles(s settings, inputs []string) *writtenFiles {
	w := &writtenFiles{paths: map[string][]string{}}
	switch {
	case s.outputDir != nil:
		for _, name := range inputs {
			w.add(name)
		}
	case s.mode != modeDecompress || !s.force || !s.remove:
		return nil
	}
	return w
}

// foldPath gives one key to the many spellings of a path. It ignores case, as some file
// systems do.
func foldPath(path string) string {
	folder, name := filepath.Split(path)
	if folder, err := filepath.EvalSymlinks(folder + "."); err == nil {
		path = filepath.Join(folder, name)
	}
	if here, err := filepath.EvalSymlinks(workingFolder()); err == nil && !filepath.IsAbs(path) {
		path = filepath.Join(here, path)
	}
	return strings.ToLower(path)
}

func workingFolder() string {
	folder, _ := os.Getwd() // without one, relative paths stay as they are
	return folder
}

func (w *writtenFiles) add(path string) {
	if w == nil {
		return
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	key := foldPath(path)
	w.paths[key] = append(w.paths[key], path)
}

func (w *writtenFiles) has(path string) bool {
	if w == nil {
		return false
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.ContainsFunc(w.paths[foldPath(path)], func(earlier string) bool {
		a, _ := os.Lstat(earlier) // nil is the same as no file
		b, _ := os.Lstat(path)
		return os.SameFile(a, b)
	})
}
