package peers

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/testenv"
)

func TestTheMedianIgnoresASlowRun(t *testing.T) {
	assert.Equal(t, 2.0, Median([]float64{90, 1, 2}))
}

func TestAFailedRoundTripIsAnError(t *testing.T) {
	testenv.Need(t, "tr")
	_, err := Race("peers.go", []Tool{{"lossy", "tr", []string{"a", "b"}, []string{"b", "a"}}}, 1, func(int, int) {})
	assert.ErrorContains(t, err, "lossy: the round trip gave other bytes")
}

func TestAPeakBelowOurOwnIsMarkedAsABound(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux hands its peak on to a child")
	}
	testenv.Need(t, "cat")
	results, err := Race("peers.go", []Tool{{Name: "copy", Program: "cat"}}, 2, func(int, int) {})
	require.NoError(t, err)
	assert.Positive(t, results[0].Compress.Memory)
	assert.True(t, results[0].Compress.MemoryIsBound)
}

func TestKanziIsFoundUnderTheNameThatGoInstallGivesIt(t *testing.T) {
	testenv.Need(t, "app")
	installed, _ := Installed()
	tools := slices.DeleteFunc(installed, func(tool Tool) bool { return tool.Name != "kanzi -l 8" })
	require.Len(t, tools, 1)
	results, err := Race("peers.go", tools, 1, func(int, int) {})
	require.NoError(t, err)
	assert.Less(t, results[0].Compressed, results[0].Bytes/2)
}

func TestAnotherProgramCalledAppIsNotKanzi(t *testing.T) {
	self, err := os.Executable()
	require.NoError(t, err)
	folder := t.TempDir()
	if os.Symlink(self, filepath.Join(folder, "app"+filepath.Ext(self))) != nil {
		t.Skip("no symbolic links")
	}
	t.Setenv("PATH", folder)
	_, missing := Installed()
	assert.Contains(t, missing, "kanzi")
}
