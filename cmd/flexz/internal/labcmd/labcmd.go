// Package labcmd holds the lab's commands: compare, verify, trace, witness and bench.
//
// They measure with package bench or peers, and print with report. None changes an
// input, and a file that fails does not stop the others.
package labcmd

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/system"
)

// Commands returns the lab's commands.
func Commands() []*cobra.Command {
	return []*cobra.Command{newCompareCommand(), newVerifyCommand(), newTraceCommand(), newWitnessCommand(), newBenchCommand()}
}

// eachFile visits the files and all that is in the folders.
func eachFile(names []string, visit func(name string) error) error {
	return console.Walk{Recursive: true, Wanted: func(string) bool { return true }}.Each(names, visit)
}

// openOutput starts an output that replaces none of the named inputs.
func openOutput(path string, inputs []string, force bool) (*console.Output, error) {
	target, _ := os.Stat(path) // nil is the same as no file
	for _, name := range inputs {
		input, _ := os.Stat(name)
		if name == console.Stdio {
			input, _ = os.Stdin.Stat()
		}
		if os.SameFile(target, input) && input.Mode().IsRegular() {
			return nil, console.About(path, errors.New("the output is the same file as an input"))
		}
	}
	return console.OpenOutput(path, nil, force)
}

// readText reads a file for the lab, whose tries take many times its size.
func readText(name string, limit int, why string) ([]byte, error) {
	const fixed, perByte = 16 << 20, 64
	text, err := console.ReadFile(name, int64(limit), why)
	if err != nil {
		return nil, err
	}
	return text, system.RequireMemory("the lab", fixed+perByte*int64(min(len(text), 128<<20)), "")
}

// openPage starts the output of --html, which may replace an earlier page of its kind.
func openPage(path string, inputs []string, force bool, isPage func([]byte) bool) (*console.Output, error) {
	if info, err := os.Lstat(path); err == nil && info.Mode().IsRegular() {
		if old, err := console.ReadFile(path, 64<<20, "it is no report"); err == nil && isPage(old) {
			return console.OpenOutput(path, nil, true) // even if a pattern such as * has named it
		}
	}
	return openOutput(path, inputs, force)
}

func show(text string) error {
	_, err := os.Stdout.WriteString(text)
	return err
}
