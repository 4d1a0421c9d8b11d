package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"flexz/bench"
	"flexz/cmd/flexz/internal/report"
	"flexz/lzw"
)

func newVerifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify [flags] FILE...",
		Short: "Check flexible parsing against the true minimum",
		Long: `verify finds the fewest codes by shortest path, with code that shares nothing
with the parsers, and prints greedy, flexible and minimum. It exits with 0 if
flexible equals the minimum, and with 1 if not.

It takes files up to 64 MiB (16 MiB for fpap, lzfg, lzap, lzy, lzmw and lz77, less for
a larger window), and searches of up to 2^26 strings.`,
		Example: `  flexz verify book.txt
  flexz verify --exhaustive 16 --alphabet ab
  flexz verify --dict lzmw --text aaaababaabaab`,
	}
	lab := newLabFlags(cmd, []string{"lzw"}, 0)
	f := cmd.Flags()
	text := f.String("text", "", "verify this `STRING`")
	longest := f.Int("exhaustive", 0, "verify every string of up to `N` letters")
	alphabet := f.String("alphabet", "ab", "the `LETTERS` of those strings")
	cmd.MarkFlagsMutuallyExclusive("text", "exhaustive")
	cmd.RunE = func(_ *cobra.Command, names []string) error {
		configs, err := lab.configs()
		switch {
		case err != nil:
			return err
		case (f.Changed("exhaustive") || f.Changed("text")) == (len(names) > 0):
			return errors.New("verify needs files, or --text, or --exhaustive")
		case f.Changed("exhaustive"):
			return exhaust(*longest, *alphabet, configs)
		case f.Changed("text"):
			return verifyText(textName, []byte(*text), configs)
		}
		limit := bench.VerifyLimit(configs[0])
		for _, config := range configs {
			limit = min(limit, bench.VerifyLimit(config))
		}
		return eachFile(names, everyFile, func(name string) error {
			data, err := readFile(name, int64(limit), "the shortest path keeps every phrase and every position in memory")
			if err != nil {
				return err
			}
			return verifyText(label(name), data, configs)
		})
	}
	return cmd
}

func verifyText(name string, text []byte, configs []lzw.Config) (failed error) {
	for _, config := range configs {
		verdict, err := bench.Verify(text, config)
		if err != nil {
			return err
		}
		if err := report.Verdict(os.Stdout, name, text, config, verdict); err != nil {
			return err
		}
		if verdict.Behind != nil {
			failed = errReported
		}
	}
	return failed
}

func exhaust(longest int, alphabet string, configs []lzw.Config) (failed error) {
	if utf8.RuneCountInString(alphabet) != len(alphabet) {
		return fmt.Errorf("each letter of --alphabet must be one byte, and those of %q are not", alphabet)
	}
	for _, config := range configs {
		censuses, err := bench.Exhaust(longest, alphabet, config)
		if err != nil {
			return err
		}
		if err := report.Censuses(os.Stdout, config, censuses); err != nil {
			return err
		}
		if slices.ContainsFunc(censuses, func(c bench.Census) bool { return c.FlexibleLoses.Count > 0 }) {
			failed = errReported
		}
	}
	return failed
}
