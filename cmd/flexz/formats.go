package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/pflag"

	"flexz/format/flz"
)

func (a *archiver) suffix() string { return ".flz" }

func (a *archiver) settleZ(*pflag.FlagSet, []string) error { return errors.New("--format takes flz") }

func (a *archiver) shrink(dst io.Writer, src io.Reader) error {
	w, err := flz.NewWriter(dst, a.options)
	if err != nil {
		return err
	}
	if _, err := io.Copy(w, src); err != nil {
		return err
	}
	return w.Close()
}

func (a *archiver) expand(dst io.Writer, src io.Reader) error {
	r, err := flz.NewReader(src, a.options)
	if err != nil {
		return err
	}
	if _, err = io.Copy(dst, r); errors.Is(err, flz.ErrMemoryLimit) {
		return fmt.Errorf("%w; --memory raises it", err)
	}
	return err
}

func stat(src io.Reader) (flz.Info, error) { return flz.Stat(src) }
