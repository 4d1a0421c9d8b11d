package archivecmd

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/safefile"
	"flexz/cmd/flexz/internal/system"
	"flexz/format/codestream"
	"flexz/format/gif"
	"flexz/format/z"
	"flexz/internal/budget"
	"flexz/internal/display"
	"flexz/internal/magic"
)

const maxOptimized = 1 << 30

type optimizer struct {
	output                                 string
	inPlace, best, force, quiet, recursive bool
	options                                codestream.Options

	report               io.Writer
	files, before, after int
}

func newOptimizeCommand() *cobra.Command {
	o := &optimizer{report: os.Stdout}
	cmd := &cobra.Command{
		Use:   "optimize [flags] FILE...",
		Short: "Make .Z and GIF files smaller, losslessly",
		Long: `optimize encodes the LZW data of .Z and GIF files again, in fewer bytes. It
checks that the result decodes to the same data, and never makes a file larger.
In a GIF every pixel and every other block stays as it was. With neither -o nor
--in-place it only reports.`,
		Example: `  flexz optimize *.gif
  flexz optimize --best -o small.gif picture.gif
  flexz optimize --in-place old.tar.Z`,
		RunE: func(_ *cobra.Command, names []string) error { return o.run(names) },
	}
	f := cmd.Flags()
	f.SortFlags = false
	f.StringVarP(&o.output, "output", "o", "", "write to `FILE`, or - for standard output")
	f.BoolVar(&o.inPlace, "in-place", false, "replace each file that gets smaller")
	f.BoolVarP(&o.best, "best", "9", false, "search far longer")
	f.BoolVar(&o.options.Compatible, "compatible", false, "write GIFs that old viewers can open too")
	f.BoolVarP(&o.force, "force", "f", false, "overwrite the -o file; replace read-only and hard-linked files")
	f.BoolVarP(&o.recursive, "recursive", "r", false, "go through folders")
	f.BoolVarP(&o.quiet, "quiet", "q", false, "print nothing but errors")
	f.IntVarP(&o.options.Threads, "threads", "T", 0, "use `N` threads (default: one a core)")
	return cmd
}

func (o *optimizer) run(names []string) error {
	switch {
	case len(names) == 0:
		return errors.New("optimize needs a FILE")
	case o.output != "" && o.inPlace:
		return errors.New("-o cannot go with --in-place")
	case o.output != "" && (len(names) > 1 || o.recursive):
		return errors.New("-o takes one input; for several, use --in-place")
	case o.options.Threads < 0:
		return errors.New("-T must be 0 or more")
	case o.quiet:
		o.report = io.Discard
	case o.output != "" && console.IsStdout(o.output):
		o.report = os.Stderr
	}
	if o.best {
		o.options.Effort = codestream.Best
	}
	system.LimitHeap(budget.Unlimited)
	err := console.Walk{Recursive: o.recursive, Wanted: isOptimizable, Quiet: o.quiet}.Each(names, o.optimize)
	if o.files > 1 {
		o.describe("total", o.before, o.after)
	}
	return err
}

// isOptimizable goes by content. A file that cannot be read is taken, so that its
// error is reported.
func isOptimizable(name string) bool {
	in, err := console.OpenInput(name, true, false)
	if err != nil {
		return true
	}
	defer in.Close()
	head, err := (&input{Input: in}).peek(magic.Longest)
	return err != nil || magic.Name(head) == magic.GIF || magic.Name(head) == magic.Z
}

// whyKeep says why a file is not to be replaced without -f, if there is a reason.
func whyKeep(in *console.Input) error {
	switch links := safefile.OtherLinks(in.Name); {
	case links > 0:
		return fmt.Errorf("skipped: it has %s; -f replaces this name alone", display.Plural(links, "other hard link"))
	case in.Info.Mode()&0o200 == 0:
		return errors.New("skipped: it is read-only; -f replaces it")
	}
	return nil
}

func (o *optimizer) optimize(name string) error {
	if o.inPlace && name == console.Stdio {
		return errors.New("--in-place needs a file; use -o")
	}
	in, err := console.OpenInput(name, o.inPlace, o.force)
	if err != nil {
		return err
	}
	defer in.Close()
	warn := func(note error) { warnUnless(o.quiet, console.About(name, note)) }
	if why := whyKeep(in); why != nil && o.inPlace && !o.force {
		warn(why)
		return nil
	}
	if size := in.Size(); size <= maxOptimized {
		// The contents are a few times as large as the file.
		if err := system.RequireMemory("optimize", 4*size+zMemory(4*size, 1, o.options.Effort), ""); err != nil {
			return err
		}
	}
	var out *console.Output
	if o.output != "" {
		if out, err = console.OpenOutput(o.output, in, o.force); err != nil {
			return err
		}
		defer out.Discard()
		if out.IsTerminal() && !o.force {
			return errors.New("compressed data is not written to a terminal; use -f to insist")
		}
	}
	old, err := in.ReadAll(maxOptimized, "optimize holds a file in memory")
	if err != nil {
		return err
	}
	optimized, err := o.encode(name, old, warn)
	switch {
	case err != nil:
	case out != nil:
		err = out.WriteAll(optimized, in.Attributes(), warn)
	case o.inPlace && !bytes.Equal(optimized, old):
		err = console.Replace(in, optimized, warn)
	}
	if err != nil {
		return err
	}
	o.files, o.before, o.after = o.files+1, o.before+len(old), o.after+len(optimized)
	o.describe(console.Label(name), len(old), len(optimized))
	return nil
}

func (o *optimizer) encode(name string, file []byte, warn func(error)) (optimized []byte, err error) {
	var notes []string
	stop := console.ShowClock(console.Label(name), o.quiet)
	switch magic.Name(file) {
	case magic.GIF:
		optimized, notes, err = gif.Optimize(file, o.options)
	case magic.Z:
		_, err = openZ(bytes.NewReader(file), func(note error) { notes = append(notes, note.Error()) })
		if err == nil {
			optimized, err = z.Optimize(file, z.Options{Effort: o.options.Effort, Threads: o.options.Threads})
		}
	default:
		err = fmt.Errorf("not a .Z or GIF file: %s", magic.Describe(file))
	}
	stop()
	for _, note := range notes {
		warn(errors.New(note))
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
