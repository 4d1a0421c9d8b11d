package flz

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/testenv"
)

// archivesIn returns the names of the archives in a folder of testdata.
func archivesIn(t *testing.T, folder string) (names []string) {
	paths, err := filepath.Glob(filepath.Join("testdata", folder, "*.flz"))
	require.NoError(t, err)
	for _, path := range paths {
		names = append(names, strings.TrimSuffix(filepath.Base(path), ".flz"))
	}
	return names
}

// Each of these fails under a wrong reading of the specification, and is named
// after the right one. Some hold codes that flexz never writes.
func TestArchivesThatTellReadingsApart(t *testing.T) {
	names := archivesIn(t, "readings")
	require.Len(t, names, 14)
	for _, name := range names {
		golden(t, "readings/"+name, nil)
	}
}

// Each of these breaks only the rule that it is named after. Its checksums hold, so a
// decoder without the rule would accept it.
func TestArchivesThatOnlyAWrongReadingAccepts(t *testing.T) {
	const link, filters = "the list of copies is not valid", "the list of filters is not valid"
	causes := map[string]string{
		"a-first-copy-has-a-distance":                link,
		"a-varint-does-not-wrap":                     link,
		"a-varint-in-a-link-has-at-most-ten-bytes":   link,
		"a-varint-in-a-method-has-at-most-ten-bytes": filters,
		"fresh-bytes-bound-the-count-of-filters":     filters,
		"marks-are-a-multiple-of-four-bytes":         link,
	}
	names := archivesIn(t, "readings/refused")
	require.Len(t, names, len(causes))
	for _, name := range names {
		require.Contains(t, causes, name)
		_, err := Decompress(nil, testenv.Read(t, "testdata/readings/refused/"+name+".flz"), Options{})
		assert.ErrorIs(t, err, ErrCorrupt, name)
		assert.ErrorContains(t, err, causes[name], name)
	}
}
