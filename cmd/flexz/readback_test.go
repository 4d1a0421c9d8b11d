package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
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
