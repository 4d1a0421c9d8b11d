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

// listing is the table that -l prints.
type listing struct {
	rows  [][]string
	total flz.Info
}

func list(s settings, names []string) error {
	var table listing
	failed := s.walk().Each(names, func(name string) error {
		in, err := openInput(s, name)
		if err != nil {
			return err
		}
		defer in.Close()
		info, err := stat(in, func(note error) { s.warn(console.About(name, note)) })
		if err == nil {
			table.add(info, name)
		}
		return s.advise(err, in)
	})
	return cmp.Or(table.print(), failed)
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

func (l *listing) add(info flz.Info, name string) {
	l.rows = append(l.rows, listRow(info, console.Label(name)))
	l.total.Size += info.Size
	l.total.CompressedSize += info.CompressedSize
	l.total.Blocks += info.Blocks
	l.total.Memory = max(l.total.Memory, info.Memory)
}

func listRow(info flz.Info, name string) []string {
	return []string{
		fmt.Sprint(info.CompressedSize), fmt.Sprint(info.Size), fmt.Sprintf("%.1f%%", display.Saving(info.Size, info.CompressedSize)),
		fmt.Sprint(info.Blocks), fmt.Sprint((info.Memory+1<<20-1)>>20, " MiB"), strings.Join(info.Methods, ","), name,
	}
}

func (l *listing) print() error {
	if len(l.rows) == 0 {
		return nil
	}
	rows := append([][]string{{"compressed", "original", "saved", "blocks", "memory", "method", "name"}}, l.rows...)
	if len(l.rows) > 1 {
		rows = append(rows, listRow(l.total, "(total)"))
	}
	return display.Table(os.Stdout, "rrrrrll", rows)
}
