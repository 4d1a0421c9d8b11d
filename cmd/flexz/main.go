// Command flexz is a dictionary compressor that cuts its input by flexible
// parsing, and a lab for studying that parsing. docs/cli.md is its manual.
package main

import (
	"fmt"
	"os"
	"runtime/debug"
	"slices"

	"github.com/spf13/cobra"

	"flexz/cmd/flexz/internal/archivecmd"
	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/labcmd"
	"flexz/cmd/flexz/internal/safefile"
	"flexz/cmd/flexz/internal/system"
	"flexz/internal/arena"
	"flexz/internal/budget"
)

func main() {
	system.SpareAddressSpace()
	budget.Host = budget.Machine{Available: system.Memory(), Physical: system.PhysicalMemory()}
	arena.Collect, arena.FewAddresses = debug.FreeOSMemory, system.HasFewAddresses()
	system.CleanUpOnSignals(safefile.Abandon)
	if err := newRootCommand().Execute(); err != nil {
		console.Complain(err)
		os.Exit(1)
	}
}

func newRootCommand() *cobra.Command {
	root := archivecmd.New()
	root.AddCommand(labcmd.Commands()...)
	root.Version, root.SuggestionsMinimumDistance = version, 2
	root.SilenceUsage, root.SilenceErrors = true, true
	root.PreRunE = func(_ *cobra.Command, names []string) error {
		if len(names) == 0 || root.ArgsLenAtDash() == 0 {
			return nil
		}
		return checkSpelling(root, names[0])
	}
	root.Flags().BoolP("version", "V", false, "print the version, the commit and the newest method")
	cobra.AddTemplateFunc("versionText", versionText)
	root.SetVersionTemplate("{{versionText}}")
	root.SetFlagErrorFunc(explainFlagError)
	root.SetHelpCommand(newHelpCommand())
	return root
}

// checkSpelling stops at a name that is no file and is nearly a command, so that
// the files after it are not compressed by mistake.
func checkSpelling(root *cobra.Command, name string) error {
	if _, err := os.Lstat(name); err == nil || len(name) < 4 || name[0] == '-' {
		return nil
	}
	if meant := root.SuggestionsFor(name); len(meant) > 0 && !slices.Contains(meant, name) {
		return fmt.Errorf("%s: no such file or command; did you mean 'flexz %s'?", console.Label(name), meant[0])
	}
	return nil
}
