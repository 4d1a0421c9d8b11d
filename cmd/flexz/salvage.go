package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/safefile"
	"flexz/format/flz"
	"flexz/internal/display"
	"flexz/internal/magic"
)

func (w *worker) rescue(out *console.Output, in *input, watch func(func() int64)) ([]flz.Loss, error) {
	if format, err := in.format(); err != nil {
		return nil, err
	} else if format == magic.Z {
		return nil, errors.New("a .Z file has no checksums, so nothing in it can be proved right; 'flexz -dc' writes what comes before the damage")
	}
	watch(in.read.Load)
	if in.size() == console.UnknownSize { // salvage reads back and forth
		spool, err := safefile.Create(filepath.Join(os.TempDir(), "flexz-salvage"))
		if err != nil {
			return nil, err
		}
		defer spool.Discard()
		size, err := io.Copy(spool, in)
		if err != nil {
			return nil, err
		}
		losses, err := flz.Salvage(out, spool, size, w.readOptions())
		return losses, w.advise(err, in)
	}
	losses, err := flz.Salvage(out, in, in.size(), w.readOptions())
	return losses, w.advise(err, in)
}

// listLosses gives each range as --range would take it.
func (w *worker) listLosses(losses []flz.Loss, size int64) error {
	lost, unsure := int64(0), ""
	for _, l := range losses {
		text := fmt.Sprintf("lost %d:%d (bytes %d to %d are zeros)", l.Offset, l.Length, l.Offset, l.Offset+l.Length-1)
		switch {
		case l.Length == 0:
			text, unsure = fmt.Sprintf("an unknown amount may be lost or wrong at offset %d", l.Offset), " or more"
		case l.Unsure && l.Offset+l.Length == size:
			text, unsure = text+", and perhaps more after that", " or more"
		case l.Unsure:
			text, unsure = text+"; that length is a guess, so later offsets may be off", " or more"
		}
		console.ComplainTo(&w.messages, console.About(w.name, errors.New(text)))
		lost += l.Length
	}
	return fmt.Errorf("%s bytes salvaged, %s%s lost", display.Count(size-lost), display.Count(lost), unsure)
}
