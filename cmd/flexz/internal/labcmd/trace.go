package labcmd

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/report"
	"flexz/lzw"
)

const maxTraced = 64 << 10

type tracer struct {
	*labFlags
	from, limit                     int
	steps, decode, json, dot, force bool
	html                            string

	name    string // of the text
	partial bool   // whether --bytes left some of the file out
}

func newTraceCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "trace [flags] FILE | --text STRING",
		Short: "Watch both parsers cut a text",
		Long: `trace shows how greedy and flexible parsing cut a text into phrases, with a bar
at each cut. It also shows how far each parser can reach with each code, and how
the dictionary grows. A space is drawn as ␣. If a cut falls inside a character,
each of its bytes after the first is drawn as ·.

--html writes a web page instead, which shows one step at a time and works
offline. 'flexz help lab' explains both.`,
		Example: `  flexz trace -v --text aaabaaab
  flexz trace --html steps.html --text abababaabaabaaab
  flexz trace --html steps.html --from 1000 book.txt
  flexz trace --start ab --decode --text aaabaaab
  flexz trace --dot --text abababaabaabaaab | dot -Tsvg > tries.svg`,
	}
	t := &tracer{labFlags: newLabFlags(cmd, []string{"lzw"}, 0, true), name: textName}
	t.offerLetters()
	f := cmd.Flags()
	f.Func("from", "skip the first `SIZE` bytes, and start afresh there", func(text string) error {
		size, err := humanize.ParseBytes(text)
		if t.from = int(size); err != nil || size > math.MaxInt {
			return errors.New("it takes a size, such as 1000 or 2MiB")
		}
		return nil
	})
	f.IntVar(&t.limit, "bytes", 4096, "trace only `N` bytes of FILE, up to 65536")
	f.BoolVarP(&t.steps, "verbose", "v", false, "show each step of the flexible parser")
	f.BoolVar(&t.decode, "decode", false, "show what a decoder does with each code")
	f.BoolVar(&t.json, "json", false, "print JSON")
	f.BoolVar(&t.dot, "dot", false, "print the dictionary's two tries for Graphviz")
	f.StringVar(&t.html, "html", "", "write a page that steps through the parse to `FILE`")
	f.BoolVarP(&t.force, "force", "f", false, "let --html overwrite a file that is not such a page")
	cmd.RunE = func(_ *cobra.Command, names []string) error {
		config, err := t.checkFlags(names)
		if err != nil {
			return err
		}
		var source io.ReadSeeker = strings.NewReader(t.text)
		if len(names) == 0 {
			t.limit = len(t.text)
		} else {
			t.name = names[0]
			in, err := console.OpenInput(t.name, false, true)
			if err != nil {
				return console.About(t.name, err)
			}
			defer in.Close()
			source = in.File
		}
		raw, err := t.readStretch(source)
		if err != nil {
			return console.About(t.name, err)
		}
		return t.run(raw, config)
	}
	return cmd
}

func (t *tracer) checkFlags(names []string) (config lzw.Config, err error) {
	f := t.flags
	configs, err := t.configs()
	err = cmp.Or(err, atMostOne(f, "dot", "json", "html"), atMostOne(f, "dot", "html", "decode"))
	switch {
	case err != nil:
		return config, err
	case len(configs) > 1:
		return config, errors.New("trace takes one dictionary, one size and one policy")
	case f.Changed("html") && t.html == "":
		return config, errors.New("--html needs the name of the page to write")
	case f.Changed("html") && !f.Changed("text") && len(names) == 0:
		return config, fmt.Errorf("trace needs a FILE or --text STRING; %q is the page that --html writes", t.html)
	case !f.Changed("text") && len(names) == 0:
		return config, errors.New("trace needs a FILE or --text STRING")
	case len(names) > 1 || f.Changed("text") && len(names) > 0:
		return config, errors.New("trace takes one text: a FILE or --text")
	case t.limit < 1 || t.limit > maxTraced:
		return config, fmt.Errorf("--bytes must be 1 to %d", maxTraced)
	}
	warnIfIgnored(f, "bytes", len(names) == 0, "it goes with a FILE")
	warnIfIgnored(f, "verbose", t.dot, "--dot draws the tries alone")
	warnIfIgnored(f, "verbose", t.html != "", "the page always shows each step")
	warnIfIgnored(f, "force", t.html == "", "it goes with --html")
	return configs[0], nil
}

func (t *tracer) run(raw []byte, config lzw.Config) error {
	text, dict, err := t.symbols(raw, config)
	if err != nil {
		return t.about(err)
	}
	if text.From = t.from; t.html != "" {
		return t.writePage(text, dict)
	}
	if t.partial {
		t.warn(fmt.Sprintf("the trace covers only %s; --from and --bytes change that", text.Part()))
	}
	if t.dot {
		note, err := report.DOT(os.Stdout, text, dict)
		t.warn(note)
		return err
	}
	stop := console.ShowClock(console.Label(t.name), false)
	tracing, err := report.NewTracing(text, dict, t.decode)
	stop()
	switch {
	case err != nil:
		return t.about(err)
	case t.json:
		return report.JSON(os.Stdout, tracing)
	}
	return show(report.Trace(text, tracing, t.steps))
}

func (t *tracer) writePage(text report.Text, dict report.Dict) error {
	out, err := openPage(t.html, []string{t.name, t.words}, t.force, report.IsStepper)
	if err != nil {
		return err
	}
	defer out.Discard()
	var page bytes.Buffer
	note, err := report.Stepper(&page, text, dict, t.partial)
	if err != nil {
		return t.about(err)
	}
	t.warn(note)
	return out.WriteAll(page.Bytes(), nil, console.Complain)
}

// about names the text in an error, whose positions count from --from.
func (t *tracer) about(err error) error {
	if t.from > 0 {
		err = fmt.Errorf("counting from byte %d: %w", t.from, err)
	}
	return console.About(t.name, err)
}

func (t *tracer) warn(note string) {
	if note != "" {
		console.Complain(console.About(t.name, errors.New(note)))
	}
}

// readStretch returns what --from and --bytes pick, in whole letters if those are the symbols.
func (t *tracer) readStretch(source io.ReadSeeker) ([]byte, error) {
	if _, err := source.Seek(int64(t.from), io.SeekCurrent); err != nil { // a pipe
		if _, err := io.Copy(io.Discard, io.LimitReader(source, int64(t.from))); err != nil {
			return nil, err
		}
	}
	raw, err := io.ReadAll(io.LimitReader(source, int64(t.limit)+utf8.UTFMax))
	for skipped := 0; t.letters && t.from > 0 && skipped < utf8.UTFMax-1 && len(raw) > 0 && !utf8.RuneStart(raw[0]); skipped++ {
		raw, t.from = raw[1:], t.from+1
	}
	if err == nil && len(raw) == 0 && t.from > 0 {
		return nil, fmt.Errorf("has nothing from byte %d on; give a smaller --from", t.from)
	}
	raw, t.partial = raw[:min(len(raw), t.limit)], len(raw) > t.limit
	if t.partial && t.letters {
		raw = wholeLetters(raw)
	}
	return raw, err
}
