package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"flexz/bench"
	"flexz/cmd/flexz/internal/report"
	"flexz/lzw"
)

const maxTraced = 64 << 10

func newTraceCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "trace [flags] FILE | --text STRING",
		Short: "Watch both parsers cut a text",
		Long: `trace shows both parses one above the other, with a bar at each cut, and the
dictionary as it grows. A space is drawn as ␣, and a character that is cut in
two has a · for each byte after its first.`,
		Example: `  flexz trace -v --text aaabaaab
  flexz trace --dot --text abababaabaabaaab | dot -Tsvg > tries.svg`,
		Args: cobra.MaximumNArgs(1),
	}
	lab := newLabFlags(cmd, []string{"lzw"}, 0)
	f := cmd.Flags()
	literal := f.String("text", "", "trace this `STRING`")
	limit := f.Int("bytes", 4096, "trace only the first `N` bytes of FILE, up to 65536")
	steps := f.BoolP("verbose", "v", false, "show each extend and contract step")
	json := f.Bool("json", false, "print JSON")
	dot := f.Bool("dot", false, "print the two tries for Graphviz")
	cmd.MarkFlagsMutuallyExclusive("json", "dot")
	cmd.RunE = func(_ *cobra.Command, names []string) error {
		configs, err := lab.configs()
		switch {
		case err != nil:
			return err
		case len(configs) > 1:
			return errors.New("trace takes one dictionary and one size")
		case f.Changed("text") == (len(names) > 0):
			return errors.New("trace needs a FILE or --text, not both")
		case *limit < 1 || *limit > maxTraced:
			return fmt.Errorf("--bytes must be 1 to %d", maxTraced)
		}
		text, config := []byte(*literal), configs[0]
		if len(names) > 0 {
			if text, err = readStart(names[0], *limit); err != nil {
				return about(names[0], err)
			}
		}
		if *dot {
			return report.DOT(os.Stdout, text, config)
		}
		trace, err := bench.TraceParse(text, config)
		if err != nil {
			return err
		}
		if *json {
			return report.JSON(os.Stdout, struct {
				Dict  lzw.Kind `json:"dict"`
				Bytes int      `json:"bytes"`
				bench.Trace
			}{config.Kind, len(text), trace})
		}
		return report.Trace(os.Stdout, text, config.Kind, trace, *steps)
	}
	return cmd
}

func readStart(name string, limit int) ([]byte, error) {
	in, err := openInput(name, false, true)
	if err != nil {
		return nil, err
	}
	defer in.close()
	text, err := io.ReadAll(io.LimitReader(in.file, int64(limit)+1))
	if len(text) > limit {
		complain(about(name, fmt.Errorf("only the first %d bytes are traced; --bytes changes that", limit)))
	}
	return text[:min(len(text), limit)], err
}
