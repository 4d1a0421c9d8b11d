package main

import (
	"cmp"
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"flexz/cmd/flexz/internal/archivecmd"
	"flexz/cmd/flexz/internal/console"
)

// expandPatterns does on Windows what a Unix shell would, for each command whose usage
// line names a FILE. The flags have taken their values by then.
func expandPatterns(cmd *cobra.Command) {
	for _, sub := range cmd.Commands() {
		expandPatterns(sub)
	}
	if !strings.Contains(cmd.Use, "FILE") {
		return
	}
	run := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) (failed error) {
		files := len(args)
		if archivecmd.TakesPatterns(cmd) {
			files = min(files, 1)
		}
		names, unmatched := console.Expand(args[:files])
		for _, pattern := range unmatched {
			failed = console.Report(pattern, errors.New("no file matches this pattern"))
		}
		if failed != nil && len(names) == 0 {
			return failed // with no names, a command would read standard input
		}
		return cmp.Or(run(cmd, append(names, args[files:]...)), failed)
	}
}
