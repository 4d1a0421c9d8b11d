// Command flexz is a dictionary compressor that cuts its input by flexible
// parsing, and a lab for studying that parsing. docs/cli.md is its manual.
package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime/debug"
	"slices"

	"github.com/spf13/cobra"

	"flexz/cmd/flexz/internal/safefile"
	"flexz/cmd/flexz/internal/system"
	"flexz/internal/arena"
	"flexz/internal/display"
)

// errReported ends a command with exit status 1 and no further message.
var errReported = errors.New("reported")

func main() {
	system.SpareAddressSpace()
	arena.Collect, arena.FewAddresses = debug.FreeOSMemory, system.HasFewAddresses()
	system.CleanUpOnSignals(safefile.Abandon)
	if err := newRootCommand().Execute(); err != nil {
		complain(err)
		os.Exit(1)
	}
}

func complain(err error) {
	system.DieOfClosedPipe(err)
	complainTo(os.Stderr, err)
}

func complainTo(w io.Writer, err error) {
	if !errors.Is(err, errReported) {
		fmt.Fprintln(w, "flexz:", err)
	}
}

// about puts a file's name before an error, in place of the system's wording.
func about(name string, err error) error {
	if err == nil {
		return nil
	}
	switch e := err.(type) { //nolint:errorlint // a wrapped one keeps its context
	case *fs.PathError:
		err = e.Err
	case *os.LinkError:
		err = e.Err
	}
	return fmt.Errorf("%s: %w", label(name), err)
}

func label(name string) string {
	if name == stdio {
		return "(stdin)"
	}
	return display.Name(name)
}

// checkSpelling stops at a name that is no file and is nearly a command, so that
// the files after it are not compressed by mistake.
func checkSpelling(root *cobra.Command, name string) error {
	if _, err := os.Lstat(name); err == nil || len(name) < 4 || name[0] == '-' {
		return nil
	}
	if meant := root.SuggestionsFor(name); len(meant) > 0 && !slices.Contains(meant, name) {
		return fmt.Errorf("%s: no such file or command; did you mean 'flexz %s'?", label(name), meant[0])
	}
	return nil
}
