package console

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// crowdedTree has three levels, each with more names than a reading of the folder gives.
func crowdedTree(t *testing.T) (top string, files []string) {
	top = t.TempDir()
	for _, folder := range []string{"", "2x", "2x/5x", "7x"} {
		require.NoError(t, os.MkdirAll(filepath.Join(top, folder), 0o700))
		for i := range 300 {
			require.NoError(t, os.WriteFile(filepath.Join(top, folder, fmt.Sprint(i)), nil, 0o600))
		}
	}
	require.NoError(t, filepath.WalkDir(top, func(path string, entry fs.DirEntry, err error) error {
		if !entry.IsDir() {
			files = append(files, path)
		}
		return err
	}))
	return top, files
}

func TestTheRoomChangesNeitherTheFilesNorTheirOrder(t *testing.T) {
	top, want := crowdedTree(t)
	for _, room := range []int64{0, 500, 5000, 14_000, 1 << 20} {
		var got []string
		Walk{Recursive: true, Room: room, Wanted: func(string) bool { return true }}.Visit(top, func(name string, err error) {
			require.NoError(t, err)
			got = append(got, name)
		})
		assert.Equal(t, want, got, room)
	}
}

func TestListingsKeepToTheirRoom(t *testing.T) {
	const room = 3000
	top, _ := crowdedTree(t)
	var l *listing
	for _, folder := range []string{"", "2x", "2x/5x"} {
		l = &listing{folder: filepath.Join(top, folder), parent: l, room: room}
		require.NoError(t, l.read())
		require.NotEmpty(t, l.entries)
		var held int64
		for p := l; p != nil; p = p.parent {
			for _, e := range p.entries {
				held += e.size()
			}
		}
		assert.LessOrEqual(t, held, int64(room*3/2))
	}
}
