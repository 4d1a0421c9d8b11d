package safefile

import (
	"io/fs"
	"iter"
	"os"
	"path/filepath"
)

// Ancestors yields the folders that hold what path leads to, from the nearest up to the
// root, or to the first that this user may not search.
func Ancestors(path string) iter.Seq2[string, fs.FileInfo] {
	return func(yield func(string, fs.FileInfo) bool) {
		folder, err := filepath.EvalSymlinks(path)
		for below := fs.FileInfo(nil); err == nil; {
			folder = filepath.Join(folder, "..")
			info, err := os.Stat(folder)
			if err != nil || os.SameFile(info, below) || !yield(folder, info) {
				return
			}
			below = info
		}
	}
}
