package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/cmd/flexz/internal/console"
)

func TestRemovalIsVerifiedUnlessThatIsDeclined(t *testing.T) {
	d := newDesk(t)
	for _, options := range []string{"-1", "-9", "--dict lzw", "--format z", "--memory 1MiB"} {
		for _, verifies := range []bool{true, false} {
			d.write("a", prose)
			flags := []string{"-v", "--rm"}
			if !verifies {
				flags = append(flags, "--no-verify")
			}
			_, packing := d.finish(d.command(slices.Concat(flags, strings.Fields(options), []string{"-o", "b", "a"})...), 0)
			d.has("b")
			_, unpacking := d.finish(d.command(append(flags, "-d", "-o", "a", "b")...), 0)
			d.has("a")
			assert.Equal(t, verifies, strings.Contains(packing, "saved, verified"), packing)
			assert.Equal(t, verifies, strings.Contains(unpacking, "OK, verified"), unpacking)
		}
	}
}

func TestReadingBackCatchesAWrongOutput(t *testing.T) {
	d := newDesk(t)
	d.write("a", prose)
	archive, other := d.pipe(prose), slices.Clone(prose)
	other[777]++
	for cause, written := range map[string][]byte{
		"differ at offset 777":   d.pipe(other),
		"differ at offset 9000":  d.pipe(prose[:9000]),
		"differ at offset 20000": d.pipe(append(slices.Clone(prose), 0)),
		"cut short":              archive[:len(archive)-1],
		"checksum":               slices.Concat(archive[:100], []byte("oops"), archive[104:]),
	} {
		in, err := console.OpenInput(d.path("a"), true, false)
		require.NoError(t, err)
		out, err := console.OpenOutput(d.path("a.flz"), in, false)
		require.NoError(t, err)
		_, err = out.Write(written)
		require.NoError(t, err)
		w := worker{archiver: new(archiver), width: 1, errand: new(errand)}
		assert.ErrorContains(t, w.readBack(out, &input{Input: in}), cause)
		out.Discard()
		in.Close()
	}
}
