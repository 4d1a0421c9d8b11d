package archivecmd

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

func (w *worker) salvage(j *job) ([]flz.Loss, error) {
	format, err := j.in.format()
	if err != nil {
		return nil, err
	} else if format == magic.Z {
		return nil, errors.New("a .Z file has no checksums, so nothing in it can be proved right; 'flexz -dc' writes what comes before the damage")
	}
	j.watch(j.in.read.Load)
	src, size := io.ReaderAt(j.in), j.in.Size()
	if size == console.UnknownSize { // salvage reads back and forth
		spool, err := safefile.Create(filepath.Join(os.TempDir(), "flexz-salvage"))
		if err != nil {
			return nil, err
		}
		defer spool.Discard()
		if size, err = io.Copy(spool, j.in); err != nil {
			return nil, err
		}
		src = spool
	}
	losses, err := flz.Salvage(j.out, src, size, w.readOptions())
	return losses, w.settings.advise(err, j.in)
}

// listLosses gives each range as --range would take it.
func (j *job) listLosses(losses []flz.Loss) error {
	size, lost, unsure := j.out.Written, int64(0), ""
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
		console.ComplainTo(&j.messages, console.About(j.name, errors.New(text)))
		lost += l.Length
	}
	return fmt.Errorf("%s bytes salvaged, %s%s lost", display.Count(size-lost), display.Count(lost), unsure)
}
