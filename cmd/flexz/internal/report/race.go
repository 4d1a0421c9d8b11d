package report

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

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
	return table("lrrrrrrrrr", rows)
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

// RaceChart draws each tool's total size against its speed in compressing, as SVG.
func RaceChart(results []peers.Result) ([]byte, error) {
	_, sums := standings(results)
	title, levels := "size, as a share of xz -9's (lower is better)", curve{Colour: blue}
	var points, curves []curve
	for _, s := range sums {
		point := curve{Name: s.Tool, Colour: grey}
		if s.relative == 0 {
			s.relative, title = float64(s.Compressed)/float64(max(s.Bytes, 1)), "size, as a share of the original (lower is better)"
		}
		point.plot(math.Log10(float64(max(s.Bytes, 1))/1e6/s.Compress.Seconds), 100*s.relative)
		if strings.HasPrefix(s.Tool, "flexz -") {
			point.Colour = blue
			levels.plot(point.x[0], point.y[0])
		} else {
			curves = append(curves, point)
		}
		points = append(points, point)
	}
	left, right, low, high := extent(points...)
	return plot{
		width: 760, height: 480, curves: append(curves, levels), labelled: points,
		x: logAxis("compression speed in MB/s (log scale)", left, right+0.15, 12), y: linearAxis(title, "%", low, high),
	}.svg()
}

// placeLabels returns a box beside each point for its name: the first that is free.
func placeLabels(points []curve, at func(x, y float64) (int, int)) []image.Rectangle {
	var taken []image.Rectangle
	for _, p := range points {
		x, y := at(p.x[0], p.y[0])
		taken = append(taken, image.Rect(x-5, y-5, x+5, y+5))
	}
	for _, p := range points {
		x, y := at(p.x[0], p.y[0])
		width := textWidth(p.Name)
		corners := []image.Point{{-width - 6, -7}, {8, -7}, {-width / 2, -20}, {-width / 2, 7}, {7, -17}, {-width - 4, -17}, {7, 4}}
		if p.Colour == blue { // clear of the line through the levels
			corners = append([]image.Point{{7, 1}}, corners[1:]...)
		}
		var box image.Rectangle
		for _, corner := range corners {
			box = image.Rect(x, y, x+width, y+13).Add(corner)
			if !slices.ContainsFunc(taken, box.Overlaps) {
				break
			}
		}
		taken = append(taken, box)
	}
	return taken[len(points):]
}
