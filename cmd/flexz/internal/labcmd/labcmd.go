// Package labcmd holds the lab's commands: compare, verify, trace, witness and bench.
//
// They measure with package bench or peers, and print with report. None changes an
// input, and a file that fails does not stop the others.
package labcmd

import (
	"os"
	"strings"

	"github.com/spf13/cobra"

	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/system"
)

// Commands returns the lab's commands.
func Commands() []*cobra.Command {
	return []*cobra.Command{newCompareCommand(), newVerifyCommand(), newTraceCommand(), newWitnessCommand(), newBenchCommand()}
}

// eachFile visits the files and all that is in the folders, but for out, which may be nil.
func eachFile(names []string, out *console.Output, visit func(name string) error) error {
	wanted := func(name string) bool { return out == nil || !out.IsBeingWrittenAs(name) }
	return console.Walk{Recursive: true, Wanted: wanted}.Each(names, visit)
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
func openPage(path string, in *console.Input, force bool, isPage func([]byte) bool) (*console.Output, error) {
	if info, err := os.Lstat(path); !force && err == nil && info.Mode().IsRegular() {
		old, err := console.ReadFile(path, 64<<20, "it is no report")
		force = err == nil && isPage(old)
	}
	return console.OpenOutput(path, in, force)
}

func show(text string) error {
	_, err := strings.NewReader(text).WriteTo(os.Stdout)
	return err
}
