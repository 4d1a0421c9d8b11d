package main

import (
	"fmt"
	"os"
	"strings"

	"flexz/format/flz"
	"flexz/internal/display"
)

// listing is the table that -l prints.
type listing struct {
	rows  [][]string
	total flz.Info
}

func (l *listing) add(in *input) error {
	info, err := stat(in.file)
	if err != nil {
		return err
	}
	l.rows = append(l.rows, listRow(info, label(in.name)))
	l.total.Size += info.Size
	l.total.CompressedSize += info.CompressedSize
	l.total.Blocks += info.Blocks
	l.total.Memory = max(l.total.Memory, info.Memory)
	return nil
}

func listRow(info flz.Info, name string) []string {
	return []string{
		fmt.Sprint(info.CompressedSize), fmt.Sprint(info.Size), fmt.Sprintf("%.1f%%", display.Saving(info.Size, info.CompressedSize)),
		fmt.Sprint(info.Blocks), fmt.Sprintf("%d MiB", (info.Memory+1<<20-1)>>20), strings.Join(info.Methods, ","), name,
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
