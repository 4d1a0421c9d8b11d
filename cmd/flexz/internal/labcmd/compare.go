package labcmd

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"flexz/bench"
	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/peers"
	"flexz/cmd/flexz/internal/report"
	"flexz/docs"
	"flexz/internal/sample"
	"flexz/lzw"
)

const maxCompared = 1 << 30

// sweepBits are the sizes that the report charts if --bits gives fewer than two.
var sweepBits = []int{10, 12, 14, 16, 18}

type comparedText struct {
	name string
	text []byte
	// prose, if set, stands in for text where a report quotes it.
	prose   []byte
	witness bool
}

type comparer struct {
	*labFlags
	coderNames, columnNames                 []string
	csv, json, markdown, latex, demo, force bool
	runs                                    int
	html, blockSizeText                     string

	blockSize      int // or 0 for whole texts
	coders         []bench.Coder
	columns        []report.ColumnGroup
	configs, sweep []lzw.Config
	demoOnly       bool
	page           report.Page
}

func newCompareCommand() *cobra.Command {
	c := &comparer{page: report.Page{Rows: []report.Row{}}}
	cmd := &cobra.Command{
		Use:   "compare [flags] FILE|FOLDER... | --text STRING | --demo",
		Short: "Set greedy and flexible parsing side by side",
		Long: `compare encodes each file with greedy and with flexible parsing, checks that it
decodes, and reports codes, bytes and time. Like verify, it parses a file whole,
unless --block-size is given. --dict, --bits, --full and --coder take lists, and
--dict all takes every dictionary (static only with --words).

bpc is bits per character. ms is the wall-clock time to parse and encode, on one
thread. The peers are compress, Deflate and LZMA, and gains are over the first
two. 'flexz help lab' and 'flexz help dictionaries' explain the terms.`,
		Example: `  flexz compare --demo
  flexz compare --dict lzw --bits 0 book.txt
  flexz compare --dict all --bits 12,16 --html report.html folder
  flexz compare --dict lzw,fpa --full adaptive --coder growing \
    --columns bpc,gains --latex folder`,
	}
	c.labFlags = newLabFlags(cmd, []string{"lzw", "lz78", "fpa", "fpap"}, 16, false)
	f := cmd.Flags()
	f.StringSliceVar(&c.coderNames, "coder", []string{"phased"}, "write codes with the coder `NAME`: fixed, growing, phased, huffman or model")
	f.StringVar(&c.blockSizeText, "block-size", "", "cut each text into blocks of `SIZE`, as archives do (default: parse it whole)")
	f.BoolVar(&c.demo, "demo", false, "run on built-in samples")
	f.IntVar(&c.runs, "runs", 1, "take the median time of `N` runs")
	f.StringSliceVar(&c.columnNames, "columns", []string{"codes", "bytes", "bpc", "ms", "peers"}, "the table's `LIST` of columns: "+strings.Join(report.ColumnGroupNames, ", "))
	f.BoolVar(&c.markdown, "markdown", false, "print the table as Markdown")
	f.BoolVar(&c.latex, "latex", false, "print the table as LaTeX")
	f.BoolVar(&c.csv, "csv", false, "print CSV")
	f.BoolVar(&c.json, "json", false, "print JSON")
	f.StringVar(&c.html, "html", "", "also write a report with charts to `FILE`")
	f.BoolVarP(&c.force, "force", "f", false, "let --html overwrite a file that is not such a report")
	console.Complete(cmd, "coder", "fixed", "growing", "phased", "huffman", "model")
	console.Complete(cmd, "columns", report.ColumnGroupNames...)
	cmd.RunE = func(_ *cobra.Command, names []string) (err error) {
		if len(names) == 0 && !c.demo && !f.Changed("text") {
			return errors.New("compare needs a FILE, --text STRING or --demo")
		}
		if err := cmp.Or(atMostOne(f, "csv", "json", "markdown", "latex"), checkRuns(c.runs)); err != nil {
			return err
		}
		if c.columns, err = parseList[report.ColumnGroup]("columns", c.columnNames); err != nil {
			return err
		}
		if c.coders, err = parseList[bench.Coder]("coder", c.coderNames); err != nil {
			return err
		}
		if f.Changed("block-size") {
			size, err := humanize.ParseBytes(c.blockSizeText)
			if err != nil || size > maxCompared {
				return fmt.Errorf("--block-size takes a size of up to 1GiB, or 0 for whole texts, not %q", c.blockSizeText)
			}
			c.blockSize = int(size)
		}
		if c.configs, err = c.labFlags.configs(); err != nil {
			return err
		}
		warnIfIgnored(f, "force", c.html == "", "it goes with --html")
		for _, form := range []string{"csv", "json", "markdown", "latex"} {
			warnIfIgnored(f, form, c.html != "" && console.IsStdout(c.html), "--html takes the standard output")
		}
		warnIfIgnored(f, "columns", (c.csv || c.json) && c.html == "", "CSV and JSON always have the same fields")
		c.demoOnly = c.demo && len(names) == 0 && !slices.ContainsFunc([]string{"text", "csv", "json", "markdown", "latex", "columns", "runs"}, f.Changed)
		if c.demoOnly && !f.Changed("dict") && c.html == "" {
			c.configs = ofFirstKind(c.configs)
		}
		return c.run(names)
	}
	return cmd
}

func (c *comparer) run(names []string) error {
	var page *console.Output
	if c.html != "" {
		var err error
		if page, err = openPage(c.html, append([]string{c.words}, names...), c.force, report.IsPage); err != nil {
			return err
		}
		defer page.Discard()
		c.planSweep()
	}
	var samples []comparedText
	if c.demo {
		samples = demoSamples()
	}
	if c.flags.Changed("text") {
		samples = append(samples, comparedText{name: textName, text: []byte(c.text)})
	}
	for _, s := range samples {
		if err := c.add(s); err != nil {
			return console.About(s.name, err)
		}
	}
	failed := eachFile(names, func(name string) error {
		text, err := readText(name, maxCompared, "compare holds a file in memory")
		if err != nil {
			return err
		}
		return c.add(comparedText{name: name, text: text})
	})
	if len(c.page.Rows) == 0 && failed == nil {
		return errors.New("there is no file to compare")
	}
	if len(c.page.Rows) > 0 {
		c.page.Table = report.NewTable(c.page.Rows, c.columns, c.runs)
	}
	return cmp.Or(c.print(), c.writePage(page), failed)
}

func ofFirstKind(configs []lzw.Config) []lzw.Config {
	return slices.DeleteFunc(slices.Clone(configs), func(config lzw.Config) bool { return config.Kind != configs[0].Kind })
}

// planSweep takes the sizes that were asked for if there are several, and the first policy.
func (c *comparer) planSweep() {
	sizes := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(c.bits))), func(bits int) bool { return bits == 0 })
	if len(sizes) < 2 {
		sizes = sweepBits
	}
	for _, config := range slices.CompactFunc(slices.Clone(c.configs), func(a, b lzw.Config) bool { return a.Kind == b.Kind }) {
		for _, config.Bits = range sizes {
			if hasBits(config.Kind) {
				c.sweep = append(c.sweep, config)
			}
		}
	}
}

// firstBlock returns the size of the first block of a text of size bytes.
func (c *comparer) firstBlock(size int) int { return min(size, cmp.Or(c.blockSize, size)) }

// checkSize refuses a text that is too long for one dictionary, before the others spend minutes on it.
func (c *comparer) checkSize(size int) error {
	for _, config := range c.configs {
		for _, coder := range c.coders {
			if limit := bench.CompareLimit(config, coder); c.firstBlock(size) > limit {
				return fmt.Errorf("is over the limit of %d MiB for %v with %v codes in one block, which needs gigabytes of memory; use --block-size %[1]dMiB",
					limit>>20, c.nameOf(config.Kind), coder)
			}
		}
	}
	return nil
}

// add measures one file. If any dictionary fails, none of its rows is kept, so
// that all totals are over the same files.
func (c *comparer) add(s comparedText) error {
	name, text := s.name, s.text
	if err := c.checkSize(len(text)); err != nil {
		return err
	}
	shown := len(c.configs) * len(c.coders)
	steps := shown + len(c.sweep) + 1
	progress, stop := console.ShowSteps(console.Label(name))
	defer stop()
	progress(0, steps)
	var rows []report.Row
	for i, config := range slices.Concat(c.configs, c.sweep) {
		coders, runs := c.coders, c.runs
		if i >= len(c.configs) {
			coders, runs = coders[:1], 1
		}
		for _, coder := range coders {
			row := report.Row{
				File: name, Bytes: len(text), Dict: config.Kind, DictName: c.nameOf(config.Kind), Bits: config.Bits, Full: config.Full,
				Coder: coder, BlockSize: c.blockSize, Witness: s.witness,
			}
			var err error
			if known := slices.IndexFunc(rows, row.HasSettingOf); known >= 0 {
				row = rows[known]
			} else if row.Comparison, err = c.measure(text, config, coder, runs); err != nil {
				return err
			}
			rows = append(rows, row)
			progress(len(rows), steps)
		}
	}
	if c.csv || c.json || c.html != "" || slices.ContainsFunc(c.columns, report.ColumnGroup.NeedsPeers) {
		references, err := bench.Reference(text)
		if err != nil {
			return err
		}
		for i := range rows {
			rows[i].References = references
		}
	}
	c.page.Rows, c.page.Sweep = append(c.page.Rows, rows[:shown]...), append(c.page.Sweep, rows[shown:]...)
	if len(c.page.Text) == 0 && c.html != "" {
		if s.prose != nil {
			name, text = "the prose of "+name, s.prose
		}
		first := ofFirstKind(c.configs)
		c.page.Name, c.page.Text = name, bytes.Clone(text[:min(c.firstBlock(len(text)), report.PageText)])
		c.page.Dict = report.Dict{Config: first[len(first)-1], Name: c.nameOf(first[0].Kind)}
	}
	return nil
}

// measure gives each parser the median of its times.
func (c *comparer) measure(text []byte, config lzw.Config, coder bench.Coder, runs int) (last bench.Comparison, err error) {
	var greedy, flexible []float64
	for range runs {
		if last, err = bench.CompareBlocks(text, config, coder, c.blockSize); err != nil {
			return last, err
		}
		greedy, flexible = append(greedy, last.Greedy.Seconds), append(flexible, last.Flexible.Seconds)
	}
	last.Greedy.Seconds, last.Flexible.Seconds = peers.Median(greedy), peers.Median(flexible)
	return last, nil
}

func (c *comparer) print() error {
	switch {
	case c.html != "" && console.IsStdout(c.html):
		return nil
	case c.json:
		return report.JSON(os.Stdout, c.page.Rows)
	case c.csv:
		return report.CompareCSV(os.Stdout, c.page.Rows)
	case len(c.page.Rows) == 0:
		return nil
	case c.markdown:
		return show(c.page.Table.Markdown())
	case c.latex:
		return show(c.page.Table.LaTeX())
	case c.demoOnly:
		return report.Demo(os.Stdout, []byte(demoText), c.page.Rows)
	}
	return show(c.page.Table.Text())
}

func (c *comparer) writePage(out *console.Output) error {
	if out == nil || len(c.page.Rows) == 0 {
		return nil
	}
	var page bytes.Buffer
	stop := console.ShowClock(console.Label(c.html), false)
	err := report.HTML(&page, c.page)
	stop()
	if err != nil {
		return err
	}
	return out.WriteAll(page.Bytes(), nil, console.Complain)
}

// demoText is the shortest text over two letters on which greedy LZW loses.
const demoText = "aaabaaab"

func demoSamples() []comparedText {
	var manual []byte
	pages, _ := fs.Glob(docs.Manual, "*.md") // embedded files cannot fail to be read
	for _, page := range pages {
		text, _ := docs.Manual.ReadFile(page)
		manual = append(manual, text...)
	}
	witness, _ := sample.Witness(239) // a valid k
	return []comparedText{
		{name: "flexz's manual", text: manual, prose: proseOf(string(manual))},
		{name: "a made-up log", text: sample.Log(1, 100_000)},
		{name: "Fibonacci word", text: sample.Fibonacci(100_000)},
		{name: "greedy's witness", text: witness, witness: true},
	}
}

// proseOf joins those paragraphs of a Markdown text that are plain sentences.
func proseOf(markdown string) []byte {
	link := regexp.MustCompile(`\[([^\]]*)\]\([^)]*\)`)
	sentences := regexp.MustCompile(`^[A-Z][A-Za-z0-9 ,.;:'()-]*\.$`)
	var kept []string
	for paragraph := range strings.SplitSeq(strings.ReplaceAll(markdown, "\r", ""), "\n\n") {
		paragraph = strings.NewReplacer("\n", " ", "*", "").Replace(link.ReplaceAllString(paragraph, "$1"))
		if sentences.MatchString(paragraph) {
			kept = append(kept, paragraph)
		}
	}
	return []byte(strings.Join(kept, " "))
}
