// Package console is what the commands share: their inputs and outputs, their
// messages, and the display of progress.
//
// An output file appears whole or not at all, and is never the file being read.
// Messages and progress go to standard error alone.
package console

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"flexz/cmd/flexz/internal/system"
	"flexz/internal/display"
)

// ErrReported ends a command with exit status 1 and no further message.
var ErrReported = errors.New("reported")

// Complain prints an error, unless it is that of a closed pipe, which ends the process.
func Complain(err error) {
	system.DieOfClosedPipe(err)
	ComplainTo(os.Stderr, err)
}

// ComplainTo words an error for standard error.
func ComplainTo(w io.Writer, err error) {
	if !errors.Is(err, ErrReported) {
		fmt.Fprintln(w, "flexz:", err)
	}
}

// About puts a file's name before an error, in place of the system's wording.
func About(name string, err error) error {
	if err == nil {
		return nil
	}
	switch e := err.(type) { //nolint:errorlint // a wrapped one keeps its context
	case *fs.PathError:
		err = e.Err
	case *os.LinkError:
		err = e.Err
	}
	return fmt.Errorf("%s: %w", Label(name), err)
}

// Label returns a file's name as messages give it.
func Label(name string) string {
	if name == Stdio {
		return "(stdin)"
	}
	return display.Name(name)
}

// Complete offers a shell the values of a flag.
func Complete(cmd *cobra.Command, flag string, choices ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
}
