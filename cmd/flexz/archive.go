package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"golang.org/x/term"

	"flexz/cmd/flexz/internal/console"
	"flexz/internal/magic"
)

func (a *archiver) reads() bool { return a.decompress || a.test || a.list }

func (a *archiver) warn(err error) {
	if !a.quiet {
		console.Complain(err)
	}
}

func (a *archiver) run(names []string) error {
	if len(names) == 0 {
		names = []string{console.Stdio}
	}
	w := console.Walk{Recursive: a.recursive, Wanted: a.wanted, Quiet: a.quiet}
	if a.list {
		return a.listAll(names, w)
	}
	return (&team{archiver: a}).run(names, w)
}

func (a *archiver) open(name string) (*input, error) {
	// A pipe or a link is fine to read as long as no file is made beside it.
	besideInput := !a.stdout && !a.test && !a.list && a.output == ""
	in, err := console.OpenInput(name, besideInput, a.force)
	switch {
	case errors.Is(err, console.ErrFolder):
		return nil, fmt.Errorf("%w; use -r for the files in it, or tar", err)
	case err == nil && a.reads() && !a.force && !in.IsRegular() && term.IsTerminal(int(in.File.Fd())):
		in.Close()
		return nil, errors.New("compressed data is not read from a terminal; use -f to insist, or see 'flexz --help'")
	case err != nil:
		return nil, err
	}
	return newInput(in)
}

// wanted says whether -r should take a file that it comes across.
func (a *archiver) wanted(name string) bool {
	_, compressed := plainName(name)
	return compressed == a.reads()
}

func (a *archiver) suffix() string {
	if a.format == "z" {
		return ".Z"
	}
	return ".flz"
}

// plainName returns name without its archive suffix, if it has one.
func plainName(name string) (string, bool) {
	for _, suffix := range []string{".flz", ".Z"} {
		if plain, ok := strings.CutSuffix(name, suffix); ok && filepath.Base(name) != suffix {
			return plain, true
		}
	}
	return name, false
}

func (a *archiver) destination(in *input) (string, error) {
	plain, compressed := plainName(in.Name)
	switch {
	case a.output != "":
		return a.output, nil
	case a.stdout || in.Name == console.Stdio:
		return console.Stdio, nil
	case a.decompress && compressed:
		return plain, nil
	case a.decompress:
		head, _ := in.peek(magic.Longest) // only for the message
		return "", fmt.Errorf("the name does not end in .flz or .Z, so use -c or -o (%s)", magic.Describe(head))
	case strings.HasSuffix(in.Name, a.suffix()) && !a.force:
		return "", fmt.Errorf("the name already ends in %s; use -f to compress it again", a.suffix())
	default:
		return in.Name + a.suffix(), nil
	}
}
