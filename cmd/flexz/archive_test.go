package main

import (
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/testenv"
)

func TestRoundTripKeepsInputModeAndTime(t *testing.T) {
	d := newDesk(t)
	then := time.Date(2001, 2, 3, 4, 5, 6, 0, time.UTC)
	long := strings.Repeat("n", 251)
	for name, data := range map[string][]byte{"with space": prose, "-dash": prose, "empty": {}, "compare": prose, long: prose} {
		d.write(name, data)
		require.NoError(t, os.Chmod(d.path(name), 0o640))
		require.NoError(t, os.Chtimes(d.path(name), then, then))
		before, err := os.Stat(d.path(name))
		require.NoError(t, err)
		d.ok("--", name)
		d.has(name, name+".flz")
		d.ok("--rm", "-f", "--", name)
		d.has(name + ".flz")
		d.ok("-d", "--rm", "--", name+".flz")
		d.has(name)
		after, err := os.Stat(d.path(name))
		require.NoError(t, err)
		assert.Equal(t, data, d.read(name))
		assert.Equal(t, before.Mode(), after.Mode())
		assert.True(t, then.Equal(after.ModTime()))
		require.NoError(t, os.Remove(d.path(name)))
	}
}

func TestFilterUnderEveryKindOfOption(t *testing.T) {
	d := newDesk(t)
	seen := map[string]string{}
	for _, options := range []string{
		"-", "--fast", "-3", "--best", "-7 --parser greedy", "--dict lzw --bits 9 --full freeze", "--dict lzw --bits 9 --full reset",
		"--dict lz78 --bits 0", "--dict fpa -T3", "--format z", "--format z --bits 10", "--format z -1 --bits 10", "--format z -9 --bits 10",
	} {
		archive := d.pipe(prose, strings.Fields(options)...)
		assert.Equal(t, prose, d.pipe(archive, "-dc"), options)
		assert.Empty(t, seen[string(archive)], "%s changes nothing", options)
		seen[string(archive)] = options
	}
	assert.Equal(t, d.pipe(prose, "-1"), d.pipe(prose, "-9", "-1"))
}

func TestNothingIsOverwrittenOrRemovedUnasked(t *testing.T) {
	d := newDesk(t)
	d.write("a", prose)
	d.write("a.flz", []byte("precious"))
	d.fails("a.flz: already exists", "--rm", "a")
	d.fails("already ends in .flz", "a.flz")
	d.fails("same file as the input", "-f", "--rm", "-o", "./a", "a")
	d.fails("not a .flz archive", "-d", "-f", "--rm", "a.flz")
	d.ok("-c", "--rm", "a")
	d.ok("-k", "--rm", "-o", "b", "a")
	d.ok("-t", "--rm", "b")
	d.has("a", "a.flz", "b")
	assert.Equal(t, "precious", string(d.read("a.flz")))
	assert.Equal(t, prose, d.read("a"))
}

func TestOneBadFileDoesNotStopTheRest(t *testing.T) {
	d := newDesk(t)
	archive := d.pipe(prose)
	d.write("cut.flz", archive[:len(archive)-5])
	d.write("good.flz", archive)
	d.write("folder/x", nil)
	_, stderr := d.finish(d.command("-d", "--rm", "cut.flz", "absent.flz", "folder", "good.flz"), 1)
	assert.Regexp(t, `cut.flz: .*offset \d+.*cut short`, stderr)
	assert.Contains(t, stderr, "absent.flz: ")
	assert.Contains(t, stderr, "folder: is a folder; use -r")
	d.has("cut.flz", "folder", "good")
}

func TestForeignDataIsNamed(t *testing.T) {
	d := newDesk(t)
	d.write("a.gz", []byte("\x1f\x8b\x08\x00\x00\x00"))
	d.write("gzip.Z", d.read("a.gz"))
	d.write("b.flz", []byte("\xfd7zXZ\x00\x00"))
	d.write("bare", d.pipe(prose))
	d.fails("it is gzip data", "-d", "a.gz")
	d.fails("it is gzip data", "-d", "gzip.Z")
	d.fails("it is xz data", "-d", "b.flz")
	d.fails("does not end in .flz", "-d", "bare")
	d.fails("(stdin): unexpected EOF", "-d")
	d.has("a.gz", "gzip.Z", "b.flz", "bare")
	assert.Equal(t, string(prose), d.ok("-dc", "bare"))
}

func TestRecursionListingAndJoining(t *testing.T) {
	d := newDesk(t)
	d.write("tree/a", prose)
	d.write("tree/deep/b", []byte("b"))
	assert.Equal(t, slices.Concat(prose, []byte("b")), d.pipe([]byte(d.ok("-rc", "tree")), "-d"))
	d.ok("-r", "--rm", "tree")
	d.ok("-r", "tree") // nothing is left to do
	d.write("tree/c.Z", d.pipe(prose, "--format", "z"))
	assert.Regexp(t, `(?s) 20000 .*lzfg\+adaptive/16 +tree.a.flz.* 20000 .*compress/16.* stored .* 40001 .*total`, d.ok("-lr", "tree"))
	_, stderr := d.finish(d.command("-tvr", "tree"), 0)
	assert.Equal(t, 3, strings.Count(stderr, "OK"))
	d.ok("-dr", "tree")
	assert.Equal(t, prose, d.read("tree/a"))
	assert.Equal(t, prose, d.read("tree/c"))
}

func TestMemoryLimit(t *testing.T) {
	d := newDesk(t)
	d.write("a.flz", d.pipe(prose, "-9"))
	d.fails("--memory raises it", "-t", "--memory", "1MiB", "a.flz")
	d.ok("-t", "--memory", "64MiB", "a.flz")
}

func TestBadFlags(t *testing.T) {
	d := newDesk(t)
	for flags, cause := range map[string]string{
		"--bits 8": "9 to 24", "--dict zip": "not one of", "--dict lzmw": "for compare", "--full lru": "for compare", "-T -1": "threads",
		"--memory lots": "takes a size", "-o x a b": "one input", "-c -o x": "cannot go", "--format gif": "flz or z", "--what": "--help",
		"--long=3GiB": "up to 2GiB", "--block-size 1": "from 4KiB", "--salvage a": "goes with -d", "-d --range 1:2 a": "goes with -dc",
		"-dc --range 5 a": "OFFSET:LENGTH", "--memory 1KiB": "raise --memory",
		"--format z --bits 9": "10 to 16", "--format z -c a b": "cannot be joined",
	} {
		d.fails(cause, strings.Fields(flags)...)
	}
	d.has()
	assert.Contains(t, d.ok("--version"), version)
	assert.Contains(t, d.ok("__complete", "--dict", ""), "fpap")
}

func TestOptimize(t *testing.T) {
	d := newDesk(t)
	plain := d.pipe(prose, "--format", "z", "-1")
	d.write("a.Z", plain)
	d.write("text", prose)
	assert.Contains(t, d.fails("text: not a .Z or GIF file", "optimize", "text", "a.Z"), "would save")
	d.fails("same file", "optimize", "-f", "-o", "a.Z", "a.Z")
	d.fails("already exists", "optimize", "-o", "text", "a.Z")
	assert.Equal(t, plain, d.read("a.Z"))

	smaller := d.pipe(plain, "optimize", "--best", "-o", "-", "-")
	assert.Less(t, len(smaller), len(plain))
	d.ok("optimize", "--best", "--in-place", "a.Z")
	d.ok("optimize", "-o", "b.Z", "a.Z")
	assert.Equal(t, [][]byte{smaller, smaller}, [][]byte{d.read("a.Z"), d.read("b.Z")})
	assert.Equal(t, prose, d.pipe(smaller, "-d"))
	d.has("a.Z", "b.Z", "text")
}

func TestOptimizeGIF(t *testing.T) {
	d := newDesk(t)
	before := testenv.Corpus(t, "gif/hat.gif")
	d.write("hat.gif", before)
	d.write("odd.gif", testenv.Corpus(t, "gif-suite/extra-pixels.gif"))
	_, notes := d.finish(d.command("optimize", "--in-place", "--compatible", "hat.gif", "odd.gif"), 0)
	assert.Less(t, len(d.read("hat.gif")), len(before))
	assert.Contains(t, notes, "odd.gif: frame 1 is copied as it is")
}

func TestVersionAndHelp(t *testing.T) {
	d := newDesk(t)
	assert.Regexp(t, `^flexz version \S+\ncommit: .+\nnewest method: 20\nassembly: (not )?in use `, d.ok("--version"))
	cmd := d.command("-V")
	cmd.Env = append(cmd.Env, "FLEXZ_PORTABLE=1")
	stdout, _ := d.finish(cmd, 0)
	assert.Contains(t, stdout, "assembly: not in use")
	assert.Regexp(t, `\n  theorem +The theorem\n`, d.ok("help"))
	assert.Regexp(t, `^The .flz format, version 1\n=+\n`, d.ok("help", "format"))
	assert.Equal(t, d.ok("verify", "--help"), d.ok("help", "verify"))
	d.fails(`no command or topic "nothing"`, "help", "nothing")
	d.write("theorem", prose)
	d.ok("theorem")
	d.has("theorem", "theorem.flz")
}
