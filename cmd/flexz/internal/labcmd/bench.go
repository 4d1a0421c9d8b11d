package labcmd

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/peers"
	"flexz/cmd/flexz/internal/report"
	"flexz/format/flz"
	"flexz/internal/cpu"
)

func newBenchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "bench [flags] FILE...",
		Short: "Race the levels against gzip, xz, zstd and other compressors",
		Long: `bench runs each level and each other compressor in a process of its own. It
reports size, peak memory and the speed of compressing and decompressing, and
checks every round trip. It runs those of compress, gzip, bzip2, xz, zstd,
bzip3, 7z (for PPMd), zpaq and kanzi that are installed, each on one thread.

The row "flexz lzw/16" is --dict lzw --bits 16: flexible parsing with the kind
of dictionary that compress uses.`,
		Example: "  flexz bench --levels 1,5,9 --runs 3 book.txt",
	}
	f := cmd.Flags()
	levels := f.IntSlice("levels", []int{1, 2, 3, 4, 5, 6, 7, 8, 9}, "the `LIST` of levels to run")
	runs := f.Int("runs", 1, "take the median time of `N` runs")
	threads := f.IntP("threads", "T", 1, "give flexz `N` threads")
	csv := f.Bool("csv", false, "print CSV")
	json := f.Bool("json", false, "print JSON")
	chart := f.String("chart", "", "also draw size against speed, as SVG, in `FILE`")
	force := f.BoolP("force", "f", false, "let --chart overwrite a file")
	cmd.RunE = func(_ *cobra.Command, names []string) error {
		switch {
		case len(names) == 0:
			return errors.New("bench needs a FILE")
		case *threads < 0:
			return fmt.Errorf("-T takes 0 or more, not %d", *threads)
		}
		tools, err := ownTools(*levels, *threads)
		if err := cmp.Or(err, checkRuns(*runs), atMostOne(f, "csv", "json")); err != nil {
			return err
		}
		var drawing *console.Output
		if *chart != "" {
			if drawing, err = openOutput(*chart, names, *force); err != nil {
				return err
			}
			defer drawing.Discard()
		}
		installed, missing := peers.Installed()
		if len(missing) > 0 {
			console.Complain(fmt.Errorf("not installed, so left out: %s", strings.Join(missing, ", ")))
		}
		results := []peers.Result{}
		failed := eachFile(names, func(name string) error {
			if info, err := os.Stat(name); name == console.Stdio || err == nil && !info.Mode().IsRegular() {
				return errors.New("is not a regular file, and bench reads it many times")
			}
			progress, stop := console.ShowSteps(console.Label(name))
			raced, err := peers.Race(name, slices.Concat(tools, installed), *runs, progress)
			stop()
			results = append(results, raced...)
			return err
		})
		if drawing != nil && len(results) > 0 {
			failed = cmp.Or(drawing.WriteAll(report.RaceChart(results), nil, console.Complain), failed)
		}
		if *chart != "" && console.IsStdout(*chart) {
			return failed
		}
		if *csv {
			return cmp.Or(report.RaceCSV(os.Stdout, results), failed)
		}
		if *json {
			return cmp.Or(report.JSON(os.Stdout, results), failed)
		}
		machine := fmt.Sprintf("%s, %d cores, %s/%s; flexz with -T%d", cpu.Name(), runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, *threads)
		return cmp.Or(show(report.Race(machine, results)), failed)
	}
	return cmd
}

func ownTools(levels []int, threads int) (tools []peers.Tool, err error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	threadFlag := fmt.Sprint("-T", threads)
	for _, level := range levels {
		if level < flz.BestSpeed || level > flz.BestCompression {
			return nil, fmt.Errorf("--levels takes 1 to 9, not %d", level)
		}
		flag := fmt.Sprint("-", level)
		tools = append(tools, peers.Tool{Name: "flexz " + flag, Program: self, Compress: []string{flag, threadFlag}, Decompress: []string{"-d", threadFlag}})
	}
	// The theorem's own dictionary, at the size of compress's.
	lzw := peers.Tool{Name: "flexz lzw/16", Program: self, Compress: []string{"--dict", "lzw", "--bits", "16", threadFlag}, Decompress: []string{"-d", threadFlag}}
	return append(tools, lzw), nil
}
