package main

import (
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
)

// impliedFlags are those that the program's other names stand for.
var impliedFlags = map[string][]string{"unflexz": {"decompress"}, "flexzcat": {"decompress", "stdout"}}

// calledAs fits root to the path that the program was run by. Under its other names it
// has no commands, so that every name is a file's.
func calledAs(program string, root *cobra.Command) *cobra.Command {
	implied, ok := impliedFlags[strings.TrimSuffix(strings.ToLower(filepath.Base(program)), ".exe")]
	if !ok {
		return root
	}
	for _, flag := range implied {
		cobra.CheckErr(root.Flags().Set(flag, "true"))
	}
	root.ResetCommands()
	root.CompletionOptions.DisableDefaultCmd = true
	return root
}
