package archivecmd

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

var (
	errIsInput  = errors.New("is an input itself, so it is not replaced")
	errIsOutput = errors.New("is already the output of an earlier input")
)

type protectedFile struct {
	path   string
	reason error
}

// protectedFiles are the outputs of this run, and with --output-dir the inputs that it
// names, which not even -f may replace. A nil *protectedFiles remembers nothing.
type protectedFiles struct {
	mu    sync.Mutex
	paths map[string][]protectedFile // by foldPath
}

// newProtectedFiles spends memory on each file only where two inputs can well have one
// output, or where that would lose the first for good.
func newProtectedFiles(s settings, inputs []string) *protectedFiles {
	w := &protectedFiles{paths: map[string][]protectedFile{}}
	switch {
	case s.outputDir != nil:
		for _, name := range inputs {
			w.add(name, errIsInput)
			if target, err := filepath.EvalSymlinks(name); err == nil {
				w.add(target, errIsInput)
			}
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

func (w *protectedFiles) add(path string, reason error) {
	if w == nil {
		return
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	key := foldPath(path)
	w.paths[key] = append(w.paths[key], protectedFile{path, reason})
}

// check returns why path may not be replaced, or nil.
func (w *protectedFiles) check(path string) error {
	if w == nil {
		return nil
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, earlier := range w.paths[foldPath(path)] {
		a, _ := os.Lstat(earlier.path) // nil is the same as no file
		b, _ := os.Lstat(path)
		if os.SameFile(a, b) {
			return earlier.reason
		}
	}
	return nil
}
