package safefile

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/windows"
)

// start returns a new file in a folder that is to be left empty.
func start(t *testing.T) *File {
	folder, err := os.MkdirTemp("", "flexz") // Wine 8 cannot remove a t.TempDir
	require.NoError(t, err)
	f, err := Create(filepath.Join(folder, "out"))
	require.NoError(t, err)
	t.Cleanup(func() {
		f.Discard()
		assert.NoError(t, Remove(f.path))
		assert.NoError(t, os.Remove(folder))
	})
	return f
}

func TestADurableRenameIsWrittenThrough(t *testing.T) {
	var given uint32
	moveFile = func(from, to *uint16, flags uint32) error {
		given = flags
		return windows.MoveFileEx(from, to, flags)
	}
	defer func() { moveFile = windows.MoveFileEx }()
	for how, want := range map[Finish]uint32{
		{}:              0,
		{Durable: true}: windows.MOVEFILE_WRITE_THROUGH,
		{Replace: true}: windows.MOVEFILE_WRITE_THROUGH | windows.MOVEFILE_REPLACE_EXISTING,
	} {
		_, err := start(t).Commit(how)
		require.NoError(t, err)
		assert.Equal(t, want, given, "%+v", how)
	}
}

func TestAFileThatIsBrieflyOpenIsWaitedFor(t *testing.T) {
	f := start(t)
	scanner, err := os.Open(f.Name())
	require.NoError(t, err)
	time.AfterFunc(100*time.Millisecond, func() { _ = scanner.Close() })
	_, err = f.Commit(Finish{})
	require.NoError(t, err)
	assert.FileExists(t, f.path)
}
