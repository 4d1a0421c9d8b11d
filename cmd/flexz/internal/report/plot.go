package report

import (
	"bytes"
	"fmt"
	"math"
	"slices"

	"github.com/go-analyze/charts/chartdraw"
	"github.com/go-analyze/charts/chartdraw/drawing"

	"flexz/internal/display"
)

// These colours stay apart for the colour-blind, and dashes tell them apart in print.
const (
	blue   = "0072B2"
	orange = "D55E00"
	grey   = "666666"
)

// A curve is drawn through its points. A dashed one lies on top, so that neither
// is hidden where two run together.
type curve struct {
	Name, Colour string
	Dashed       bool
	x, y         []float64
}

func (c *curve) plot(x, y float64) { c.x, c.y = append(c.x, x), append(c.y, y) }

// An axis has a tick at each end.
type axis struct {
	title string
	ticks []chartdraw.Tick
}

func (a axis) place(value float64) float64 {
	first, last := a.ticks[0].Value, a.ticks[len(a.ticks)-1].Value
	return (value - first) / (last - first)
}

func extent(curves ...curve) (left, right, low, high float64) {
	var x, y []float64
	for _, c := range curves {
		x, y = append(x, c.x...), append(y, c.y...)
	}
	return slices.Min(x), slices.Max(x), slices.Min(y), slices.Max(y)
}

// linearAxis has up to about six round values.
func linearAxis(title, unit string, low, high float64) axis {
	span := max(high-low, 0.1)
	step := math.Pow(10, math.Floor(math.Log10(span/5)))
	for _, factor := range []float64{2, 2.5, 2} {
		if span/step > 5.5 {
			step *= factor
		}
	}
	a := axis{title: title}
	for n := math.Floor(low / step); len(a.ticks) < 2 || (n-1)*step < high; n++ {
		a.ticks = append(a.ticks, chartdraw.Tick{Value: n * step, Label: fmt.Sprintf("%.4g%s", n*step, unit)})
	}
	return a
}

// logAxis takes and gives logarithms to base 10. Its ticks are at 1, 2 and 5, or
// only at 1, as far as most of them allow.
func logAxis(title string, low, high float64, most int) (a axis) {
	for _, steps := range [][]float64{{1, 2, 5}, {1, 3}, {1}} {
		a = axis{title: title}
		for decade := math.Floor(low); len(a.ticks) < 2 || a.ticks[len(a.ticks)-1].Value < high; decade++ {
			for _, step := range steps {
				tick := chartdraw.Tick{Value: decade + math.Log10(step), Label: shortNumber(step * math.Pow(10, decade))}
				if tick.Value <= low {
					a.ticks = a.ticks[:0]
				}
				if len(a.ticks) < 2 || a.ticks[len(a.ticks)-1].Value < high {
					a.ticks = append(a.ticks, tick)
				}
			}
		}
		if len(a.ticks) <= most {
			break
		}
	}
	return a
}

func shortNumber(v float64) string {
	switch {
	case v >= 1e6:
		return fmt.Sprintf("%.4gM", v/1e6)
	case v >= 1e4:
		return fmt.Sprintf("%.4gk", v/1e3)
	case v >= 1e3:
		return display.Count(int(math.Round(v)))
	}
	return fmt.Sprintf("%.4g", v)
}

// A plot is lines over a light grid.
type plot struct {
	width, height int
	x, y          axis
	curves        []curve
	labelled      []curve // of one point each
}

// The margins hold the ticks and the titles. They are fixed, and wide enough for
// any font that a browser may put in place of the one that was measured.
const marginLeft, marginTop, marginRight, marginBottom = 50, 30, 22, 46

func (p plot) svg() ([]byte, error) {
	chart := chartdraw.Chart{
		Width: p.width, Height: p.height, DPI: 96, YAxisSecondary: chartdraw.HideYAxis(),
		XAxis:      chartdraw.XAxis{Style: chartdraw.Hidden(), Ticks: p.x.ticks},
		YAxis:      chartdraw.YAxis{Style: chartdraw.Hidden(), Ticks: p.y.ticks},
		Background: chartdraw.Style{Padding: chartdraw.Box{Top: marginTop, Left: marginLeft, Right: marginRight, Bottom: marginBottom}},
		Elements:   []chartdraw.Renderable{p.annotate},
	}
	line := func(c curve, style chartdraw.Style) {
		chart.Series = append(chart.Series, chartdraw.ContinuousSeries{XValues: c.x, YValues: c.y, Style: style})
	}
	grid := chartdraw.Style{StrokeColor: drawing.ColorFromHex("E2E2E2"), StrokeWidth: 1}
	for _, tick := range p.y.ticks {
		line(curve{x: []float64{p.x.ticks[0].Value, p.x.ticks[len(p.x.ticks)-1].Value}, y: []float64{tick.Value, tick.Value}}, grid)
	}
	for _, tick := range p.x.ticks {
		line(curve{x: []float64{tick.Value, tick.Value}, y: []float64{p.y.ticks[0].Value, p.y.ticks[len(p.y.ticks)-1].Value}}, grid)
	}
	for _, dashed := range []bool{false, true} {
		for _, c := range p.curves {
			colour := drawing.ColorFromHex(c.Colour)
			if c.Dashed && dashed {
				line(c, chartdraw.Style{StrokeColor: colour, StrokeWidth: 2, StrokeDashArray: []float64{5, 5}, DotColor: colour, DotWidth: 2})
			} else if !c.Dashed && !dashed {
				line(c, chartdraw.Style{StrokeColor: colour, StrokeWidth: 2, DotColor: colour, DotWidth: 4})
			}
		}
	}
	var svg bytes.Buffer
	err := chart.Render(chartdraw.SVG, &svg)
	return svg.Bytes(), err
}

// textWidth is about how many pixels text takes.
func textWidth(text string) int { return 7 * display.Width(text) }

func (p plot) annotate(r chartdraw.Renderer, box chartdraw.Box, defaults chartdraw.Style) {
	write := func(text, colour string, x, y int) {
		style := chartdraw.Style{FontStyle: chartdraw.FontStyle{FontSize: 9.5, FontColor: drawing.ColorFromHex(colour), Font: defaults.Font}}
		chartdraw.Draw.Text(r, text, x, y, style)
	}
	at := func(x, y float64) (int, int) {
		return box.Left + int(p.x.place(x)*float64(box.Width())), box.Bottom - int(p.y.place(y)*float64(box.Height()))
	}
	const ink = "333333"
	for _, tick := range p.x.ticks {
		x, _ := at(tick.Value, 0)
		write(tick.Label, ink, x-textWidth(tick.Label)/2, box.Bottom+18)
	}
	for _, tick := range p.y.ticks {
		_, y := at(0, tick.Value)
		write(tick.Label, ink, box.Left-9-textWidth(tick.Label), y+4)
	}
	write(p.x.title, ink, box.Left+(box.Width()-textWidth(p.x.title))/2, box.Bottom+39)
	write(p.y.title, ink, 4, 14)
	for i, box := range placeLabels(p.labelled, at) {
		write(p.labelled[i].Name, p.labelled[i].Colour, box.Min.X, box.Max.Y-2)
	}
}
