package report

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/go-analyze/charts"
	"github.com/go-analyze/charts/chartdraw"

	"flexz/bench"
	"flexz/internal/display"
)

const chartWidth, chartHeight = 900, 400

var palette = []string{"0072B2", "E69F00", "009E73", "CC79A7", "D55E00", "56B4E9", "777777", "882255", "999933"}

func colour(i int) charts.Color { return charts.ColorFromHex(palette[i%len(palette)]) }

// roomy pads a label, since the layout is measured in a font that the browser
// may replace with a wider one.
func roomy(label string) string {
	return label + strings.Repeat(" ", (utf8.RuneCountInString(label)+2)/3)
}

// savingChart has a group of bars for each file, each at its largest --bits.
func savingChart(files [][]Row) ([]byte, error) {
	var names, dicts []string
	var savings [][]float64
	var colours []charts.Color
	for f, rows := range slices.Backward(files) { // the axis runs upwards
		name := []rune(display.Name(rows[0].File))
		if len(name) > 30 {
			name = append([]rune("..."), name[len(name)-27:]...)
		}
		names = append(names, roomy(string(name)))
		for _, r := range rows {
			d := slices.Index(dicts, r.Dict.String())
			if d < 0 {
				d, dicts, savings = len(dicts), append(dicts, r.Dict.String()), append(savings, make([]float64, len(files)))
				colours = append(colours, colour(d))
			}
			savings[d][len(files)-1-f] = display.Saving(r.Greedy.Bytes, r.Flexible.Bytes)
		}
	}
	option := charts.NewBarChartOptionWithData(savings)
	option.Horizontal, option.Theme = true, charts.GetDefaultTheme().WithSeriesColors(colours)
	option.CategoryAxis.Labels, option.CategoryAxis.LabelCount, option.Legend.SeriesNames = names, len(names), dicts
	option.ValueAxis = []charts.ValueAxisOption{{
		PreferNiceIntervals: charts.Ptr(true), ValueFormatter: func(v float64) string { return fmt.Sprintf("%.4g%%", v) },
	}}
	painter := charts.NewPainter(charts.PainterOptions{
		OutputFormat: charts.ChartOutputSVG, Width: chartWidth, Height: 130 + len(files)*(24+10*len(dicts)),
	})
	if err := painter.BarChart(option); err != nil {
		return nil, err
	}
	return painter.Bytes()
}

// A curve is solid for flexible parsing and dashed for greedy.
func curve(name string, colourIndex int, greedy bool) chartdraw.ContinuousSeries {
	style := chartdraw.Style{StrokeColor: colour(colourIndex), StrokeWidth: 2, DotColor: colour(colourIndex), DotWidth: 3}
	if greedy {
		style.StrokeDashArray = []float64{5, 4}
	}
	return chartdraw.ContinuousSeries{Name: roomy(name), Style: style}
}

func plot(c *chartdraw.ContinuousSeries, x, y float64) {
	c.XValues, c.YValues = append(c.XValues, x), append(c.YValues, y)
}

func lineChart(x chartdraw.XAxis, y chartdraw.YAxis, series []chartdraw.Series) ([]byte, error) {
	chart := chartdraw.Chart{
		Width: chartWidth, Height: chartHeight, XAxis: x, YAxis: y, Series: series,
		YAxisSecondary: chartdraw.HideYAxis(),
		Background:     chartdraw.Style{Padding: chartdraw.Box{Top: 20, Left: 170, Right: 20, Bottom: 10}},
	}
	named := chartdraw.Chart{Series: slices.DeleteFunc(slices.Clone(series), func(s chartdraw.Series) bool { return s.GetName() == "" })}
	chart.Elements = []chartdraw.Renderable{chartdraw.LegendLeft(&named, chartdraw.Style{FontStyle: chartdraw.FontStyle{FontSize: 10}})}
	var svg bytes.Buffer
	err := chart.Render(chartdraw.SVG, &svg)
	return svg.Bytes(), err
}

// bitsChart takes the totals of two or more --bits values, in rising order.
func bitsChart(sums []Row) ([]byte, error) {
	var series []chartdraw.Series
	var ticks []chartdraw.Tick
	var done []string
	bottom, top := math.Inf(1), 0.0
	for _, first := range sums {
		name := first.Dict.String()
		if slices.Contains(done, name) {
			continue
		}
		greedy, flexible := curve("", len(done), true), curve(name, len(done), false)
		for _, r := range sums {
			if r.Dict != first.Dict {
				continue
			}
			g, f := 100*float64(r.Greedy.Bytes)/float64(max(r.Bytes, 1)), 100*float64(r.Flexible.Bytes)/float64(max(r.Bytes, 1))
			plot(&greedy, float64(r.Bits), g)
			plot(&flexible, float64(r.Bits), f)
			if bottom, top = min(bottom, g, f), max(top, g, f); len(done) == 0 {
				ticks = append(ticks, chartdraw.Tick{Value: float64(r.Bits), Label: fmt.Sprint(r.Bits)})
			}
		}
		series, done = append(series, greedy, flexible), append(done, name)
	}
	var shares []chartdraw.Tick
	step := math.Ceil((top - bottom + 1) / 8)
	for share := step * math.Floor(bottom/step); share <= top+step; share += step {
		shares = append(shares, chartdraw.Tick{Value: share, Label: fmt.Sprintf("%.0f%%", share)})
	}
	return lineChart(chartdraw.XAxis{Name: "dictionary bits", Ticks: ticks}, chartdraw.YAxis{Name: "size, of the original", Ticks: shares}, series)
}

func logTicks(values ...int) (ticks []chartdraw.Tick) {
	for _, v := range values {
		ticks = append(ticks, chartdraw.Tick{Value: math.Log(float64(v)), Label: display.Count(v)})
	}
	return ticks
}

func witnessChart(g bench.Growth) ([]byte, error) {
	greedy := curve(fmt.Sprintf("greedy, k^%.2f", g.GreedyExponent), 4, true)
	flexible := curve(fmt.Sprintf("flexible, k^%.2f", g.FlexibleExponent), 0, false)
	for _, p := range g.Points {
		plot(&greedy, math.Log(float64(p.K)), math.Log(float64(p.Greedy)))
		plot(&flexible, math.Log(float64(p.K)), math.Log(float64(p.Flexible)))
	}
	return lineChart(
		chartdraw.XAxis{Name: "k (log scale)", Ticks: logTicks(10, 20, 50, 100, 250)},
		chartdraw.YAxis{Name: "LZW codes (log scale)", Ticks: logTicks(20, 50, 100, 200, 500, 1000, 2000, 5000)},
		[]chartdraw.Series{greedy, flexible})
}
