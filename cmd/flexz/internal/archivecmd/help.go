package archivecmd

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"flexz/cmd/flexz/internal/console"
	"flexz/internal/display"
)

// headingKey is the annotation of a flag that only the long help shows.
const headingKey = "heading"

// addToLongHelp adds the flags that define makes to set, under a heading of the long help.
func addToLongHelp(set *pflag.FlagSet, heading string, define func(*pflag.FlagSet)) {
	section := &pflag.FlagSet{}
	define(section)
	section.VisitAll(func(flag *pflag.Flag) {
		flag.Annotations = map[string][]string{headingKey: {heading}}
		set.AddFlag(flag)
	})
}

// setHelp gives root its short help. The commands under it keep cobra's, wrapped to fit.
func setHelp(root *cobra.Command) {
	root.SetUsageTemplate(strings.ReplaceAll(root.UsageTemplate(), ".FlagUsages ", fmt.Sprintf(".FlagUsagesWrapped %d ", display.Columns)))
	standard := root.HelpFunc()
	root.SetHelpFunc(func(cmd *cobra.Command, args []string) {
		if cmd != root {
			standard(cmd, args)
		} else if err := writeHelp(root, shortHelp(root)); err != nil {
			console.Complain(err)
		}
	})
}

func writeHelp(root *cobra.Command, body string) error {
	_, err := io.WriteString(root.OutOrStdout(), "Usage: "+root.Use+"\n"+root.Long+"\n\n"+body+
		"'flexz help' lists the pages of the manual; 'flexz help cli' is the first.\n")
	return err
}

func shortHelp(root *cobra.Command) string {
	text := flagRows(root.Flags(), "") + "\n" + root.Example + "\n\n"
	var names []string
	for _, command := range root.Commands() {
		if command.IsAvailableCommand() {
			names = append(names, command.Name())
		}
	}
	if len(names) > 0 {
		text += "Commands: " + strings.Join(names, ", ") + ".\n"
	}
	return text
}

func longHelp(root *cobra.Command) string {
	text := flagRows(root.Flags(), "")
	var headings []string
	root.Flags().VisitAll(func(flag *pflag.Flag) { headings = append(headings, flag.Annotations[headingKey]...) })
	for _, heading := range slices.Compact(headings) {
		text += "\n" + heading + ":\n" + flagRows(root.Flags(), heading)
	}
	for _, alias := range slices.Sorted(maps.Keys(aliases)) {
		text += helpRow("    --"+alias, "the same as --"+aliases[alias])
	}
	if root.HasAvailableSubCommands() {
		text += "\nCommands, each with its own --help:\n"
	}
	for _, command := range root.Commands() {
		if command.IsAvailableCommand() {
			text += helpRow(command.Name(), command.Short)
		}
	}
	return text + "\nExamples:\n" + root.Example + "\n\n"
}

// flagRows lists the flags under a heading, which is "" for those of the short help.
func flagRows(set *pflag.FlagSet, heading string) (rows string) {
	set.VisitAll(func(flag *pflag.Flag) {
		if flag.Hidden || strings.Join(flag.Annotations[headingKey], "") != heading {
			return
		}
		spelling := "    --" + flag.Name
		if flag.Shorthand != "" {
			spelling = "-" + flag.Shorthand + ", --" + flag.Name
		}
		value, usage := pflag.UnquoteUsage(flag)
		if flag.NoOptDefVal == "" {
			spelling += " " + value
		} else if !isSwitch(flag) {
			spelling += "[=" + value + "]"
		}
		rows += helpRow(spelling, usage)
	})
	return rows
}

// helpRow puts the meaning in a column beside the term, or below a term that is too long.
func helpRow(term, meaning string) string {
	const column = 26
	term, indent := "  "+term+" ", strings.Repeat(" ", column)
	lines := display.Wrap(indent, strings.Fields(meaning))
	if len(term) > column {
		return strings.TrimRight(term, " ") + "\n" + lines
	}
	return term + lines[len(term):]
}
