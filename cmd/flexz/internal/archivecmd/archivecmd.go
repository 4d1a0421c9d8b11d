// Package archivecmd is the command that compresses, decompresses, tests and lists
// archives, and optimize beside it.
//
// An input is removed only after its output is whole and on disk. Files may be
// converted side by side, but their messages come in the order of their names.
//
// A flag is defined in flags.go and checked in check.go. All other code sees only
// the settings that come of that.
package archivecmd

import (
	"github.com/spf13/cobra"

	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/system"
)

// New returns the command, with optimize under it.
func New() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "flexz [flags] [FILE...]",
		Short: "Compress files with a dictionary and flexible parsing",
		Long: `flexz compresses each FILE to FILE.flz, and keeps FILE unless --rm is given.
With no FILE, or with -, it reads standard input and writes standard output.

Levels run from -1 (fastest) to -9 (smallest); the default is -5. Archives
from -7 to -9 take about as long to decompress as they took to compress.

'flexz help' lists the pages of the manual, and 'flexz help cli' is the first.`,
		Example: `  flexz notes.txt              write notes.txt.flz
  flexz -d notes.txt.flz       get notes.txt back
  tar -I flexz -cf a.tar.flz folder
  flexz compare --demo         greedy and flexible parsing side by side`,
		Args:              cobra.ArbitraryArgs,
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault),
	}
	given := defineFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, names []string) error {
		s, err := given.check(names)
		if err != nil {
			return err
		}
		system.LimitHeap(s.heapLimit())
		if len(names) == 0 {
			names = []string{console.Stdio}
		}
		if s.mode == modeList {
			return list(s, names)
		}
		return convertAll(s, names)
	}
	cmd.AddCommand(newOptimizeCommand())
	return cmd
}
