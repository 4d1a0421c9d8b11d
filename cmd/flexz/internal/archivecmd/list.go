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
	table := listTable{rows: [][]string{{"compressed", "original", "saved", "blocks", "memory", "method", "name"}}}
	var total flz.Info
	failed := s.walk().Each(names, func(name string) error {
		in, err := openInput(s, name)
		if err != nil {
			return err
		}
		defer in.Close()
		base, _ := in.baseInfo() // stat will meet a fault of the headers
		info, err := stat(in, func(note error) { warnUnless(s.quiet, console.About(name, note)) })
		label := console.Label(name)
		if err != nil && info.Blocks == 0 {
			return s.advise(err, in)
		} else if err != nil {
			label += " (up to the error)"
		}
		table.add(listRow(info, label))
		if base != nil {
			table.rows = append(table.rows, []string{fmt.Sprint("  a patch from ", base)})
		}
		total.Size += info.Size
		total.CompressedSize += info.CompressedSize
		total.Blocks += info.Blocks
		total.Memory = max(total.Memory, info.Memory)
		return s.advise(err, in)
	})
	if table.added == 0 {
		return failed
	} else if table.added > 1 {
		table.add(listRow(total, "(total)"))
	}
	table.flush()
	return cmp.Or(table.err, failed)
}

// A listTable is printed in parts if it is long, so that it takes fixed memory.
type listTable struct {
	rows    [][]string // the heading, and those not yet printed
	added   int
	printed bool
	err     error
}

func (t *listTable) add(row []string) {
	const longestPart = 2000
	if len(t.rows) > longestPart {
		t.flush()
	}
	t.rows, t.added = append(t.rows, row), t.added+1
}

func (t *listTable) flush() {
	part := display.Table("rrrrrll", t.rows)
	if t.printed { // the heading only gave the columns their widths
		_, part, _ = strings.Cut(part, "\n")
	}
	_, err := io.WriteString(os.Stdout, part)
	t.rows, t.printed, t.err = t.rows[:1], true, cmp.Or(t.err, err)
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
