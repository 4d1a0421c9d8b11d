package archivecmd

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/cmd/flexz/internal/console"
	"flexz/format/flz"
	"flexz/internal/sample"
)

func TestReadingBackCatchesAWrongOutput(t *testing.T) {
	prose, path := sample.Words(1, 20_000), filepath.Join(t.TempDir(), "a")
	require.NoError(t, os.WriteFile(path, prose, 0o644))
	compress := func(text []byte) []byte {
		archive, err := flz.Compress(nil, text, flz.Options{})
		require.NoError(t, err)
		return archive
	}
	archive, other := compress(prose), slices.Clone(prose)
	other[777]++
	for cause, written := range map[string][]byte{
		"differ at offset 777":   compress(other),
		"differ at offset 9000":  compress(prose[:9000]),
		"differ at offset 20000": compress(append(slices.Clone(prose), 0)),
		"cut short":              archive[:len(archive)-1],
		"checksum":               slices.Concat(archive[:100], []byte("oops"), archive[104:]),
	} {
		in, err := console.OpenInput(path, true, false)
		require.NoError(t, err)
		out, err := console.OpenOutput(path+".flz", in, false)
		require.NoError(t, err)
		_, err = out.Write(written)
		require.NoError(t, err)
		w := worker{filesAtOnce: 1}
		assert.ErrorContains(t, w.readBack(&job{in: &input{Input: in}, out: out}), cause)
		out.Discard()
		in.Close()
	}
}
