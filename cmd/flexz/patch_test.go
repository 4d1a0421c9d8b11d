package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
)

// withVersions writes v1, v2 and v3, each a revision of the one before.
func withVersions(d desk) (v1, v2, v3 []byte) {
	v1 = sample.Random(1, 60_000, 256)
	v2 = sample.Revised(2, v1, 100)
	v3 = sample.Revised(3, v2, 100)
	d.write("v1", v1)
	d.write("v2", v2)
	d.write("v3", v3)
	return v1, v2, v3
}

func TestAPatchNeedsItsBase(t *testing.T) {
	d := newDesk(t)
	_, v2, _ := withVersions(d)
	d.ok("--patch-from", d.path("v1"), "--rm", "v2")
	assert.Less(t, len(d.read("v2.flz")), 3000)
	const named = `v1 \(60,000 bytes, XXH64 [0-9a-f]{16}\)`
	assert.Regexp(t, "patch +v2.flz\n +a patch from "+named+"\n$", d.ok("-l", "v2.flz"))
	for _, args := range [][]string{{"-d"}, {"-t"}, {"-d", "--salvage"}, {"-dc", "--range", "5:5"}, {"-dc", "--patch-from", "v3"}} {
		stdout, stderr := d.finish(d.command(append(args, "v2.flz")...), 1)
		assert.Regexp(t, "^flexz: v2.flz: needs its base: it is a patch from "+named, stderr)
		assert.Empty(t, stdout)
	}
	d.has("v1", "v2.flz", "v3")
	d.ok("-t", "--patch-from", "v1", "v2.flz")
	assert.Equal(t, string(v2[777:877]), d.ok("-dc", "--range", "777:100", "--patch-from", "v1", "v2.flz"))
	assert.Equal(t, string(v2), d.ok("-dc", "--salvage", "--patch-from", "v1", "v2.flz"))
	assert.Equal(t, d.read("v2.flz"), d.pipe(v2, "--patch-from", "v1"))
	assert.Equal(t, v2, d.pipe(d.pipe(v2, "-9", "-M", "5MiB", "--patch-from", "v1"), "-d", "-M", "5MiB", "--patch-from", "v1"))
	d.ok("-d", "--rm", "--patch-from", "v1", "v2.flz")
	assert.Equal(t, v2, d.read("v2"))
	d.has("v1", "v2", "v3")
}

func TestAnArchiveAPatchOrAPipeServesAsABase(t *testing.T) {
	d := newDesk(t)
	v1, _, v3 := withVersions(d)
	require.NoError(t, os.Mkdir(d.path("tmp"), 0o755))
	run := func(status int, args ...string) (stdout, stderr string) {
		cmd := d.command(args...)
		cmd.Env = append(cmd.Env, "TMPDIR="+d.path("tmp"), "TMP="+d.path("tmp"))
		return d.finish(cmd, status)
	}
	run(0, "v1")
	run(0, "--patch-from", "v1.flz", "v2")
	run(0, "--patch-from", "v2.flz", "--patch-from", "v1", "v3")
	assert.Less(t, len(d.read("v3.flz")), 3000)
	for _, bases := range [][]string{{"v2"}, {"v1.flz", "v2.flz"}, {"v2.flz", "v1"}} {
		args := []string{"-dc", "v3.flz"}
		for _, base := range bases {
			args = append(args, "--patch-from", base)
		}
		stdout, _ := run(0, args...)
		assert.Equal(t, string(v3), stdout, bases)
	}
	_, stderr := run(1, "-t", "--patch-from", "v2.flz", "v3.flz")
	assert.Contains(t, stderr, "v2.flz: is itself a patch from v1.flz (60,000 bytes")
	_, stderr = run(1, "-c", "--patch-from", "v1.flz", "--patch-from", "v2", "v3")
	assert.Contains(t, stderr, "v2: is a second base")
	d.write("cut.flz", d.read("v1.flz")[:5000])
	_, stderr = run(1, "-c", "--patch-from", "cut.flz", "v3")
	assert.Regexp(t, "^flexz: cut.flz: .*cut short", stderr)
	left, _ := filepath.Glob(d.path("tmp/*"))
	assert.Empty(t, left)
	assert.Equal(t, d.read("v2"), d.pipe(v1, "-dc", "--patch-from", "-", "v2.flz"))
}

func TestABaseIsNeverRemovedOrReplaced(t *testing.T) {
	d := newDesk(t)
	v1, _, _ := withVersions(d)
	require.NoError(t, os.Link(d.path("v1"), d.path("link")))
	d.fails("link: is a base of --patch-from", "-f", "--patch-from", "v1", "-o", "link", "v2")
	d.fails("v1: is a base of --patch-from, so a patch of it would hold nothing", "--rm", "--patch-from", "v1", "v1")
	_, stderr := d.finish(d.command("--rm", "--patch-from", "v1", "-o", "v1.flz", "v1"), 0)
	assert.Contains(t, stderr, "v1: kept: --rm removes no base")
	d.fails("v1: is a base of --patch-from", "-df", "--patch-from", "v1", "v1.flz")
	d.fails("v1.flz: is a base of --patch-from", "-f", "--patch-from", "v1", "--patch-from", "v1.flz", "-o", "v1.flz", "v2")

	appended, err := os.OpenFile(d.path("v1"), os.O_WRONLY|os.O_APPEND, 0)
	require.NoError(t, err)
	defer appended.Close()
	cmd := d.command("-c", "--patch-from", "v1", "v2")
	cmd.Stdout = appended
	_, stderr = d.finish(cmd, 1)
	assert.Contains(t, stderr, "(stdout): is a base of --patch-from")
	assert.Equal(t, v1, d.read("v1"))
}

func TestWhatPatchFromRefuses(t *testing.T) {
	d := newDesk(t)
	withVersions(d)
	d.fails("gone: ", "--patch-from", "gone", "v2")
	d.fails(".: is a folder", "--patch-from", ".", "v2")
	d.fails("cannot go with --rsyncable", "--patch-from", "v1", "--rsyncable", "v2")
	d.fails("cannot go with --rsyncable or --format z", "--patch-from", "v1", "--format", "z", "v2")
	d.fails("both the base and the input", "--patch-from", "-")
	d.fails("--patch-from takes a file, and -d is a flag", "--patch-from", "-d", "v2")
	d.has("v1", "v2", "v3")
}

func TestTheWindowIsOnFromLevel3(t *testing.T) {
	d := newDesk(t)
	text := sample.Periodic(sample.Random(1, 30_000, 256), 90_000)
	for flag, on := range map[string]bool{"-2": false, "-3": true, "-5": true, "-6": true, "--long=0": false, "--dict=lzw": false, "--rsyncable": false} {
		assert.Equal(t, on, len(d.pipe(text, flag, "--block-size", "8KiB")) < 32_000, flag)
	}
}
