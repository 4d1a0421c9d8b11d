package archivecmd

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"strings"

	"flexz/cmd/flexz/internal/console"
	"flexz/format/flz"
	"flexz/internal/display"
	"flexz/internal/magic"
)

// list prints the table of -l.
func list(s settings, names []string) error {
	rows := [][]string{{"compressed", "original", "saved", "blocks", "memory", "method", "name"}}
	var total flz.Info
	failed := s.walk().Each(names, func(name string) error {
		in, err := openInput(s, name)
		if err != nil {
			return err
		}
		defer in.Close()
		info, err := stat(in, func(note error) { warnUnless(s.quiet, console.About(name, note)) })
		label := console.Label(name)
		if err != nil && info.Blocks == 0 {
			return s.advise(err, in)
		} else if err != nil {
			label += " (up to the error)"
		}
		rows = append(rows, listRow(info, label))
		total.Size += info.Size
		total.CompressedSize += info.CompressedSize
		total.Blocks += info.Blocks
		total.Memory = max(total.Memory, info.Memory)
		return s.advise(err, in)
	})
	if len(rows) == 1 {
		return failed
	} else if len(rows) > 2 {
		rows = append(rows, listRow(total, "(total)"))
	}
	return cmp.Or(display.Table(os.Stdout, "rrrrrll", rows), failed)
}

// stat describes a .flz file from its headers, or a .Z file by decoding it.
func stat(in *input, warn func(error)) (flz.Info, error) {
	format, err := in.format()
	if err != nil {
		return flz.Info{}, err
	}
	if format != magic.Z {
		return flz.Stat(in)
	}
	r, err := openZ(in, warn)
	if err != nil {
		return flz.Info{}, err
	}
	size, err := io.Copy(io.Discard, r)
	return flz.Info{Size: size, CompressedSize: in.read.Load(), Blocks: 1, Methods: []string{fmt.Sprint("compress/", r.Bits())}, Memory: 1 << 20}, err
}

func listRow(info flz.Info, name string) []string {
	return []string{
		fmt.Sprint(info.CompressedSize), fmt.Sprint(info.Size), fmt.Sprintf("%.1f%%", display.Saving(info.Size, info.CompressedSize)),
		fmt.Sprint(info.Blocks), fmt.Sprint((info.Memory+1<<20-1)>>20, " MiB"), strings.Join(info.Methods, ","), name,
	}
}
