package main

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
		Long: `witness writes the text of Theorem 1 for a prime K from 2 to 241. Greedy LZW
needs about K^1.5 codes for it, and flexible parsing about K.`,
		Example: `  flexz witness 101 | flexz verify -
  flexz witness --growth`,
		Args: cobra.MaximumNArgs(1),
	}
	growth := cmd.Flags().Bool("growth", false, "tabulate both counts over rising k, and fit their exponents")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if *growth == (len(args) > 0) {
			return errors.New("witness needs a prime K or --growth, not both")
		}
		if *growth {
			g, err := bench.MeasureGrowth()
			if err != nil {
				return err
			}
			return report.Growth(os.Stdout, g)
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
