package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/term"

	"flexz/internal/display"
	"flexz/internal/magic"
)

func (a *archiver) reads() bool { return a.decompress || a.test || a.list }

func (a *archiver) warn(err error) {
	if !a.quiet {
		complain(err)
	}
}

func (a *archiver) run(names []string) error {
	if len(names) == 0 {
		names = []string{stdio}
	}
	var list listing
	err := eachFile(names, walk{a.recursive, a.wanted, a.warn}, func(name string) error {
		// A pipe or a link is fine to read as long as no file is made beside it.
		besideInput := !a.stdout && !a.test && !a.list && a.output == ""
		in, err := openInput(name, besideInput, a.force)
		if errors.Is(err, errFolder) {
			return fmt.Errorf("%w; use -r for the files in it, or tar", err)
		} else if err != nil {
			return err
		}
		defer in.close()
		if a.reads() && !a.force && term.IsTerminal(int(in.file.Fd())) {
			return errors.New("compressed data is not read from a terminal; use -f to insist, or see 'flexz --help'")
		}
		if a.list {
			return list.add(in)
		}
		return a.convert(in)
	})
	if printErr := list.print(); printErr != nil {
		return printErr
	}
	return err
}

// wanted says whether -r should take a file that it comes across.
func (a *archiver) wanted(name string) bool {
	_, compressed := plainName(name)
	return compressed == a.reads()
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
	plain, compressed := plainName(in.name)
	switch {
	case a.output != "":
		return a.output, nil
	case a.stdout || in.name == stdio:
		return stdio, nil
	case a.decompress && compressed:
		return plain, nil
	case a.decompress:
		head, _ := bufio.NewReader(in.file).Peek(magic.Longest) // only for the message
		return "", fmt.Errorf("the name does not end in .flz or .Z, so use -c or -o (%s)", magic.Describe(head))
	case strings.HasSuffix(in.name, a.suffix()) && !a.force:
		return "", fmt.Errorf("the name already ends in %s; use -f to compress it again", a.suffix())
	default:
		return in.name + a.suffix(), nil
	}
}

// convert compresses, decompresses or tests one input.
func (a *archiver) convert(in *input) error {
	out := &output{Writer: io.Discard}
	if !a.test {
		path, err := a.destination(in)
		if err != nil {
			return err
		}
		if out, err = openOutput(path, in, a.force); err != nil {
			return err
		}
		defer out.discard()
		if !a.decompress && !a.force && out.isTerminal() {
			return errors.New("compressed data is not written to a terminal; use -f to insist, or see 'flexz --help'")
		}
	}
	meter := &meter{src: in.file, dst: out}
	stop := showProgress(in, meter, !a.quiet && !out.isTerminal())
	var err error
	if a.reads() {
		err = a.expand(meter, meter)
	} else {
		err = a.shrink(meter, meter)
	}
	if stop(); err != nil {
		return err
	}
	if err := out.commit(in.attributes(), a.remove); err != nil {
		return err
	}
	if a.verbose {
		a.describe(in, meter.read, meter.written)
	}
	if !a.remove || a.test || in.name == stdio {
		return nil
	}
	if out.temp == nil || in.attributes() == nil {
		a.warn(about(in.name, errors.New("kept: --rm applies only from a regular file to a regular file")))
		return nil
	}
	if err := in.checkUnchanged(); err != nil {
		return err
	}
	return os.Remove(in.name)
}

func (a *archiver) describe(in *input, read, written int64) {
	verdict := fmt.Sprintf("%.1f%% saved", display.Saving(read, written))
	if a.reads() {
		verdict = "OK"
	}
	fmt.Fprintf(os.Stderr, "%s: %s -> %s bytes, %s\n", label(in.name), display.Count(read), display.Count(written), verdict)
}
