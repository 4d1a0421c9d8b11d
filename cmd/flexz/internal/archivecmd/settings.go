package archivecmd

import (
	"fmt"
	"path/filepath"
	"strings"

	"flexz/cmd/flexz/internal/console"
	"flexz/format/flz"
	"flexz/format/z"
	"flexz/internal/magic"
)

// A mode is what is done with each input.
type mode int

const (
	modeCompress mode = iota
	modeDecompress
	modeTest
	modeList
)

// A format is what is written. What is read is told by its first bytes.
type format int

const (
	formatFLZ format = iota
	formatZ
)

var suffixes = [...]string{formatFLZ: ".flz", formatZ: ".Z"}

// settings are what the flags ask for. They never change once check has returned them.
type settings struct {
	mode   mode
	format format
	output string // a path or console.Stdio, or "" for a name made from the input's

	remove, noVerify, force, recursive bool
	quiet, verbose, salvage            bool
	byteRange                          *byteRange // nil for all of the contents

	options       flz.Options // whose Threads and MemoryLimit hold for .Z too
	z             z.Options
	memoryText    string   // --memory as it was spelled
	unlimitedPlan flz.Plan // what would be done without --memory
}

func (s settings) reads() bool { return s.mode != modeCompress }

func warnUnless(quiet bool, err error) {
	if !quiet {
		console.Complain(err)
	}
}

// walk takes from a folder the archives if they are to be read, and else the other files.
func (s settings) walk() console.Walk {
	return console.Walk{Recursive: s.recursive, Quiet: s.quiet, Wanted: func(name string) bool {
		_, compressed := plainName(name)
		return compressed == s.reads()
	}}
}

// plainName returns name without its archive suffix, if it has one.
func plainName(name string) (string, bool) {
	for _, suffix := range suffixes {
		if plain, ok := console.CutSuffix(name, suffix); ok && len(filepath.Base(name)) > len(suffix) {
			return plain, true
		}
	}
	return name, false
}

// destination returns the path of an input's output.
func (s settings) destination(in *input) (string, error) {
	plain, compressed := plainName(in.Name)
	suffix := suffixes[s.format]
	switch {
	case s.output != "":
		return s.output, nil
	case in.Name == console.Stdio:
		return console.Stdio, nil
	case s.mode == modeDecompress && compressed:
		return plain, nil
	case s.mode == modeDecompress:
		head, _ := in.peek(magic.Longest) // only for the message
		return "", fmt.Errorf("the name does not end in .flz or .Z, so use -c or -o (%s)", magic.Describe(head))
	case strings.HasSuffix(console.FoldCase(in.Name), console.FoldCase(suffix)) && !s.force:
		return "", fmt.Errorf("the name already ends in %s; use -f to compress it again", suffix)
	}
	return in.Name + suffix, nil
}
