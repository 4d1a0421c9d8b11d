// Command flexz is a dictionary compressor that cuts its input by flexible
// parsing, and a lab for studying that parsing. docs/cli.md is its manual.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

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
	system.CleanUpOnSignals(safefile.AbandonIf)
	if err := calledAs(os.Args[0], newRootCommand()).Execute(); err != nil {
		console.Complain(err)
		os.Exit(1)
	}
	system.AwaitSignalHandling()
}

func newRootCommand() *cobra.Command {
	cobra.MousetrapHelpText = "" // or else cobra refuses a file that is dropped on flexz.exe
	root := archivecmd.New()
	root.AddCommand(labcmd.Commands()...)
	root.Version, root.SuggestionsMinimumDistance = version, 2
	root.SilenceUsage, root.SilenceErrors = true, true
	root.PreRunE = func(_ *cobra.Command, names []string) error {
		if len(names) == 0 || root.ArgsLenAtDash() == 0 || root.Flags().Changed("archive") {
			return nil
		}
		return checkSpelling(root, names[0])
	}
	root.Flags().BoolP("version", "V", false, "print the version, the commit and the newest method")
	cobra.AddTemplateFunc("versionText", versionText)
	root.SetVersionTemplate("{{versionText}}")
	root.SetFlagErrorFunc(explainFlagError)
	root.SetHelpCommand(newHelpCommand())
	expandPatterns(root)
	return root
}

// checkSpelling stops at a name that is no file and is nearly a command, so that
// the files after it are not compressed by mistake.
func checkSpelling(root *cobra.Command, name string) error {
	if _, err := os.Lstat(name); err == nil || len(name) < 4 || name[0] == '-' || console.IsPattern(name) {
		return nil
	}
	if meant := root.SuggestionsFor(name); len(meant) > 0 && !slices.Contains(meant, name) {
		return fmt.Errorf("%s: no such file or command; did you mean 'flexz %s'?", console.Label(name), meant[0])
	}
	return nil
}

// explainFlagError says what a flag takes, in place of a parser's own wording.
func explainFlagError(cmd *cobra.Command, err error) error {
	if !cmd.HasParent() && len(os.Args) > 1 { // the flag may be one of the command that was meant
		if err := checkSpelling(cmd, os.Args[1]); err != nil {
			return err
		}
	}
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		err = explainValue(invalid)
	} else if missing, ok := errors.AsType[*pflag.ValueRequiredError](err); ok {
		name, _ := pflag.UnquoteUsage(missing.GetFlag())
		err = fmt.Errorf("--%s needs a value: %s", missing.GetFlag().Name, name)
	} else if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		dashes := "--"
		if unknown.GetSpecifiedShortnames() != "" {
			dashes = "-"
		}
		err = fmt.Errorf("unknown flag %s", console.Label(dashes+unknown.GetSpecifiedName()))
	} else if bad, ok := errors.AsType[*pflag.InvalidSyntaxError](err); ok {
		err = fmt.Errorf("unknown flag %s", console.Label(bad.GetSpecifiedFlag()))
	}
	return fmt.Errorf("%w (see '%s --help')", err, cmd.CommandPath())
}

func explainValue(invalid *pflag.InvalidValueError) error {
	flag := invalid.GetFlag()
	takes, ok := map[string]string{
		"int": "a whole number", "intSlice": "whole numbers with commas between them",
		"stringSlice": "names with commas between them", "bool": "no value", "boolfunc": "no value",
	}[flag.Value.Type()]
	if !ok { // our own types word their errors themselves
		return fmt.Errorf("--%s: %w", flag.Name, invalid.Unwrap())
	}
	return fmt.Errorf("--%s takes %s, not %q", flag.Name, takes, invalid.GetValue())
}
