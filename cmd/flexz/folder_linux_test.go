package main

import (
	"archive/tar"
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
	"flexz/internal/testenv"
)

// described returns all that an archive keeps of each file below top.
func (d desk) described(top string) map[string]string {
	files, contents := map[string]string{}, d.filesBelow(top)
	require.NoError(d, filepath.Walk(d.path(top), func(path string, info fs.FileInfo, err error) error {
		require.NoError(d, err)
		name, _ := filepath.Rel(d.path(top), path)
		target, _ := os.Readlink(path)
		stat := info.Sys().(*syscall.Stat_t)
		files[name] = fmt.Sprint(info.Mode(), stat.Uid, stat.Gid, stat.Nlink, info.ModTime(), target, contents[name])
		return nil
	}))
	return files
}

func withOddTree(d desk) {
	d.write("t/"+strings.Repeat("long", 50)+"/"+strings.Repeat("é", 100), prose[:10])
	d.write("t/not \xff UTF-8\n", prose[:20])
	d.write("t/private/key", prose[:30])
	d.shell(`cd t; mkdir empty shut; touch shut/a; ln private/key hard; ln -s /no/where link; chmod 700 private; chmod 555 shut; chmod 1777 empty
		chown -h 1234:567 link private/key 2>/dev/null; touch -h -d '1999-12-31 23:59:59.123456789' link private; touch -d '1960-01-01' hard`, 0)
	d.Cleanup(func() { d.shell("chmod -R u+w .", 0) })
}

func TestTarAndFlexzReadEachOther(t *testing.T) {
	d := newDesk(t)
	withOddTree(d)
	want := d.described("t")
	d.ok("-a", "a.tar.flz", "t")
	d.ok("-x", "--output-dir", "own", "a.tar.flz")
	assert.Equal(t, want, d.described("own/t"))
	testenv.Need(t, "tar", "bsdtar")
	for _, tar := range []string{"tar", "bsdtar"} {
		d.shell(`export LC_ALL=C.UTF-8; mkdir `+tar+` && "$FLEXZ" -dc a.tar.flz | `+tar+` -xpf - -C `+tar, 0)
		assert.Equal(t, want, d.described(tar+"/t"), tar)
		d.shell(`export LC_ALL=C.UTF-8; `+tar+` --format pax -cf - t | "$FLEXZ" | "$FLEXZ" -x --output-dir from-`+tar, 0)
		assert.Equal(t, want, d.described("from-"+tar+"/t"), tar)
	}
	d.shell(`truncate -s 5M t/sparse && echo end >> t/sparse && tar -I "$FLEXZ" -V label -Scf gnu.flz t && tar -I "$FLEXZ" -tf a.tar.flz`, 0)
	d.ok("-x", "--output-dir", "gnu", "gnu.flz")
	assert.Equal(t, d.filesBelow("t"), d.filesBelow("gnu/t"))
	d.shell(`truncate -s 8T huge && tar -I "$FLEXZ" -Scf huge.flz huge t/hard; rm huge`, 0)
	assert.Equal(t, "huge\nt/hard\n", d.ok("--contents", "huge.flz"), "whose holes are not read")
}

func TestWhatCannotBeAddedIsNamed(t *testing.T) {
	d := newDesk(t)
	d.write("t/a", prose)
	require.NoError(t, syscall.Mkfifo(d.path("t/fifo"), 0o644))
	_, stderr := d.finish(d.command("-a", "a.tar.flz", "t", "/dev/null"), 0)
	assert.Contains(t, stderr, "t/fifo: skipped")
	assert.Contains(t, stderr, "/dev/null: skipped")
	_, stderr = d.finish(d.command("-fa", "a.tar.flz", "/proc/self/mem", "t/a"), 1)
	assert.Contains(t, stderr, "/proc/self/mem: ")
	assert.Equal(t, "t/a\n", d.ok("--contents", "a.tar.flz"))
	d.shell(`"$FLEXZ" -a - t > t/out.flz`, 0)
	assert.Equal(t, "t/\nt/a\n", d.ok("--contents", "t/out.flz"))
}

func TestNoLinkIsFollowedAndNoSetuidBitSet(t *testing.T) {
	d := newDesk(t)
	d.write("outside/secret", prose)
	d.shell(`mkdir in; ln -s ../outside in/before; ln -s ../outside/secret in/file`, 0)
	want := d.described("outside")
	link := func(name, target string) tar.Header {
		return tar.Header{Name: name, Typeflag: tar.TypeSymlink, Linkname: target}
	}
	d.forge("a.flz", link("made", d.path("outside")), tar.Header{Name: "made/secret"}, tar.Header{Name: "made/", Typeflag: tar.TypeDir},
		link("last", "../outside/secret"), tar.Header{Name: "last"}, tar.Header{Name: "hard", Typeflag: tar.TypeLink, Linkname: "made/secret"},
		tar.Header{Name: "before/secret"}, tar.Header{Name: "file"}, link("last", strings.Repeat("too long", 999)), tar.Header{Name: "setuid", Mode: 0o6755}, tar.Header{Name: "./", Typeflag: tar.TypeDir, Mode: 0o777})
	before, _ := os.Stat(d.path("in"))
	d.fails("before/secret: before: is a symbolic link", "-x", "--output-dir", "in", "a.flz")
	d.fails("made/secret: made: is a symbolic link", "-xf", "--output-dir", "in", "a.flz")
	assert.Equal(t, want, d.described("outside"))
	assert.Equal(t, map[string]string{"last": "last", "file": "file", "before/secret": "before/secret", "setuid": "setuid"}, d.filesBelow("in"))
	assert.Equal(t, fs.FileMode(0o755), d.modeOf("in/setuid"))
	assert.Equal(t, before.Mode(), d.modeOf("in"))
}

func (d desk) modeOf(name string) fs.FileMode {
	info, err := os.Lstat(d.path(name))
	require.NoError(d, err)
	return info.Mode()
}

func TestAPrivateFolderIsNeverOpen(t *testing.T) {
	d := newDesk(t)
	d.write("t/private/a", prose)
	d.write("t/private/sub/c", prose)
	d.write("t/private/b", sample.Random(1, 100_000, 256))
	require.NoError(t, os.Chmod(d.path("t/private"), 0o700))
	d.ok("-a", "a.tar.flz", "--block-size", "4KiB", "t")
	d.ok("-x", "--output-dir", "one", "a.tar.flz", "t/private/a")
	assert.Equal(t, fs.ModeDir|0o700, d.modeOf("one/t/private"))
	assert.Equal(t, d.modeOf("t"), d.modeOf("one/t"))

	d.shell("mkdir -p open/t; mkdir -m 755 open/t/private open/t/private/sub", 0)
	_, stderr := d.finish(d.command("-x", "--output-dir", "open", "a.tar.flz"), 0)
	assert.Contains(t, stderr, "t/private: is more open than in the archive")
	assert.Equal(t, fs.FileMode(0o600), d.modeOf("open/t/private/a"))
	assert.Equal(t, fs.FileMode(0o600), d.modeOf("open/t/private/sub/c"))
	d.ok("-xf", "--output-dir", "open", "a.tar.flz")
	assert.Equal(t, d.described("t"), d.described("open/t"))

	// While b is being written, and after an interrupt then.
	cmd := d.command("-x", "--output-dir", "half")
	stdin, err := cmd.StdinPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	archive := bytes.NewReader(d.read("a.tar.flz")[:60_000])
	_, err = archive.WriteTo(stdin)
	require.NoError(t, err)
	require.Eventually(t, func() bool {
		_, err := os.Stat(d.path("half/t/private/a"))
		entries, _ := os.ReadDir(d.path("half/t/private"))
		return err == nil && len(entries) == 2
	}, time.Minute, time.Millisecond)
	assert.Equal(t, fs.ModeDir|0o700, d.modeOf("half/t/private"))
	require.NoError(t, cmd.Process.Signal(syscall.SIGTERM))
	require.Error(t, cmd.Wait())
	assert.Equal(t, map[string]string{"t/private/a": string(prose)}, d.filesBelow("half"))
}
