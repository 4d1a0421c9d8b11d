package labcmd

import (
	"errors"
	"fmt"
	"os"
	"strconv"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"flexz/bench"
	"flexz/cmd/flexz/internal/report"
)

func newWitnessCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "witness K | --growth",
		Short: "Write the text on which greedy LZW falls far behind",
		Long: `witness writes a text that is built from a prime K, from 2 to 241. On it, the
codes of greedy LZW grow as K^1.5, and those of flexible parsing only as K.
Matias and Sahinalp use it to prove their Theorem 1: that greedy LZW can be
worse than the best parse by any factor. 'flexz help theorem' describes it.`,
		Example: `  flexz witness 101 | flexz verify -
  flexz witness --growth`,
	}
	growth := cmd.Flags().Bool("growth", false, "show how both parsers' counts of codes grow with K")
	json := cmd.Flags().Bool("json", false, "with --growth, print JSON")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		switch {
		case !*growth && len(args) == 0:
			return errors.New("witness needs a prime K, or --growth")
		case len(args) > 1 || *growth && len(args) > 0:
			return errors.New("witness takes one prime K, or --growth alone")
		case *json && !*growth:
			return errors.New("--json goes with --growth")
		case *growth:
			g, err := bench.MeasureGrowth()
			if err != nil {
				return err
			}
			return report.Growth(os.Stdout, g, *json)
		}
		k, err := strconv.Atoi(args[0])
		if err != nil {
			return fmt.Errorf("k must be a prime, not %q", args[0])
		}
		text, err := bench.Witness(k)
		if err != nil {
			return err
		}
		if term.IsTerminal(int(os.Stdout.Fd())) {
			return errors.New("the witness is binary; send it to a file or a pipe, such as 'flexz trace -'")
		}
		_, err = os.Stdout.Write(text)
		return err
	}
	return cmd
}
