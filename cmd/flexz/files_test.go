//go:build linux

package main

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/pkg/xattr"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
	"flexz/internal/testenv"
)

const accessList = "system.posix_acl_access"

// list is user::rw, user:12345:rw, group::---, mask::rw, other::---.
func list() []byte {
	value := []byte{2, 0, 0, 0}
	for _, entry := range [][3]uint32{{1, 6, 1<<32 - 1}, {2, 6, 12345}, {4, 0, 1<<32 - 1}, {16, 6, 1<<32 - 1}, {32, 0, 1<<32 - 1}} {
		value = binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(value, entry[0]|entry[1]<<16), entry[2])
	}
	return value
}

func (d desk) attribute(name, key string) string {
	value, _ := xattr.Get(d.path(name), key)
	return string(value)
}

func (d desk) stat(name string) *syscall.Stat_t {
	info, err := os.Stat(d.path(name))
	require.NoError(d, err)
	return info.Sys().(*syscall.Stat_t)
}

func TestAccessIsNeverWidened(t *testing.T) {
	d := newDesk(t)
	d.write("a", prose)
	d.write("z.Z", d.pipe(prose, "--format", "z", "-1", "--bits", "10"))
	for _, name := range []string{"a", "z.Z"} {
		require.NoError(t, os.Chmod(d.path(name), 0o600|os.ModeSetuid))
		if xattr.Set(d.path(name), accessList, list()) != nil || xattr.Set(d.path(name), "user.note", []byte("kept")) != nil {
			t.Skip("this file system has no access lists")
		}
	}
	before := d.stat("z.Z")
	d.ok("--rm", "a")
	assert.EqualValues(t, 0o660, d.stat("a.flz").Mode&0o7777)
	d.ok("-d", "a.flz")
	d.ok("optimize", "--in-place", "z.Z")
	assert.Less(t, d.stat("z.Z").Size, before.Size)
	assert.Equal(t, before.Mode, d.stat("z.Z").Mode)
	for _, name := range []string{"a", "a.flz", "z.Z"} {
		assert.Equal(t, string(list())+"kept", d.attribute(name, accessList)+d.attribute(name, "user.note"), name)
	}

	d.write("plain", prose)
	require.NoError(t, xattr.Set(d.dir, "system.posix_acl_default", list()))
	d.ok("plain")
	assert.Empty(t, d.attribute("plain.flz", accessList), "the folder's list is not the input's")
}

func TestLinkedAndReadOnlyFiles(t *testing.T) {
	d := newDesk(t)
	plain := d.pipe(prose, "--format", "z", "-1", "--bits", "10")
	for _, name := range []string{"tree/a.Z", "tree/b.Z", "tree/deep/unnamed"} {
		d.write(name, plain)
	}
	d.write("tree/text", prose)
	require.NoError(t, os.Link(d.path("tree/a.Z"), d.path("twin")))
	require.NoError(t, os.Chmod(d.path("tree/b.Z"), 0o444))
	_, stderr := d.finish(d.command("optimize", "-r", "--in-place", "tree"), 0)
	assert.Regexp(t, "^.*a.Z: skipped: it has 1 other hard link.*\n.*b.Z: skipped: it is read-only.*\n$", stderr)
	assert.Equal(t, [][]byte{plain, plain}, [][]byte{d.read("tree/a.Z"), d.read("tree/b.Z")})
	assert.Less(t, len(d.read("tree/deep/unnamed")), len(plain))
	d.ok("optimize", "-f", "--in-place", "tree/b.Z")
	assert.Less(t, len(d.read("tree/b.Z")), len(plain))
	_, stderr = d.finish(d.command("--rm", "twin"), 0)
	assert.Contains(t, stderr, "remain under 1 other hard link")
}

func TestAFolderThatCannotBeRead(t *testing.T) {
	d := newDesk(t)
	d.write("drop/a", prose)
	require.NoError(t, os.Chmod(d.path("drop"), 0o333))
	defer os.Chmod(d.path("drop"), 0o755) //nolint:errcheck // so that it can be removed
	script := `"$FLEXZ" --rm drop/a`
	if os.Geteuid() == 0 {
		testenv.Need(t, "setpriv")
		script = "setpriv --bounding-set -dac_override,-dac_read_search " + script
	}
	d.shell(script, 0)
	assert.NoFileExists(t, d.path("drop/a"))
	assert.Equal(t, string(prose), d.ok("-dc", "drop/a.flz"))
}

func TestANameThatIsTooLongFailsBeforeTheWork(t *testing.T) {
	d := newDesk(t)
	cmd := d.command("-o", strings.Repeat("n", 257))
	_, err := cmd.StdinPipe() // which never ends
	require.NoError(t, err)
	_, stderr := d.finish(cmd, 1)
	assert.Contains(t, stderr, "name too long")
}

func TestZerosAreRestoredAsHoles(t *testing.T) {
	d := newDesk(t)
	zeros := make([]byte, 3<<20+77)
	text := slices.Concat(zeros, prose, zeros[:9000], prose, zeros)
	d.write("a.flz", d.pipe(text, "-1"))
	d.write("z.Z", d.pipe(text, "-1", "--format", "z"))
	d.write("appended", nil)
	d.shell(`"$FLEXZ" -d a.flz z.Z && "$FLEXZ" -dc a.flz a.flz > twice && "$FLEXZ" -dc a.flz >> appended && cat a z | cmp - twice && cmp a appended`, 0)
	assert.True(t, slices.Equal(text, d.read("a")))
	for _, name := range []string{"a", "z", "twice"} {
		assert.Less(t, d.stat(name).Blocks*512, int64(1<<20), name)
	}
}

func TestAFinishedBlockIsNotHeldBack(t *testing.T) {
	d := newDesk(t)
	for _, format := range []string{"flz", "z"} {
		cmd := d.command("-d", "-T2")
		input, err := cmd.StdinPipe()
		require.NoError(t, err)
		output, err := cmd.StdoutPipe()
		require.NoError(t, err)
		require.NoError(t, cmd.Start())
		_, err = input.Write(d.pipe([]byte("a line\n"), "--format", format))
		require.NoError(t, err)
		line, err := bufio.NewReader(output).ReadString('\n')
		require.NoError(t, err)
		assert.Equal(t, "a line\n", line)
		require.NoError(t, input.Close())
		_, _ = io.Copy(io.Discard, output)
		require.NoError(t, cmd.Wait())
	}
}

func TestThePeakStaysWithinTheLimit(t *testing.T) {
	d := newDesk(t)
	testenv.Need(t, "/usr/bin/time")
	text := sample.Periodic(sample.Words(1, 3000), testenv.Scale(1<<20, 3<<20))
	d.write("a", text)
	d.write("a.flz", slices.Concat(d.pipe(text, "-9"), d.pipe(text, "-6"), d.pipe(text, "-1", "--long"), d.pipe(text, "-8")))
	need := regexp.MustCompile(`(\d+) MiB`).FindStringSubmatch(d.ok("-l", "a.flz"))[1]
	for args, limit := range map[string]string{"-t a.flz a.flz": need, "-c -9 a a": "70", "-c -6 a a": "40"} {
		_, stderr := d.shell(`/usr/bin/time -f %M "$FLEXZ" -q -T4 --memory `+limit+"MiB "+args+" > /dev/null", 0)
		peak, err := strconv.Atoi(strings.TrimSpace(stderr))
		require.NoError(t, err)
		mebibytes, _ := strconv.Atoi(limit)
		assert.Less(t, peak>>10, mebibytes+24, args)
	}
}

func TestAUlimitCutsThreadsAndNeverBytes(t *testing.T) {
	d := newDesk(t)
	d.write("a", sample.Periodic(prose, 40<<20))
	d.write("small", prose)
	_, stderr := d.shell(`ulimit -d 400000; "$FLEXZ" -9 a`, 1)
	assert.Regexp(t, "^flexz: a: one thread needs \\d+ MiB of memory, and the system's limit leaves .*\n$", stderr)
	d.has("a", "small")
	d.shell(`ulimit -d 500000; "$FLEXZ" -T8 a && "$FLEXZ" -t -T8 a.flz && cat small | "$FLEXZ" -9 > small.flz`, 0)
	assert.Equal(t, d.ok("-c", "-T8", "a"), string(d.read("a.flz")))
	assert.Equal(t, d.pipe(prose, "-9"), d.read("small.flz"))
}

// These are the commands of docs/large.md. The login ":" is this machine, without ssh.
func TestGNUParallel(t *testing.T) {
	d := newDesk(t)
	testenv.Need(t, "parallel", "seq")
	d.write("big", sample.Words(1, 300_000))
	d.shell(`export PARALLEL_HOME="$PWD/home"
		parallel -k --sshlogin 2/: --pipepart -a big --block 100k --recend '' "$FLEXZ" -T1 > big.flz &&
		seq 0 70000 300000 | parallel -k --sshlogin 2/: --workdir "$PWD" "$FLEXZ" -dc --range {}:70000 big.flz | cmp - big`, 0)
	assert.Regexp(t, ` 300000 +\S+ +[34] `, d.ok("-l", "big.flz"))
}

func TestWithNoInputFileTheAccessIsTheShells(t *testing.T) {
	d := newDesk(t)
	d.write("listed/keep", nil)
	d.write("plain/keep", nil)
	if xattr.Set(d.path("listed"), "system.posix_acl_default", list()) != nil {
		t.Skip("this file system has no access lists")
	}
	for _, folder := range []string{"listed", "plain"} {
		for _, umask := range []string{"022", "077", "002"} {
			d.shell(`cd `+folder+` && umask `+umask+` && rm -f shell* ours* &&
				echo > shell && echo secret | "$FLEXZ" -o ours &&
				touch shell2 ours2 && chmod 640 shell2 ours2 && echo > shell2 && echo secret | "$FLEXZ" -f -o ours2`, 0)
			for _, suffix := range []string{"", "2"} {
				want, got := folder+"/shell"+suffix, folder+"/ours"+suffix
				assert.Equal(t, d.stat(want).Mode, d.stat(got).Mode, "%s under %s", got, umask)
				assert.Equal(t, d.attribute(want, accessList), d.attribute(got, accessList), "%s under %s", got, umask)
			}
		}
		desk{t, d.path(folder)}.has("keep", "shell", "ours", "shell2", "ours2")
	}
}

func TestAFileThatGrowsGetsAWarning(t *testing.T) {
	d := newDesk(t)
	for _, name := range []string{"-", "log"} {
		d.write("log", sample.Random(1, 1<<20, 256))
		log, err := os.OpenFile(d.path("log"), os.O_RDWR, 0)
		require.NoError(t, err)
		cmd := d.command("-c", name)
		var stderr strings.Builder
		cmd.Stdin, cmd.Stderr = log, &stderr
		output, err := cmd.StdoutPipe()
		require.NoError(t, errors.Join(err, cmd.Start()))
		_, err = output.Read(make([]byte, 1)) // it cannot finish until the rest is taken
		require.NoError(t, errors.Join(err, log.Truncate(2<<20)))
		_, err = io.Copy(io.Discard, output)
		require.NoError(t, errors.Join(err, cmd.Wait(), log.Close()))
		assert.Contains(t, stderr.String(), "size changed while it was being read")
	}
	_, stderr := d.shell(`"$FLEXZ" < log > a.flz && "$FLEXZ" < /proc/self/status > b.flz`, 0)
	assert.Empty(t, stderr)
}
