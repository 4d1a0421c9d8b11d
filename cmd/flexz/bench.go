package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"flexz/cmd/flexz/internal/peers"
	"flexz/cmd/flexz/internal/report"
	"flexz/format/flz"
	"flexz/internal/cpu"
)

func newBenchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "bench [flags] FILE...",
		Short: "Race the levels against compress, gzip, bzip2, xz and zstd",
		Long: `bench runs each level, and each of those peers that is installed, as a filter
in a process of its own. It reports bytes, speed both ways and peak memory, and
checks every round trip. The peers use one thread.`,
		Example: "  flexz bench --levels 1,5,9 --runs 3 book.txt",
	}
	f := cmd.Flags()
	levels := f.IntSlice("levels", []int{1, 2, 3, 4, 5, 6, 7, 8, 9}, "the `LIST` of levels to run")
	runs := f.Int("runs", 1, "take the median time of `N` runs")
	threads := f.IntP("threads", "T", 1, "give flexz `N` threads")
	json := f.Bool("json", false, "print JSON")
	cmd.RunE = func(_ *cobra.Command, names []string) error {
		if len(names) == 0 || *runs < 1 {
			return errors.New("bench needs a FILE, and --runs of 1 or more")
		}
		entrants, err := ownEntrants(*levels, *threads)
		if err != nil {
			return err
		}
		installed, missing := peers.Installed()
		if len(missing) > 0 {
			complain(fmt.Errorf("not installed, so left out: %s", strings.Join(missing, ", ")))
		}
		results := []peers.Result{}
		failed := eachFile(names, everyFile, func(name string) error {
			if info, err := os.Stat(name); name == stdio || err == nil && !info.Mode().IsRegular() {
				return errors.New("is not a regular file, and bench reads it many times")
			}
			raced, err := peers.Race(name, append(entrants, installed...), *runs)
			results = append(results, raced...)
			return err
		})
		if *json {
			return cmp.Or(report.JSON(os.Stdout, results), failed)
		}
		machine := fmt.Sprintf("%s, %d cores, %s/%s; flexz with -T%d", cpu.Name(), runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, *threads)
		return cmp.Or(report.Race(os.Stdout, machine, results), failed)
	}
	return cmd
}

func ownEntrants(levels []int, threads int) (entrants []peers.Entrant, err error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	for _, level := range levels {
		if err := (flz.Options{Level: cmp.Or(level, -1), Threads: threads}).Validate(); err != nil {
			return nil, err
		}
		flag, threadFlag := fmt.Sprint("-", level), fmt.Sprint("-T", threads)
		entrants = append(entrants, peers.Entrant{Name: "flexz " + flag, Program: self, Compress: []string{flag, threadFlag}, Decompress: []string{"-d", threadFlag}})
	}
	return entrants, nil
}
