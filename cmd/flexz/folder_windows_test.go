package main

import (
	"archive/tar"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestNamesThatWindowsCannotTellApartAreNotMerged(t *testing.T) {
	d := newDesk(t)
	names := []string{"Readme", "README", "Dir/a", "DIR/b", "nul", "con.txt", "dot.", "C:/drive", `back\slash`, "a:stream"}
	var members []tar.Header
	for _, name := range names {
		members = append(members, tar.Header{Name: name})
	}
	d.forge("a.flz", members...)
	_, stderr := d.finish(d.command("-xf", "--output-dir", "out", "a.flz"), 1)
	assert.Equal(t, map[string]string{"Readme": "Readme", "Dir/a": "Dir/a"}, d.filesBelow("out"))
	for _, name := range slices.Delete(names, 2, 3)[1:] {
		assert.Contains(t, stderr, "a.flz: "+name+": ")
	}
}
