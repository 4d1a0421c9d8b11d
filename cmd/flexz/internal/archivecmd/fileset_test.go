package archivecmd

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAFileSetOutgrowsItsMemory(t *testing.T) {
	folder := t.TempDir()
	path := func(i int) string { return filepath.Join(folder, fmt.Sprint(strings.Repeat("n", 200), i)) }
	const files = 40
	for i := range files {
		require.NoError(t, os.WriteFile(path(i), nil, 0o600))
	}
	for temp, spills := range map[string]bool{t.TempDir(): true, filepath.Join(folder, "absent"): false} {
		t.Setenv("TMPDIR", temp)
		t.Setenv("TMP", temp)
		var set fileSet
		for i := 0; i < files; i += 2 {
			set.add(path(i))
			set.log.append(make([]byte, 100<<10)) // as many other files would
		}
		assert.Equal(t, spills, len(set.log.tail) < 1<<20)
		for i := range files {
			info, err := os.Stat(path(i))
			require.NoError(t, err)
			has, err := set.has(path(i), info)
			require.NoError(t, err)
			assert.Equal(t, i%2 == 0, has, i)
		}
		set.log.discard()
		left, _ := os.ReadDir(temp)
		assert.Empty(t, left)
	}
}
