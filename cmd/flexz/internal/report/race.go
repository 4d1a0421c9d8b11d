package report

import (
	"fmt"
	"math"
	"slices"

	"flexz/cmd/flexz/internal/peers"
	"flexz/internal/display"
)

// yardstick is the peer that sizes are measured against.
const yardstick = "xz -9"

// A standing is a result, and its size over the yardstick's: for a total, the
// geometric mean of that over the files. It is 0 without the yardstick.
type standing struct {
	peers.Result
	relative float64
}

// standings returns each result's, and each tool's total.
func standings(results []peers.Result) (each, sums []standing) {
	for _, r := range results {
		s := standing{Result: r}
		if i := slices.IndexFunc(results, func(other peers.Result) bool { return other.File == r.File && other.Tool == yardstick }); i >= 0 {
			s.relative = float64(r.Compressed) / float64(results[i].Compressed)
		}
		each = append(each, s)
		if i := slices.IndexFunc(sums, func(sum standing) bool { return sum.Tool == r.Tool }); i < 0 {
			s.File, s.relative = "total", math.Log(s.relative)
			sums = append(sums, s)
		} else {
			sum := &sums[i]
			sum.Bytes, sum.Compressed, sum.relative = sum.Bytes+r.Bytes, sum.Compressed+r.Compressed, sum.relative+math.Log(s.relative)
			sum.Compress, sum.Decompress = sum.Compress.Plus(r.Compress), sum.Decompress.Plus(r.Decompress)
		}
	}
	for i := range sums {
		sums[i].relative = math.Exp(sums[i].relative * float64(len(sums)) / float64(len(each)))
	}
	return each, sums
}

// Race gives a table for each file, and one of totals if there are several.
func Race(machine string, results []peers.Result) string {
	if len(results) == 0 {
		return ""
	}
	rows := [][]string{
		{machine}, {`Every round trip is checked. In a total, "of xz" is the geometric mean.`}, nil,
		{"", "", "", "", "compress", "", "", "decompress", "", ""},
		{"tool", "bytes", "ratio", "of xz", "s", "MB/s", "MiB", "s", "MB/s", "MiB"},
	}
	all, sums := standings(results)
	if len(all) > len(sums) {
		all = append(all, sums...)
	}
	for _, r := range all {
		if r.Tool == all[0].Tool {
			rows = append(rows, nil, []string{fmt.Sprintf("%s (%s bytes)", display.Name(r.File), display.Count(r.Bytes))})
		}
		row := []string{r.Tool, display.Count(r.Compressed), fmt.Sprintf("%.2f", float64(r.Bytes)/float64(max(r.Compressed, 1))), "-"}
		if r.relative > 0 {
			row[3] = fmt.Sprintf("%.3f", r.relative)
		}
		for _, c := range []peers.Cost{r.Compress, r.Decompress} {
			row = append(row, fmt.Sprintf("%.3f", c.Seconds), fmt.Sprintf("%.1f", float64(r.Bytes)/1e6/c.Seconds), mebibytes(c))
		}
		rows = append(rows, row)
	}
	return display.Table("lrrrrrrrrr", rows)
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
