package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"flexz/cmd/flexz/internal/report"
)

const maxTraced = 64 << 10

func newTraceCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "trace [flags] FILE | --text STRING",
		Short: "Watch both parsers cut a text",
		Long: `trace shows both parses one above the other, with a bar at each cut, how far
each can reach with each code, and the dictionary as it grows. A space is drawn
as ␣, and a character that is cut in two has a · for each byte after its first.`,
		Example: `  flexz trace -v --text aaabaaab
  flexz trace --start ab --decode --text aaabaaab
  flexz trace --dot --text abababaabaabaaab | dot -Tsvg > tries.svg`,
	}
	lab := newLabFlags(cmd, []string{"lzw"}, 0, true)
	lab.offerLetters()
	f := cmd.Flags()
	limit := f.Int("bytes", 4096, "trace only the first `N` bytes of FILE, up to 65536")
	steps := f.BoolP("verbose", "v", false, "show each extend and contract step")
	decode := f.Bool("decode", false, "show what a decoder does with each code")
	json := f.Bool("json", false, "print JSON")
	dot := f.Bool("dot", false, "print the two tries for Graphviz")
	cmd.RunE = func(_ *cobra.Command, names []string) error {
		configs, err := lab.configs()
		switch err = cmp.Or(err, atMostOne(f, "dot", "json"), atMostOne(f, "dot", "decode")); {
		case err != nil:
			return err
		case len(configs) > 1:
			return errors.New("trace takes one dictionary, one size and one policy")
		case !f.Changed("text") && len(names) == 0:
			return errors.New("trace needs a FILE or --text STRING")
		case len(names) > 1 || f.Changed("text") && len(names) > 0:
			return errors.New("trace takes one text: a FILE or --text")
		case *limit < 1 || *limit > maxTraced:
			return fmt.Errorf("--bytes must be 1 to %d", maxTraced)
		}
		warnIfIgnored(f, "bytes", len(names) == 0, "it goes with a FILE")
		warnIfIgnored(f, "verbose", *dot, "--dot draws the tries alone")
		name, raw := textName, []byte(lab.text)
		if len(names) > 0 {
			name = names[0]
			if raw, err = readStart(name, *limit, lab.letters); err != nil {
				return about(name, err)
			}
		}
		text, config, err := lab.symbols(raw, configs[0])
		if err != nil {
			return about(name, err)
		}
		if *dot {
			note, err := report.DOT(os.Stdout, text, config)
			if note != "" {
				complain(about(name, errors.New(note)))
			}
			return err
		}
		stop := showProgress(label(name), nil, true)
		t, err := report.NewTracing(text, config, *decode)
		switch stop(); {
		case err != nil:
			return about(name, err)
		case *json:
			return report.JSON(os.Stdout, t)
		}
		return report.Trace(os.Stdout, text, t, *steps)
	}
	return cmd
}

func readStart(name string, limit int, letters bool) ([]byte, error) {
	in, err := openInput(name, false, true)
	if err != nil {
		return nil, err
	}
	defer in.close()
	text, err := io.ReadAll(io.LimitReader(in.file, int64(limit)+1))
	if len(text) > limit {
		complain(about(name, fmt.Errorf("only the first %d bytes are traced; --bytes changes that", limit)))
		if text = text[:limit]; letters {
			text = wholeLetters(text)
		}
	}
	return text, err
}
