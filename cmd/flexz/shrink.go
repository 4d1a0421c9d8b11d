package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"flexz/format/codestream"
	"flexz/format/flz"
	"flexz/format/z"
	"flexz/fp"
	"flexz/internal/magic"
)

// copySize is large enough that system calls do not show beside the fastest coder.
const copySize = 256 << 10

func (a *archiver) suffix() string {
	if a.format == "z" {
		return ".Z"
	}
	return ".flz"
}

func (a *archiver) newWriter(dst io.Writer) (io.WriteCloser, error) {
	if a.format != "z" {
		return flz.NewWriter(dst, a.options)
	}
	options := z.Options{Bits: a.dictionary.Bits, Threads: a.options.Threads}
	if a.options.Level == flz.BestSpeed || a.options.Parser == fp.Greedy {
		options.Effort = codestream.Fastest
	} else if a.options.Level == flz.BestCompression {
		options.Effort = codestream.Best
	}
	return z.NewWriter(dst, options)
}

func (a *archiver) shrink(dst io.Writer, src io.Reader) error {
	w, err := a.newWriter(dst)
	if err != nil {
		return err
	}
	if _, err := io.CopyBuffer(w, src, make([]byte, copySize)); err != nil {
		return err
	}
	return w.Close()
}

// sniff says whether src holds a .Z file, going by its first bytes alone.
func sniff(src io.Reader) (whole io.Reader, isZ bool, err error) {
	buffered := bufio.NewReader(src)
	head, err := buffered.Peek(len(magic.ZStart))
	if errors.Is(err, io.EOF) {
		err = nil // the .flz reader says what is missing
	}
	return buffered, string(head) == magic.ZStart, err
}

func (a *archiver) expand(dst io.Writer, src io.Reader) error {
	src, isZ, err := sniff(src)
	if err != nil {
		return err
	}
	var r io.Reader
	if isZ {
		r, err = z.NewReader(src)
	} else {
		r, err = flz.NewReader(src, a.options)
	}
	if err != nil {
		return err
	}
	if _, err = io.CopyBuffer(dst, r, make([]byte, copySize)); errors.Is(err, flz.ErrMemoryLimit) {
		return fmt.Errorf("%w; --memory raises it", err)
	}
	return err
}

// stat describes a .flz file from its headers, or a .Z file by decoding it.
func stat(file io.Reader) (flz.Info, error) {
	counted := &meter{src: file}
	src, isZ, err := sniff(counted)
	if err != nil {
		return flz.Info{}, err
	}
	if !isZ {
		return flz.Stat(src)
	}
	r, err := z.NewReader(src)
	if err != nil {
		return flz.Info{}, err
	}
	size, err := io.Copy(io.Discard, r)
	return flz.Info{Size: size, CompressedSize: counted.read, Blocks: 1, Methods: []string{fmt.Sprint("compress/", r.Bits())}, Memory: 1 << 20}, err
}
