//go:build linux

package main

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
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
		assert.Equal(t, syscall.SIGPIPE, causeOfDeath(cmd), args)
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

// after returns the command as a shell runs it after setup, in the shell's own process.
func (d desk) after(setup string, args ...string) *exec.Cmd {
	testenv.Need(d, "sh")
	cmd := exec.Command("sh", append([]string{"-c", "ulimit -c 0; " + setup + `; exec "$FLEXZ" "$@"`, "sh"}, args...)...)
	cmd.Dir, cmd.Env = d.dir, d.command().Env
	return cmd
}

func causeOfDeath(cmd *exec.Cmd) syscall.Signal {
	return cmd.ProcessState.Sys().(syscall.WaitStatus).Signal()
}

var (
	endingSignals = []syscall.Signal{syscall.SIGHUP, syscall.SIGINT, syscall.SIGQUIT, syscall.SIGABRT, syscall.SIGPIPE, syscall.SIGTERM, syscall.SIGXCPU}
	// Under a ulimit, a build with cgo starts itself again.
	startups = []string{":", "ulimit -d 1000000"}
)

func TestSignalsLeaveNoPartialFile(t *testing.T) {
	d := newDesk(t)
	for _, setup := range startups {
		for _, s := range endingSignals {
			if signal.Ignored(s) { // as in a background job; the command inherits that
				continue
			}
			var stderr strings.Builder
			cmd := d.after(setup, "-1", "-o", "out.flz")
			cmd.Stderr = &stderr
			_, temp := d.stall(cmd)
			info, err := os.Stat(temp)
			require.NoError(t, err)
			assert.Equal(t, os.FileMode(0o600), info.Mode(), "private until whole")
			require.NoError(t, cmd.Process.Signal(s))
			require.Error(t, cmd.Wait())
			assert.Equal(t, s, causeOfDeath(cmd))
			assert.Empty(t, stderr.String(), s)
			d.has()
		}
	}
}

// awaitIgnoring waits until the command has s ignored, or has died.
func (d desk) awaitIgnoring(cmd *exec.Cmd, s syscall.Signal) {
	require.Eventually(d, func() bool {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid))
		_, mask, _ := strings.Cut(string(status), "SigIgn:")
		var ignored uint64
		_, _ = fmt.Sscanf(mask, "%x", &ignored)
		return ignored>>(s-1)&1 == 1 || strings.Contains(string(status), "(zombie)")
	}, time.Minute, time.Millisecond)
}

func TestAnIgnoredSignalStaysIgnored(t *testing.T) {
	d := newDesk(t)
	for _, setup := range startups {
		for _, s := range endingSignals {
			cmd := d.after(fmt.Sprintf("%s; trap '' %d", setup, s), "-1", "-o", "out.flz")
			input, _ := d.stall(cmd)
			for range 2 {
				require.NoError(t, cmd.Process.Signal(s))
				if s != syscall.SIGPIPE { // which the runtime may drop before flexz learns of it
					d.awaitIgnoring(cmd, s)
				}
			}
			require.NoError(t, input.Close())
			require.NoError(t, cmd.Wait(), "%v after %s", s, setup)
			d.has("out.flz")
			require.NoError(t, os.Remove(d.path("out.flz")))
		}
	}
}

func TestSignalsThatAreDroppedLeaveAWholeFile(t *testing.T) {
	d := newDesk(t)
	cmd := d.command("-1", "-o", "out.flz")
	input, _ := d.stall(cmd)
	for _, s := range []syscall.Signal{syscall.SIGALRM, syscall.SIGVTALRM, syscall.SIGUSR1, syscall.SIGUSR2, syscall.SIGXFSZ} {
		require.NoError(t, cmd.Process.Signal(s))
	}
	require.NoError(t, input.Close())
	require.NoError(t, cmd.Wait())
	d.has("out.flz")
}

func TestAClosedPipeIsAnErrorIfSIGPIPEIsIgnored(t *testing.T) {
	d := newDesk(t)
	d.write("a", prose)
	r, w, err := os.Pipe()
	require.NoError(t, err)
	require.NoError(t, r.Close())
	defer w.Close()
	for _, setup := range startups {
		cmd := d.after(setup+"; trap '' PIPE", "-c", "a")
		cmd.Stdout = w
		_, stderr := d.finish(cmd, 1)
		assert.Contains(t, stderr, "broken pipe")
	}
}

func TestALimitOnProcessorTimeLeavesNoPartialFile(t *testing.T) {
	d := newDesk(t)
	cmd := d.after("ulimit -t 1", "-T1", "-o", "out.flz")
	cmd.Stdin = rand.NewChaCha8([32]byte{}) // it has no end
	d.finish(cmd, -1)
	assert.Equal(t, syscall.SIGXCPU, causeOfDeath(cmd))
	d.has()
}

func TestTheSameUlimitLeavesTheSameRoom(t *testing.T) {
	d := newDesk(t)
	d.write("a", nil)
	require.NoError(t, os.Truncate(d.path("a"), 40<<20))
	answers := map[string]bool{}
	for range testenv.Scale(6, 20) {
		_, stderr := d.finish(d.after("ulimit -d 400000", "-9", "a"), 1)
		require.Contains(t, stderr, "the system's limit leaves")
		answers[stderr] = true
	}
	assert.Len(t, answers, 1)
}

// The stacks of the C library's threads must not use up the room.
func TestAUlimitLeavesRoomOnALargeMachine(t *testing.T) {
	d := newDesk(t)
	d.write("a", sample.Periodic(prose, 40<<20))
	d.finish(d.after("ulimit -d 400000; export GOMAXPROCS=64", "--long=0", "a"), 0)
	d.ok("-t", "a.flz")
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
