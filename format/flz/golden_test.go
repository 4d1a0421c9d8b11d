package flz

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/codec"
	"flexz/format/flz/internal/container"
	"flexz/internal/testenv"
)

// leastGoldens is how many golden archives there have been. It only ever rises.
const leastGoldens = 92

// goldenPaths returns each archive that is in testdata, or whose SHA-256 is, less
// those that must be refused.
func goldenPaths(t *testing.T) map[string]bool {
	paths := map[string]bool{}
	require.NoError(t, fs.WalkDir(os.DirFS("."), "testdata", func(path string, _ fs.DirEntry, err error) error {
		if path == refusedFolder {
			return fs.SkipDir
		}
		if path = strings.TrimSuffix(path, ".sha256"); strings.HasSuffix(path, ".flz") {
			paths[path] = true
		}
		return err
	}))
	return paths
}

// Released archives must decode for ever, so a failure here is never mended by
// changing a file in testdata: a better method takes a new number.
//
// Those under readings are named after a rule of the specification, and fail under a wrong
// reading of it. Some hold codes that flexz never writes. A patch has its base beside it.
func TestGoldenArchivesDecode(t *testing.T) {
	t.Parallel()
	paths := goldenPaths(t)
	assert.GreaterOrEqual(t, len(paths), leastGoldens, "a golden archive is missing, with its SHA-256")
	for path := range paths {
		t.Run(strings.TrimPrefix(path, "testdata/"), func(t *testing.T) {
			var options Options
			if base, err := os.ReadFile(path + ".base"); err == nil {
				options = from(base, options)
			}
			text, err := Decompress(nil, testenv.Read(t, path), options)
			require.NoError(t, err)
			want, _, _ := strings.Cut(strings.TrimSpace(string(testenv.Read(t, path+".sha256"))), " ")
			assert.Equal(t, want, fmt.Sprintf("%x", sha256.Sum256(text)))
		})
	}
}

// A method that only gives new constants to an old engine adds no statement for .ci/golden to miss.
func TestEveryMethodHasAGoldenArchive(t *testing.T) {
	for number := 0; (codec.Method{byte(number)}).Validate(1) == nil; number++ {
		archive := testenv.Read(t, fmt.Sprintf("testdata/method%d.flz", number))
		assert.EqualValues(t, number, archive[container.StartSize])
	}
}
