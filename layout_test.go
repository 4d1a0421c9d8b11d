package flexz_test

import (
	"go/build"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A package imports only from its own folder and those before it.
func TestImportsRunOneWay(t *testing.T) {
	floors := []string{"internal", "docs", "trie", "reversetrie", "lzw", "internal/passes", "fp", "codec", "format", "internal/folder", "format/tarflz", "bench", "cmd"}
	floorOf := func(path string) int {
		floor := -1
		for i, folder := range floors { // a later one may lie within an earlier one
			if strings.HasPrefix(filepath.ToSlash(path)+"/", folder+"/") {
				floor = i
			}
		}
		return floor
	}
	checked := 0
	for _, floor := range floors {
		require.NoError(t, filepath.WalkDir(floor, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || !entry.IsDir() {
				return err
			}
			pkg, _ := build.ImportDir(path, 0) // a folder without Go files imports nothing
			for _, imported := range pkg.Imports {
				if ours, ok := strings.CutPrefix(imported, "flexz/"); ok {
					assert.LessOrEqual(t, floorOf(ours), floorOf(path), "%s imports %s", path, ours)
					checked++
				}
			}
			return nil
		}))
	}
	assert.Positive(t, checked)
}
