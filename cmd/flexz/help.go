package main

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"flexz/cmd/flexz/internal/manual"
	"flexz/codec"
	"flexz/docs"
	"flexz/internal/cpu"
	"flexz/internal/display"
)

const version = "0.6.0"

// releasedCommit is set by scripts/release. Other builds have Go's own stamp, if any.
var releasedCommit string

func versionText() string {
	commit, changed := cmp.Or(releasedCommit, "unknown"), ""
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				commit = setting.Value
			} else if setting.Key == "vcs.modified" && setting.Value == "true" {
				changed = ", with changes"
			}
		}
	}
	newest := byte(0)
	for (codec.Method{newest + 1}).Validate(1) == nil {
		newest++
	}
	assembly := "in use"
	if cpu.Portable {
		assembly = "not in use"
	}
	return fmt.Sprintf("flexz version %s\ncommit: %s%s\nnewest method: %d\nassembly: %s (%s/%s)\n",
		version, commit, changed, newest, assembly, runtime.GOOS, runtime.GOARCH)
}

// topics returns each page of the manual: its name after indent, and its title.
func topics(indent string) (rows [][]string) {
	pages, _ := fs.Glob(docs.Manual, "*.md") // embedded files cannot fail to be read
	for _, page := range pages {
		text, _ := docs.Manual.ReadFile(page)
		title, _, _ := strings.Cut(strings.TrimPrefix(string(text), "# "), "\n")
		rows = append(rows, []string{indent + strings.TrimSuffix(page, ".md"), strings.TrimSpace(title)})
	}
	return rows
}

// pageWidth returns the columns to fill. Under a pager, only standard error is the terminal.
func pageWidth() int {
	const widest = 120 // longer lines are hard to read
	if columns, err := strconv.Atoi(os.Getenv("COLUMNS")); err == nil && columns > 0 {
		return min(columns, widest)
	}
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if columns, _, err := term.GetSize(int(stream.Fd())); err == nil && columns > 0 {
			return min(columns, widest)
		}
	}
	return display.Columns
}

// The topics are no commands, or files could not have their names.
func newHelpCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "help [COMMAND | TOPIC]",
		Short: "Explain a command, or print a page of the manual",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				if err := cmd.Root().Help(); err != nil {
					return err
				}
				_, err := fmt.Print("\nPages of the manual, for 'flexz help TOPIC':\n", display.Table("ll", topics("  ")))
				return err
			}
			if command, rest, err := cmd.Root().Find(args); err == nil && command.HasParent() && len(rest) == 0 {
				command.InitDefaultHelpFlag()
				return command.Help()
			}
			page, err := docs.Manual.ReadFile(strings.TrimSuffix(args[0], ".md") + ".md")
			if err != nil || len(args) > 1 {
				return fmt.Errorf("there is no command or topic %q; 'flexz help' lists them", strings.Join(args, " "))
			}
			_, err = os.Stdout.WriteString(manual.Render(page, pageWidth()))
			return err
		},
		ValidArgsFunction: func(cmd *cobra.Command, _ []string, _ string) (choices []cobra.Completion, _ cobra.ShellCompDirective) {
			for _, command := range cmd.Root().Commands() {
				if command.IsAvailableCommand() {
					choices = append(choices, cobra.CompletionWithDesc(command.Name(), command.Short))
				}
			}
			for _, topic := range topics("") {
				choices = append(choices, cobra.CompletionWithDesc(topic[0], topic[1]))
			}
			return choices, cobra.ShellCompDirectiveNoFileComp
		},
	}
}
