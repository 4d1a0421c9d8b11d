//go:build linux

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
	"flexz/internal/testenv"
)

// shell runs a script in which $FLEXZ is the command.
func (d desk) shell(script string, status int) (stdout, stderr string) {
	d.Helper()
	testenv.Need(d, "sh", "cat", "cmp")
	cmd := exec.Command("sh", "-c", script)
	cmd.Dir, cmd.Env = d.dir, d.command().Env
	return d.finish(cmd, status)
}

func TestWorksAsTarsFilter(t *testing.T) {
	d := newDesk(t)
	testenv.Need(t, "tar", "rm")
	d.write("tree/a", prose)
	d.shell(`tar -I "$FLEXZ" -cf t.tar.flz tree && rm -r tree && tar -I "$FLEXZ" -xf t.tar.flz`, 0)
	assert.Equal(t, prose, d.read("tree/a"))
	d.write("tree/z", make([]byte, 30<<20))
	stdout, _ := d.shell(`tar -I "$FLEXZ" -cf t.flz tree/a tree/z && tar -I "$FLEXZ" -xOf t.flz --occurrence tree/a`, 0)
	assert.Equal(t, string(prose), stdout)
}

func TestForceReplacesNoInputThatIsNamedByALink(t *testing.T) {
	d := newDesk(t)
	d.write("a", []byte("a"))
	d.write("out/a.flz", []byte("precious"))
	require.NoError(t, os.Symlink("out/a.flz", d.path("link")))
	d.fails("an input itself", "-f", "--output-dir", "out", "a", "link")
	assert.Equal(t, "precious", string(d.read("out/a.flz")))
}

func TestSymlinks(t *testing.T) {
	d := newDesk(t)
	d.write("a", prose)
	d.write("victim", []byte("precious"))
	require.NoError(t, os.Symlink("a", d.path("link")))
	require.NoError(t, os.Symlink("victim", d.path("link.flz")))
	require.NoError(t, os.Symlink("nowhere", d.path("a.flz")))
	d.fails("is a symbolic link", "link")
	d.fails("already exists", "a")
	d.fails("same file", "-f", "-o", "link", "a")
	d.ok("-f", "--rm", "link")
	d.has("a", "a.flz", "victim", "link.flz")
	assert.Equal(t, "precious", string(d.read("victim")))
	assert.Equal(t, string(prose), d.ok("-dc", "link.flz"))

	require.NoError(t, os.Symlink("/proc/self/fd/1", d.path("stdout")))
	d.shell(`"$FLEXZ" -f -o stdout a > out && test -L stdout && "$FLEXZ" -dc out | cmp - a`, 0)
	_, stderr := d.shell(`"$FLEXZ" -c a >> a`, 1)
	assert.Contains(t, stderr, "same file")
}

func TestFIFOs(t *testing.T) {
	d := newDesk(t)
	d.write("a", prose)
	require.NoError(t, syscall.Mkfifo(d.path("fifo"), 0o600))
	d.fails("not a regular file", "fifo")
	d.ok("-r", ".")
	d.shell(`cat a > fifo & "$FLEXZ" --rm -o b.flz fifo && "$FLEXZ" -dc b.flz | cmp - a`, 0)
	d.shell(`"$FLEXZ" --rm -o fifo a & "$FLEXZ" -dc fifo | cmp - a && wait && test -p fifo`, 0)
	d.has("a", "a.flz", "b.flz", "fifo")
}

func TestAFullDiskLeavesNoPartialFile(t *testing.T) {
	d := newDesk(t)
	d.write("a", prose)
	d.write("a.flz", []byte("older"))
	_, stderr := d.shell(`ulimit -f 2; "$FLEXZ" -f --rm a`, 1)
	assert.Contains(t, stderr, "a.flz: file too large")
	_, stderr = d.shell(`"$FLEXZ" -c a > /dev/full`, 1)
	assert.Contains(t, stderr, "no space left")
	d.has("a", "a.flz")
	assert.Equal(t, [][]byte{prose, []byte("older")}, [][]byte{d.read("a"), d.read("a.flz")})
}

func TestAClosedPipeEndsTheProcessQuietly(t *testing.T) {
	d := newDesk(t)
	d.write("a", prose)
	d.write("a.flz", d.pipe(prose))
	d.write("a.Z", d.pipe(prose, "--format", "z"))
	r, w, err := os.Pipe()
	require.NoError(t, err)
	require.NoError(t, r.Close())
	defer w.Close()
	for _, args := range []string{"-c a", "-dc a.flz a.Z", "-l a.flz", "optimize a.Z a.Z", "witness 11", "compare --html r.html a", "verify a"} {
		cmd := d.command(strings.Fields(args)...)
		cmd.Stdout = w
		_, stderr := d.finish(cmd, -1)
		assert.Equal(t, syscall.SIGPIPE, cmd.ProcessState.Sys().(syscall.WaitStatus).Signal(), args)
		assert.Empty(t, stderr, args)
		_ = os.Remove(d.path("r.html")) // it may have been whole by then
		d.has("a", "a.flz", "a.Z")
	}
}

// stall starts a compression into out.flz that waits for the end of its input.
func (d desk) stall(cmd *exec.Cmd) (input io.WriteCloser, temp string) {
	input, err := cmd.StdinPipe()
	require.NoError(d, err)
	require.NoError(d, cmd.Start())
	_, err = input.Write(sample.Words(1, 1<<20)) // more than a pipe holds, so work has begun
	require.NoError(d, err)
	temps, err := filepath.Glob(d.path(".flexz-*"))
	require.NoError(d, err)
	require.Len(d, temps, 1)
	return input, temps[0]
}

func TestSignalsLeaveNoPartialFile(t *testing.T) {
	d := newDesk(t)
	for _, s := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		if signal.Ignored(s) { // as in a background job; the command inherits that
			continue
		}
		cmd := d.command("-o", "out.flz")
		_, temp := d.stall(cmd)
		info, err := os.Stat(temp)
		require.NoError(t, err)
		assert.Equal(t, os.FileMode(0o600), info.Mode(), "private until whole")
		require.NoError(t, cmd.Process.Signal(s))
		require.ErrorContains(t, cmd.Wait(), s.String())
		d.has()
	}
}

func TestANameTakenMeanwhileIsNotOverwritten(t *testing.T) {
	d := newDesk(t)
	cmd := d.command("-o", "out.flz")
	input, _ := d.stall(cmd)
	d.write("out.flz", []byte("precious"))
	require.NoError(t, input.Close())
	require.Error(t, cmd.Wait())
	d.has("out.flz")
	assert.Equal(t, "precious", string(d.read("out.flz")))
}

func TestTerminals(t *testing.T) {
	d := newDesk(t)
	screen, terminal, err := pty.Open()
	if err != nil {
		t.Skip("no pseudo-terminal:", err)
	}
	defer screen.Close()
	defer terminal.Close()
	require.NoError(t, pty.Setsize(screen, &pty.Winsize{Rows: 24, Cols: 80}))
	d.write("a", prose)
	cmd := d.command("-c", "a")
	cmd.Stdout = terminal
	_, stderr := d.finish(cmd, 1)
	assert.Contains(t, stderr, "not written to a terminal")

	cmd = d.command("-1", "-o", "out.flz")
	cmd.Stderr = terminal
	input, _ := d.stall(cmd)
	giveUp := time.AfterFunc(time.Minute, func() { _ = cmd.Process.Kill(); _ = terminal.Close() })
	defer giveUp.Stop()
	progress, err := bufio.NewReader(screen).ReadString('\n')
	require.NoError(t, err)
	assert.Contains(t, progress, "(stdin)")
	require.NoError(t, input.Close())
	require.NoError(t, cmd.Wait())
}
