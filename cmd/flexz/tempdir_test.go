package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// tempDir is t.TempDir, but for Wine 8, which lacks the call that os.RemoveAll makes.
func tempDir(t *testing.T) string {
	if runtime.GOOS != "windows" {
		return t.TempDir()
	}
	dir, err := os.MkdirTemp("", "flexz")
	require.NoError(t, err)
	t.Cleanup(func() {
		var paths []string
		require.NoError(t, filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
			paths = append(paths, path)
			return err
		}))
		for _, path := range slices.Backward(paths) {
			require.NoError(t, os.Remove(path))
		}
	})
	return dir
}
