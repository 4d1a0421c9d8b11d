package main

import (
	"os"
	"regexp"
	"slices"
	"syscall"
	"testing"

	"github.com/creack/pty"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
	"flexz/internal/testenv"
)

func TestOutputDirFollowsNoLinkBelowIt(t *testing.T) {
	d := newDesk(t)
	for _, name := range []string{"tree/a", "b", "c", "d", "elsewhere/kept", "real/kept"} {
		d.write(name, prose)
	}
	for link, target := range map[string]string{"out": "real", "real/tree": "../elsewhere", "real/b.flz": "../elsewhere/kept"} {
		require.NoError(t, os.Symlink(target, d.path(link)))
	}
	require.NoError(t, syscall.Mkfifo(d.path("real/c.flz"), 0o600))
	_, stderr := d.finish(d.command("-f", "--rm", "--output-dir", "out", "tree/a", "b", "c", "d"), 1)
	assert.Regexp(t, "out/tree: is a symbolic link.*\n.*out/b.flz: is not a regular.*\n.*out/c.flz: is not a regular.*\n$", stderr)
	d.holds("tree/a", "b", "c", "elsewhere/kept", "out", "real/kept", "real/tree", "real/b.flz", "real/c.flz", "real/d.flz")
	assert.Equal(t, prose, d.read("elsewhere/kept"))
}

func TestOutputDirKeepsAPrivateFolderPrivate(t *testing.T) {
	d := newDesk(t)
	d.write("open/private/open/a", prose)
	d.shell(`chmod -R 755 open && chmod 700 open/private && umask 022 && "$FLEXZ" -r --output-dir out open`, 0)
	for folder, mode := range map[string]int{"out": 0o755, "out/open": 0o755, "out/open/private": 0o700, "out/open/private/open": 0o755} {
		assert.EqualValues(t, mode, d.stat(folder).Mode&0o777, folder)
	}
}

func TestNoSparseLeavesNoHoles(t *testing.T) {
	d := newDesk(t)
	d.write("a.flz", d.pipe(make([]byte, 3<<20), "-1"))
	d.write("written", make([]byte, 3<<20)) // a file system may make holes by itself
	d.ok("-d", "--no-sparse", "a.flz")
	assert.GreaterOrEqual(t, d.stat("a").Blocks, d.stat("written").Blocks/2)
}

func TestATopicFitsTheTerminalUnderAPager(t *testing.T) {
	d := newDesk(t)
	screen, terminal, err := pty.Open()
	if err != nil {
		t.Skip("no pseudo-terminal:", err)
	}
	defer screen.Close()
	defer terminal.Close()
	require.NoError(t, pty.Setsize(screen, &pty.Winsize{Rows: 24, Cols: 60}))
	cmd := d.command("help", "cli")
	cmd.Env, cmd.Stderr = append(cmd.Env, "COLUMNS="), terminal
	page, err := cmd.Output()
	require.NoError(t, err)
	assert.Equal(t, 60, widestLine(string(page)))
}

// The two sh blocks of docs/large.md protect an archive, and repair it.
func TestThePar2Recipe(t *testing.T) {
	testenv.Slow(t) // par2 takes seconds
	testenv.Need(t, "par2")
	blocks := regexp.MustCompile("(?s)```sh\n(par2 .*?)```").FindAllStringSubmatch(string(testenv.Read(t, "../../docs/large.md")), -1)
	require.Len(t, blocks, 2)
	const preamble = `set -e; flexz() { "$FLEXZ" "$@"; }; `
	d := newDesk(t)
	archive := d.pipe(sample.Words(1, 1<<20))
	d.write("big.flz", archive)
	d.shell(preamble+blocks[0][1], 0)

	n := len(archive)
	d.write("big.flz", slices.Concat(make([]byte, 4096), archive[4096:n/2], []byte("inserted"), archive[n/2:n-n/20]))
	d.fails("big.flz: ", "-t", "big.flz")
	d.shell(preamble+blocks[1][1], 0)
	assert.Equal(t, archive, d.read("big.flz"))
	require.NoError(t, os.Remove(d.path("big.flz.1")))

	d.write("big.flz", archive[:n/2])
	d.shell(preamble+blocks[1][1], 2)
	assert.Equal(t, archive[:n/2], d.read("big.flz"))
}
