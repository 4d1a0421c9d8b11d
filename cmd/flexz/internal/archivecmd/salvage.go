package archivecmd

import (
	"errors"
	"fmt"

	"flexz/cmd/flexz/internal/console"
	"flexz/format/flz"
	"flexz/internal/display"
	"flexz/internal/magic"
)

func (w *worker) salvage(j *job) ([]flz.Loss, error) {
	if format, _ := j.in.format(); format == magic.Z { // first bytes that cannot be read are a loss too
		return nil, errors.New("a .Z file has no checksums, so nothing in it can be proved right; 'flexz -dc' writes what comes before the damage")
	}
	j.watch(j.in.read.Load)
	src, size, discard, err := j.in.readAnywhere()
	if err != nil {
		return nil, err
	}
	defer discard()
	recovery, err := flz.Recover(j.out, src, size, w.readOptions())
	j.listRepairs(recovery.Repairs, w.settings.verbose)
	return recovery.Losses, w.settings.advise(err, j.in)
}

// mostShown is how many repairs, and how many losses, are listed without -v.
const mostShown = 100

func (j *job) listRepairs(repairs []flz.Repair, all bool) {
	for i, r := range repairs {
		switch {
		case i == mostShown && !all:
			j.warn(fmt.Errorf("repaired %s in all; -v lists them", display.Plural(len(repairs), "block")))
			return
		case r.IsGuess:
			j.warn(fmt.Errorf("repaired the block at offset %d of the archive on a guess, which is wrong if more than one byte is damaged", r.At))
		default:
			j.warn(fmt.Errorf("repaired the block at offset %d of the archive", r.At))
		}
	}
}

// listLosses gives the first ranges, or all, as --range would take them. It returns
// their summary.
func (j *job) listLosses(losses []flz.Loss, all bool) error {
	var lost, unverified int64
	var orMore, rest string
	for i, l := range losses {
		if all || i < mostShown {
			console.ComplainTo(&j.messages, console.About(j.name, errors.New(describeLoss(l, j.out.Written))))
		}
		if l.Unverified {
			unverified += l.Length
		} else {
			lost += l.Length
		}
		if l.Unsure {
			orMore = " or more"
		}
	}
	salvaged := display.Count(j.out.Written-lost) + " bytes salvaged"
	if unverified > 0 {
		salvaged += fmt.Sprintf(" (%s unverified)", display.Count(unverified))
	}
	if !all && len(losses) > mostShown {
		rest = fmt.Sprintf(", in %s ranges; -v lists them all", display.Count(len(losses)))
	}
	return fmt.Errorf("%s, %s%s lost%s", salvaged, display.Count(lost), orMore, rest)
}

func describeLoss(l flz.Loss, size int64) string {
	text := fmt.Sprintf("lost %d:%d (bytes %d to %d are zeros)", l.Offset, l.Length, l.Offset, l.Offset+l.Length-1)
	switch {
	case l.Unverified:
		return fmt.Sprintf("unverified %d:%d (no checksum proves these bytes)", l.Offset, l.Length)
	case l.Length == 0:
		return fmt.Sprintf("an unknown amount may be lost or wrong at offset %d, or after it", l.Offset)
	case l.Unsure && l.Offset+l.Length == size:
		return text + ", and perhaps more after that"
	case l.Unsure:
		return text + "; that length is a guess, so later offsets may be off"
	}
	return text
}
