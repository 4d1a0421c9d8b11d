package archivecmd

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// writtenFiles are the outputs of this run, which not even -f may replace. A nil
// *writtenFiles remembers nothing.
type writtenFiles struct {
	mu    sync.Mutex
	paths map[string][]string // by foldPath
}

// newWrittenFiles spends memory on each file only where two inputs can well have one
// output, or where that would lose the first for good.
func newWrittenFiles(s settings) *writtenFiles {
	if s.outputDir != nil || s.mode == modeDecompress && s.force && s.remove {
		return &writtenFiles{paths: map[string][]string{}}
	}
	return nil
}

// foldPath ignores case, as some file systems do.
func foldPath(path string) string { return strings.ToLower(filepath.Clean(path)) }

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
