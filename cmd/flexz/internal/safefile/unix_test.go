//go:build unix

package safefile

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAttributesThatCannotBeListedAreReported(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a")
	original, err := os.Create(path)
	require.NoError(t, err)
	require.NoError(t, original.Chmod(0o644))
	info, err := original.Stat()
	require.NoError(t, err)
	require.NoError(t, original.Close()) // so that listing fails

	f, err := Create(path + ".flz")
	require.NoError(t, err)
	defer f.Discard()
	dropped, err := f.Commit(Finish{Like: AttributesOf(original, info)})
	require.NoError(t, err)
	require.Len(t, dropped, 1)
	assert.Contains(t, dropped[0], "could not be listed")
	info, err = os.Stat(path + ".flz")
	require.NoError(t, err)
	assert.Equal(t, fs.FileMode(0o600), info.Mode())
}
