package report

import (
	"fmt"
	"io"
	"slices"

	"flexz/cmd/flexz/internal/peers"
	"flexz/internal/display"
)

// Race writes a table for each file, and one of totals if there are several.
func Race(w io.Writer, machine string, results []peers.Result) error {
	if len(results) == 0 {
		return nil
	}
	rows := [][]string{
		{machine + "; every round trip checked"}, nil,
		{"", "", "", "compress", "", "", "decompress", "", ""},
		{"tool", "bytes", "ratio", "s", "MB/s", "MiB", "s", "MB/s", "MiB"},
	}
	var sums []peers.Result
	for _, r := range results {
		if i := slices.IndexFunc(sums, func(sum peers.Result) bool { return sum.Tool == r.Tool }); i < 0 {
			r.File = "total"
			sums = append(sums, r)
		} else {
			sum := &sums[i]
			sum.Bytes, sum.Compressed = sum.Bytes+r.Bytes, sum.Compressed+r.Compressed
			sum.Compress, sum.Decompress = sum.Compress.Plus(r.Compress), sum.Decompress.Plus(r.Decompress)
		}
	}
	if len(results) > len(sums) {
		results = slices.Concat(results, sums)
	}
	for _, r := range results {
		if r.Tool == results[0].Tool {
			rows = append(rows, nil, []string{fmt.Sprintf("%s (%s bytes)", display.Name(r.File), display.Count(r.Bytes))})
		}
		row := []string{r.Tool, display.Count(r.Compressed), fmt.Sprintf("%.2f", float64(r.Bytes)/float64(max(r.Compressed, 1)))}
		for _, c := range []peers.Cost{r.Compress, r.Decompress} {
			row = append(row, fmt.Sprintf("%.3f", c.Seconds), fmt.Sprintf("%.1f", float64(r.Bytes)/1e6/c.Seconds), mebibytes(c))
		}
		rows = append(rows, row)
	}
	return display.Table(w, "lrrrrrrrr", rows)
}

func mebibytes(c peers.Cost) string {
	figure := fmt.Sprint((c.Memory + 1<<20 - 1) >> 20)
	switch {
	case c.Memory == 0:
		return "-"
	case c.MemoryIsBound:
		return "<=" + figure
	}
	return figure
}
