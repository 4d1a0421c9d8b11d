package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"flexz/format/codestream"
	"flexz/format/gif"
	"flexz/format/z"
	"flexz/internal/display"
	"flexz/internal/magic"
)

const maxOptimized = 1 << 30

type optimizer struct {
	output                      string
	inPlace, best, force, quiet bool
	options                     codestream.Options

	report               io.Writer
	files, before, after int
}

func newOptimizeCommand() *cobra.Command {
	o := &optimizer{report: os.Stdout}
	cmd := &cobra.Command{
		Use:   "optimize [flags] FILE...",
		Short: "Make .Z and GIF files smaller, losslessly",
		Long: `optimize encodes the LZW data of .Z and GIF files again, decodes the result to
compare it, and never makes a file larger. In a GIF every pixel and every other
block stays as it was. With neither -o nor --in-place it only reports.`,
		Example: `  flexz optimize *.gif
  flexz optimize --best -o small.gif picture.gif
  flexz optimize --in-place old.tar.Z`,
		RunE: func(_ *cobra.Command, names []string) error { return o.run(names) },
	}
	f := cmd.Flags()
	f.SortFlags = false
	f.StringVarP(&o.output, "output", "o", "", "write to `FILE`, or - for standard output")
	f.BoolVar(&o.inPlace, "in-place", false, "replace each file that gets smaller")
	f.BoolVarP(&o.best, "best", "9", false, "search 10 to 40 times longer")
	f.BoolVar(&o.options.Compatible, "compatible", false, "clear GIF tables in time for old viewers")
	f.BoolVarP(&o.force, "force", "f", false, "overwrite the -o file; with --in-place, follow links")
	f.BoolVarP(&o.quiet, "quiet", "q", false, "print nothing but errors")
	f.IntVarP(&o.options.Threads, "threads", "T", 0, "use `N` threads (default: one a core)")
	cmd.MarkFlagsMutuallyExclusive("output", "in-place")
	return cmd
}

func (o *optimizer) run(names []string) error {
	switch {
	case len(names) == 0:
		return errors.New("optimize needs a FILE")
	case o.output != "" && len(names) > 1:
		return errors.New("-o takes one input; for several, use --in-place")
	case o.options.Threads < 0:
		return errors.New("-T must be 0 or more")
	case o.quiet:
		o.report = io.Discard
	case o.output != "" && isStdout(o.output):
		o.report = os.Stderr
	}
	if o.best {
		o.options.Effort = codestream.Best
	}
	err := eachFile(names, walk{}, o.optimize)
	if o.files > 1 {
		o.describe("total", o.before, o.after)
	}
	return err
}

func (o *optimizer) optimize(name string) error {
	if o.inPlace && name == stdio {
		return errors.New("--in-place needs a file; use -o")
	}
	in, err := openInput(name, o.inPlace, o.force)
	if err != nil {
		return err
	}
	defer in.close()
	var out *output
	if o.output != "" {
		if out, err = openOutput(o.output, in, o.force); err != nil {
			return err
		}
		defer out.discard()
		if out.isTerminal() && !o.force {
			return errors.New("compressed data is not written to a terminal; use -f to insist")
		}
	}
	old, err := in.readAll(maxOptimized, "optimize holds a file in memory")
	if err != nil {
		return err
	}
	optimized, err := o.encode(in, old)
	switch {
	case err != nil:
	case out != nil:
		err = out.writeAll(optimized, in.attributes())
	case o.inPlace && !bytes.Equal(optimized, old):
		err = replace(in, optimized)
	}
	if err != nil {
		return err
	}
	o.files, o.before, o.after = o.files+1, o.before+len(old), o.after+len(optimized)
	o.describe(label(name), len(old), len(optimized))
	return nil
}

func (o *optimizer) encode(in *input, file []byte) (optimized []byte, err error) {
	var notes []string
	stop := showProgress(in, nil, !o.quiet)
	switch magic.Name(file) {
	case magic.GIF:
		optimized, notes, err = gif.Optimize(file, o.options)
	case magic.Z:
		optimized, err = z.Optimize(file, z.Options{Effort: o.options.Effort, Threads: o.options.Threads})
	default:
		err = fmt.Errorf("not a .Z or GIF file: %s", magic.Describe(file))
	}
	stop()
	for _, note := range notes {
		if !o.quiet {
			complain(about(in.name, errors.New(note)))
		}
	}
	return optimized, err
}

func (o *optimizer) describe(name string, before, after int) {
	verb := "saved"
	if o.output == "" && !o.inPlace {
		verb = "would save"
	}
	fmt.Fprintf(o.report, "%s: %s -> %s bytes, %s %s (%.2f%%)\n",
		name, display.Count(before), display.Count(after), verb, display.Count(before-after), display.Saving(before, after))
}
