package labcmd

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"flexz/bench"
	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/report"
	"flexz/lzw"
)

type verifier struct {
	*labFlags
	longest, lookahead int
	alphabet           string
	scaling, csv, json bool

	configs []lzw.Config
	checks  []report.Check
}

func newVerifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify [flags] FILE... | --text STRING | --exhaustive N",
		Short: "Check flexible parsing against the true minimum",
		Long: fmt.Sprintf(`verify finds the fewest codes that a text can take, by a shortest-path search
that is independent of the parsers. It prints that minimum, the counts of greedy
and flexible parsing, and the work that flexible parsing took. It exits with 1
if flexible parsing needs more codes than the minimum.

With fpa, fpap and lzfg each parse builds its own dictionary, so verify tries
every parse of a text of up to %d bytes. For a longer text the minimum is not
known, and it prints "hindsight" instead: the fewest codes possible with the
dictionary that the flexible parse built.

The largest file is 64 MiB, or 16 MiB for fpap, lzfg, lzap, lzy, lzmw, lz77 and
triples. A larger --window lowers that. --exhaustive tries up to 2^26 strings.`, bench.SearchLimit),
		Example: `  flexz verify book.txt
  flexz verify --lookahead 3 --scaling book.txt
  flexz verify --exhaustive 16 --alphabet ab
  flexz verify --dict lzmw --text aaaababaabaab`,
	}
	v := &verifier{labFlags: newLabFlags(cmd, []string{"lzw"}, 0, false), checks: []report.Check{}}
	f := cmd.Flags()
	v.offerLetters()
	f.IntVar(&v.longest, "exhaustive", 0, "verify every string of up to `N` letters")
	f.StringVar(&v.alphabet, "alphabet", "ab", "the `LETTERS` that --exhaustive uses")
	f.IntVar(&v.lookahead, "lookahead", 0, "also count the codes with 0 to `K` phrases of lookahead")
	f.BoolVar(&v.scaling, "scaling", false, "also show how the work grows with the length of the text")
	f.BoolVar(&v.csv, "csv", false, "print CSV")
	f.BoolVar(&v.json, "json", false, "print JSON")
	cmd.RunE = func(_ *cobra.Command, names []string) error {
		if err := v.checkFlags(names); err != nil {
			return err
		}
		failed := v.run(names)
		failed = cmp.Or(v.printEnd(failed != nil), failed)
		if slices.ContainsFunc(v.checks, func(c report.Check) bool { return !c.OK }) {
			return cmp.Or(failed, console.ErrReported)
		}
		return failed
	}
	return cmd
}

// printEnd prints what has to wait for all the checks.
func (v *verifier) printEnd(incomplete bool) error {
	switch {
	case v.json:
		return report.JSON(os.Stdout, v.checks)
	case v.csv && v.flags.Changed("exhaustive"):
		return report.CensusCSV(os.Stdout, v.checks)
	case v.csv:
		return report.ChecksCSV(os.Stdout, v.checks)
	case len(v.checks) > 1:
		return show(report.Summary(v.checks, incomplete))
	}
	return nil
}

func (v *verifier) checkFlags(names []string) (err error) {
	f := v.flags
	if err := cmp.Or(atMostOne(f, "csv", "json"), atMostOne(f, "text", "exhaustive"), atMostOne(f, "exhaustive", "lookahead"), atMostOne(f, "exhaustive", "scaling")); err != nil {
		return err
	}
	switch given := f.Changed("exhaustive") || f.Changed("text"); {
	case !given && len(names) == 0:
		return errors.New("verify needs a FILE, --text STRING or --exhaustive N")
	case given && len(names) > 0:
		return errors.New("verify takes files, --text or --exhaustive, and only one of those")
	case v.lookahead < 0 || v.lookahead > bench.MaxLookahead:
		return fmt.Errorf("--lookahead takes 0 to %d, not %d", bench.MaxLookahead, v.lookahead)
	case !f.Changed("alphabet"):
		v.alphabet = cmp.Or(v.start, v.alphabet)
	}
	if v.configs, err = v.labFlags.configs(); err != nil {
		return err
	}
	warnIfIgnored(f, "alphabet", !f.Changed("exhaustive"), "it goes with --exhaustive")
	return v.checkLetters("alphabet", v.alphabet)
}

func (v *verifier) run(names []string) error {
	switch {
	case v.flags.Changed("exhaustive"):
		return v.exhaust()
	case v.flags.Changed("text"):
		return console.Report(textName, v.verify(textName, []byte(v.text)))
	}
	limit := bench.VerifyLimit(v.configs[0])
	for _, config := range v.configs {
		limit = min(limit, bench.VerifyLimit(config))
	}
	return eachFile(names, func(name string) error {
		text, err := readText(name, limit, "the shortest path keeps every phrase and every position in memory")
		if err != nil {
			return err
		}
		return v.verify(name, text)
	})
}

func (v *verifier) verify(name string, raw []byte) error {
	for _, config := range v.configs {
		text, dict, err := v.symbols(raw, config)
		if err != nil {
			return err
		}
		stop := console.ShowClock(fmt.Sprint(console.Label(name), ", ", dict.Name), false)
		check, err := v.check(name, text, dict)
		stop()
		if err != nil {
			return err
		}
		v.checks = append(v.checks, check)
		if !v.json && !v.csv {
			if err := show(report.Verdict(console.Label(name), text, check)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (v *verifier) check(name string, text report.Text, dict report.Dict) (report.Check, error) {
	verdict, err := bench.Verify(text.Symbols, dict.Config)
	check := report.NewCheck(name, text, dict, verdict)
	if err == nil && v.flags.Changed("lookahead") {
		check.Lookahead, err = bench.CountLookahead(text.Symbols, dict.Config, v.lookahead)
	}
	if err == nil && v.scaling {
		var points []bench.ScalePoint
		points, err = bench.MeasureScaling(text.Symbols, dict.Config)
		check.SetScaling(points)
	}
	return check, err
}

func (v *verifier) exhaust() error {
	for _, config := range v.configs {
		letters, dict, err := v.symbols([]byte(v.alphabet), config)
		if err != nil {
			return err
		}
		progress, stop := console.ShowSteps(dict.Name)
		censuses, err := bench.ExhaustWatched(v.longest, string(letters.Symbols), dict.Config, progress)
		stop()
		if err != nil {
			return err
		}
		v.checks = append(v.checks, report.NewCensusCheck(letters.Alphabet, dict, censuses))
		if !v.json && !v.csv {
			if err := report.Censuses(os.Stdout, letters.Alphabet, dict, censuses); err != nil {
				return err
			}
		}
	}
	return nil
}
