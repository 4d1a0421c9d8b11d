package main

import (
	"bytes"
	"cmp"
	"errors"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"flexz/bench"
	"flexz/cmd/flexz/internal/report"
	"flexz/lzw"
)

const maxCompared = 1 << 30

// sweepBits are the sizes that the report charts if --bits gives fewer than two.
var sweepBits = []int{10, 12, 14, 16, 18}

type comparer struct {
	coder                  bench.Coder
	csv, json, demo, force bool
	html                   string

	configs, sweep []lzw.Config
	page           report.Page
}

func newCompareCommand() *cobra.Command {
	c := &comparer{page: report.Page{Rows: []report.Row{}}}
	cmd := &cobra.Command{
		Use:   "compare [flags] FILE|FOLDER...",
		Short: "Set greedy and flexible parsing side by side",
		Long: `compare encodes each file with both parsers under each dictionary, decodes it
again, and reports codes, bytes and time. --dict and --bits take lists, and
--dict all takes every dictionary (static only with --words).`,
		Example: `  flexz compare --demo
  flexz compare --dict lzw --bits 0 book.txt
  flexz compare --dict all --bits 12,16 --html report.html folder`,
	}
	lab := newLabFlags(cmd, []string{"lzw", "lz78", "fpa", "fpap"}, 16)
	f := cmd.Flags()
	f.TextVar(&c.coder, "coder", bench.Phased, "coder `NAME`: fixed, growing, phased, huffman or model")
	f.BoolVar(&c.demo, "demo", false, "run on built-in samples")
	f.BoolVar(&c.csv, "csv", false, "print CSV")
	f.BoolVar(&c.json, "json", false, "print JSON")
	f.StringVar(&c.html, "html", "", "also write a report with charts to `FILE`")
	f.BoolVarP(&c.force, "force", "f", false, "let --html overwrite a file that is not such a report")
	cmd.MarkFlagsMutuallyExclusive("csv", "json")
	complete(cmd, "coder", "fixed", "growing", "phased", "huffman", "model")
	cmd.RunE = func(_ *cobra.Command, names []string) (err error) {
		if len(names) == 0 && !c.demo {
			return errors.New("compare needs a FILE, or --demo")
		}
		if c.configs, err = lab.configs(); err != nil {
			return err
		}
		return c.run(names)
	}
	return cmd
}

func (c *comparer) run(names []string) error {
	var page *output
	if c.html != "" {
		var err error
		if page, err = openOutput(c.html, nil, c.force || isReport(c.html)); err != nil {
			return err
		}
		defer page.discard()
		c.planSweep()
	}
	if c.demo {
		for _, s := range demoSamples() {
			if err := c.add(s.name, s.text); err != nil {
				return err
			}
		}
	}
	failed := eachFile(names, everyFile, func(name string) error {
		if page != nil && page.isBeingWrittenAs(name) {
			return nil
		}
		text, err := readFile(name, maxCompared, "compare holds a file in memory")
		if err != nil {
			return err
		}
		return c.add(name, text)
	})
	if len(c.page.Rows) == 0 && failed == nil {
		return errors.New("there is no file to compare")
	}
	return cmp.Or(c.print(), c.writePage(page), failed)
}

// isReport says whether path is an earlier report, which a new one may replace.
func isReport(path string) bool {
	if info, err := os.Lstat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	old, err := readFile(path, 64<<20, "it is no report")
	return err == nil && report.IsPage(old)
}

func (c *comparer) planSweep() {
	bounded := slices.DeleteFunc(slices.Clone(c.configs), func(config lzw.Config) bool { return config.Bits == 0 })
	if len(bounded) > 1 && bounded[0].Kind == bounded[1].Kind {
		c.sweep = bounded
		return
	}
	for _, config := range slices.CompactFunc(slices.Clone(c.configs), func(a, b lzw.Config) bool { return a.Kind == b.Kind }) {
		for _, config.Bits = range sweepBits {
			if hasBits(config.Kind) {
				c.sweep = append(c.sweep, config)
			}
		}
	}
}

// add measures one file. If any dictionary fails, none of its rows is kept, so
// that all totals are over the same files.
func (c *comparer) add(name string, text []byte) error {
	var rows []report.Row
	for _, config := range slices.Concat(c.configs, c.sweep) {
		row := report.Row{File: name, Bytes: len(text), Dict: config.Kind, Bits: config.Bits, Full: config.Full, Coder: c.coder}
		if i := slices.IndexFunc(rows, func(r report.Row) bool { return r.Dict == row.Dict && r.Bits == row.Bits }); i >= 0 {
			rows = append(rows, rows[i])
			continue
		}
		var err error
		if row.Comparison, err = bench.Compare(text, config, c.coder); err != nil {
			return err
		}
		rows = append(rows, row)
	}
	references, err := bench.Reference(text)
	if err != nil {
		return err
	}
	for i := range rows {
		rows[i].References = references
	}
	c.page.Rows, c.page.Sweep = append(c.page.Rows, rows[:len(c.configs)]...), append(c.page.Sweep, rows[len(c.configs):]...)
	if len(c.page.Text) == 0 {
		c.page.Name, c.page.Text = name, bytes.Clone(text[:min(len(text), report.ExcerptContext)])
		for _, config := range c.configs {
			if config.Kind == c.configs[0].Kind {
				c.page.Config = config // the last is the largest, as in the chart
			}
		}
	}
	return nil
}

func (c *comparer) print() error {
	switch {
	case c.html != "" && isStdout(c.html):
		return nil
	case c.json:
		return report.JSON(os.Stdout, c.page.Rows)
	case c.csv:
		return report.CSV(os.Stdout, c.page.Rows)
	default:
		return report.Table(os.Stdout, c.page.Rows)
	}
}

func (c *comparer) writePage(out *output) error {
	if out == nil || len(c.page.Rows) == 0 {
		return nil
	}
	var page bytes.Buffer
	if err := report.HTML(&page, c.page); err != nil {
		return err
	}
	return out.writeAll(page.Bytes(), nil, complain)
}
