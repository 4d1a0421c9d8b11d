package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"flexz/cmd/flexz/internal/peers"
)

// RaceChart draws each tool's total size against its speed, as SVG: one plot for
// compressing and one for decompressing, on the same scales.
func RaceChart(results []peers.Result) []byte {
	return drawPlots(plotWidth, plotHeight, racePlots(results)...)
}

func racePlots(results []peers.Result) []plot {
	_, sums := standings(results)
	whole, sizes := raceSizes(sums)
	low, high := withoutOutliers(sizes)
	high = max(high, low+1) // finer ticks would need more digits than the margin holds
	y := linearAxis("size, as a share of "+whole+" (lower is better)", "%", low, high, 8)

	compress := racePlot(sums, sizes, y, func(s standing) peers.Cost { return s.Compress })
	decompress := racePlot(sums, sizes, y, func(s standing) peers.Cost { return s.Decompress })
	slowest, fastest, _, _ := extent(slices.Concat(compress.curves, decompress.curves)...)
	compress.x = logAxis("compression speed in MB/s (log scale)", slowest, fastest, 12)
	decompress.x = axis{"de" + compress.x.title, compress.x.ticks}
	return []plot{compress, decompress}
}

// raceSizes returns the tools' sizes as percentages, and says of what.
func raceSizes(sums []standing) (whole string, sizes []float64) {
	hasYardstick := slices.ContainsFunc(sums, func(s standing) bool { return s.Tool == yardstick })
	for _, s := range sums {
		if !hasYardstick {
			s.relative = float64(s.Compressed) / float64(max(s.Bytes, 1))
		}
		sizes = append(sizes, 100*s.relative)
	}
	if hasYardstick {
		return yardstick + "'s", sizes
	}
	return "the original", sizes
}

// racePlot has a dot for each peer and a curve through the levels, but no x axis yet.
func racePlot(sums []standing, sizes []float64, y axis, cost func(standing) peers.Cost) plot {
	const shortestTime = 1e-6 // a coarse clock may measure none
	p, levels := plot{y: y}, curve{Colour: blue}
	for i, s := range sums {
		speed := float64(max(s.Bytes, 1)) / 1e6 / max(cost(s).Seconds, shortestTime)
		name := label{s.Tool, grey, math.Log10(speed), sizes[i]}
		if y.beyond(name.y) != 0 {
			name.text += fmt.Sprintf(" (%.0f%%)", name.y)
		}
		if strings.HasPrefix(s.Tool, "flexz -") {
			name.colour = blue
			levels.plot(name.x, name.y)
		} else {
			p.curves = append(p.curves, curve{Colour: grey, x: []float64{name.x}, y: []float64{name.y}})
		}
		p.labels = append(p.labels, name)
	}
	p.curves = append(p.curves, levels)
	return p
}
