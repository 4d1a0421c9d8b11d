package main

import (
	"strings"
	"testing"

	"github.com/spf13/pflag"
	"github.com/stretchr/testify/assert"

	"flexz/internal/display"
)

func widestLine(text string) (width int) {
	for line := range strings.SplitSeq(text, "\n") {
		width = max(width, display.Width(line))
	}
	return width
}

func TestTheShortHelpFitsAScreenAndTheLongOneHasEveryFlag(t *testing.T) {
	d := newDesk(t)
	short, long := d.ok("--help"), d.ok("--long-help")
	assert.LessOrEqual(t, strings.Count(short, "\n"), 40)
	assert.LessOrEqual(t, widestLine(short+long+d.ok("help")), 80)
	assert.Contains(t, short, "--long[=SIZE]")
	assert.NotContains(t, short, "--parser")
	root := newRootCommand()
	root.Flags().VisitAll(func(flag *pflag.Flag) {
		assert.Equal(t, !flag.Hidden, strings.Contains(long, "--"+flag.Name), flag.Name)
	})
	for _, command := range root.Commands() {
		assert.Contains(t, long, "\n  "+command.Name()+" ")
		_, flags, _ := strings.Cut(d.ok(command.Name(), "--help"), "\nFlags:")
		assert.LessOrEqual(t, widestLine(flags), 80, command.Name())
	}
}

func TestATopicFitsTheColumns(t *testing.T) {
	d := newDesk(t)
	for columns, want := range map[string]int{"": 80, "wide": 80, "50": 50, "1": 30, "500": 120} {
		cmd := d.command("help", "cli")
		cmd.Env = append(cmd.Env, "COLUMNS="+columns)
		stdout, _ := d.finish(cmd, 0)
		assert.Equal(t, want, widestLine(stdout), columns)
	}
}
