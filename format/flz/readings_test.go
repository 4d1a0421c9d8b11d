package flz

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/testenv"
)

const refusedFolder = "testdata/readings/refused"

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
	files, err := os.ReadDir(refusedFolder)
	require.NoError(t, err)
	require.Len(t, files, len(causes))
	for name, cause := range causes {
		_, err := Decompress(nil, testenv.Read(t, refusedFolder+"/"+name+".flz"), Options{})
		assert.ErrorIs(t, err, ErrCorrupt, name)
		assert.ErrorContains(t, err, cause, name)
	}
}
