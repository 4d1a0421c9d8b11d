package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/spf13/cobra"
	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
	"flexz/internal/testenv"
)

// The tests run this binary as the command, so that exit codes, pipes and
// signals are real.
func TestMain(m *testing.M) {
	if os.Getenv("FLEXZ_TEST_AS_COMMAND") != "" {
		main()
		os.Exit(0)
	}
	os.Exit(m.Run())
}

// On Windows, cobra refuses a program that Explorer starts unless this text is empty.
func TestAFileMayBeDroppedOnTheProgram(t *testing.T) {
	newRootCommand()
	require.Empty(t, cobra.MousetrapHelpText)
}

var prose = sample.Words(1, 20_000)

// A desk is an empty folder in which to run flexz.
type desk struct {
	*testing.T
	dir string
}

func newDesk(t *testing.T) desk {
	t.Parallel()
	return desk{t, tempDir(t)}
}

func (d desk) path(name string) string { return filepath.Join(d.dir, name) }

func (d desk) write(name string, data []byte) {
	require.NoError(d, os.MkdirAll(filepath.Dir(d.path(name)), 0o755))
	require.NoError(d, os.WriteFile(d.path(name), data, 0o644))
}

func (d desk) read(name string) []byte { return testenv.Read(d, d.path(name)) }

// has requires that the folder holds these names and no others.
func (d desk) has(names ...string) {
	d.Helper()
	entries, err := os.ReadDir(d.dir)
	require.NoError(d, err)
	var found []string
	for _, entry := range entries {
		found = append(found, entry.Name())
	}
	require.ElementsMatch(d, names, found)
}

func (d desk) command(args ...string) *exec.Cmd {
	self, err := os.Executable()
	require.NoError(d, err)
	cmd := exec.Command(self, args...)
	cmd.Dir, cmd.Env = d.dir, append(os.Environ(), "FLEXZ_TEST_AS_COMMAND=1", "FLEXZ="+self)
	return cmd
}

// finish runs cmd and requires the exit status.
func (d desk) finish(cmd *exec.Cmd, status int) (stdout, stderr string) {
	d.Helper()
	var out, errs bytes.Buffer
	if cmd.Stderr = &errs; cmd.Stdout == nil {
		cmd.Stdout = &out
	}
	err := cmd.Run()
	require.Equal(d, status, cmd.ProcessState.ExitCode(), "%v: %v: %s", cmd.Args[1:], err, &errs)
	return out.String(), errs.String()
}

func (d desk) pipe(input []byte, args ...string) []byte {
	d.Helper()
	cmd := d.command(args...)
	cmd.Stdin = bytes.NewReader(input)
	stdout, _ := d.finish(cmd, 0)
	return []byte(stdout)
}

func (d desk) ok(args ...string) string {
	d.Helper()
	return string(d.pipe(nil, args...))
}

// fails requires exit status 1 and a message that holds cause.
func (d desk) fails(cause string, args ...string) (stdout string) {
	d.Helper()
	stdout, stderr := d.finish(d.command(args...), 1)
	require.Contains(d, stderr, cause)
	return stdout
}
