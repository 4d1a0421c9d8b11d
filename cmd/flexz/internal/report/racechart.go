package report

import (
	"image"
	"math"
	"slices"
	"strings"

	"flexz/cmd/flexz/internal/peers"
)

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
