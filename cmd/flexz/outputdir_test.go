package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// holds requires that these are all the names, at any depth, that are no folders.
func (d desk) holds(paths ...string) {
	d.Helper()
	var found []string
	require.NoError(d, fs.WalkDir(os.DirFS(d.dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			found = append(found, path)
		}
		return err
	}))
	require.ElementsMatch(d, paths, found)
}

func TestOutputDirKeepsThePaths(t *testing.T) {
	d := newDesk(t)
	d.write("a", prose)
	d.write("tree/deep/b", []byte("b"))
	d.ok("-r", "--rm", "--output-dir", "new/out/", "./a", "tree/")
	d.holds("new/out/a.flz", "new/out/tree/deep/b.flz")
	desk{t, d.path("new/out")}.ok("-dr", "--rm", "--output-dir=../..", ".")
	d.holds("a", "tree/deep/b")
	assert.Equal(t, prose, d.read("a"))
}

func TestOutputDirDropsWhatLeadsOutOfIt(t *testing.T) {
	d := newDesk(t)
	d.write("a", prose)
	d.write("work/b", prose)
	d.write("c", prose)
	desk{t, d.path("work")}.ok("--output-dir", "out", "../a", "../work/../work/b", d.path("c"))
	absolute := filepath.ToSlash(strings.TrimPrefix(d.path("c"), filepath.VolumeName(d.dir)))
	d.holds("a", "work/b", "c", "work/out/a.flz", "work/out/work/b.flz", "work/out"+absolute+".flz")
}

func TestOutputDirGivesOneOutputToOneInput(t *testing.T) {
	d := newDesk(t)
	d.write("a", []byte("second"))
	d.write("work/a", []byte("first"))
	d.write("work/out/a.flz", []byte("older"))
	work := desk{t, d.path("work")}
	work.fails("already exists", "--output-dir", "out", "a")
	work.fails("already the output of an earlier input", "-f", "--rm", "--output-dir", "out", "a", "../a")
	d.holds("a", "work/out/a.flz")
	assert.Equal(t, "first", d.ok("-dc", "work/out/a.flz"))
}

func TestOutputDirIsNotWalked(t *testing.T) {
	d := newDesk(t)
	d.write("tree/a", prose)
	d.write("tree/out/note", prose)
	d.ok("-r", "--output-dir", "tree/out", "tree")
	d.ok("-rf", "--rm", "--output-dir", d.path("tree/out"), "tree")
	d.holds("tree/out/note", "tree/out/tree/a.flz")
	d.write("tree/tree/older", prose)
	d.ok("-r", "--output-dir", "tree", "tree")
	d.holds("tree/out/note", "tree/out/tree/a.flz", "tree/tree/older", "tree/tree/out/note.flz")
}

func TestOutputDirRefusals(t *testing.T) {
	d := newDesk(t)
	d.write("a", prose)
	d.write("...flz", d.pipe(prose))
	for flags, cause := range map[string]string{
		"out -c a": "cannot go with", "out -o b a": "cannot go with", "out -t a": "cannot go with", "out -l a": "cannot go with",
		"out": "needs named files", "out a -": "needs named files", "-r a": "takes a folder", "-R a": "takes a folder", "a a": "is not a folder",
		"out absent": "absent: ", "out -df ...flz": "no name for a file",
	} {
		d.fails(cause, strings.Fields("--output-dir "+flags)...)
	}
	d.fails("takes a folder", "--output-dir=", "a")
	d.has("a", "...flz")
}
