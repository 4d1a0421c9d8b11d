package report

import (
	"encoding/base64"
	"fmt"
	"html/template"
	"math"

	"flexz/bench"
	"flexz/internal/display"
)

// A figure is small enough to be read on a phone. Wider screens set several side by side.
const figureWidth, figureHeight = 340, 250

type figure struct {
	Title  string
	Legend []curve
	// Image is a data URL. A browser runs no script in an image.
	Image template.URL
}

func drawFigure(title string, x, y axis, curves ...curve) figure {
	svg := drawPlots(figureWidth, figureHeight, plot{x: x, y: y, curves: curves})
	return figure{title, curves, template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg))}
}

func parserCurves() (greedy, flexible curve) {
	return curve{Name: "greedy", Colour: orange, Dashed: true}, curve{Name: "flexible", Colour: blue}
}

// sizeFigures has a figure for each dictionary, all to one scale. It takes the totals
// of two or more sizes, in rising order.
func sizeFigures(sums []Row) (all []figure) {
	var curves []curve
	x := axis{title: "dictionary size, in bits"}
	for i, r := range sums {
		if i == 0 || r.Dict != sums[i-1].Dict {
			greedy, flexible := parserCurves()
			curves, all = append(curves, greedy, flexible), append(all, figure{Title: r.DictName})
		}
		for k, outcome := range []bench.Outcome{r.Greedy, r.Flexible} {
			curves[len(curves)-2+k].plot(float64(r.Bits), 100*float64(outcome.Bytes)/float64(max(r.Bytes, 1)))
		}
		if r.Dict == sums[0].Dict {
			x.ticks = append(x.ticks, tick{float64(r.Bits), fmt.Sprint(r.Bits)})
		}
	}
	for i := range all {
		_, _, low, high := extent(curves...)
		all[i] = drawFigure(all[i].Title, x, linearAxis("bytes, as a share of the original", "%", low, high, 5), curves[2*i:2*i+2]...)
	}
	return all
}

func scalingFigures(points []bench.ScalePoint) []figure {
	steps, naive := curve{Name: "trie pair", Colour: blue}, curve{Name: "naive parser", Colour: orange, Dashed: true}
	nodes := curve{Name: "nodes in both tries", Colour: blue}
	phrases := curve{Name: "phrases", Colour: orange, Dashed: true}
	for _, p := range points {
		x, log := math.Log10(float64(p.Bytes)), func(n int) float64 { return math.Log10(float64(n)) }
		steps.plot(x, float64(p.Steps())/float64(p.Bytes))
		if p.NaiveProbes > 0 {
			naive.plot(x, float64(p.NaiveProbes)/float64(p.Bytes))
		}
		nodes.plot(x, log(p.Nodes+p.ReversedNodes))
		phrases.plot(x, log(max(p.Phrases, 1)))
	}
	left, right, _, most := extent(steps, naive)
	_, _, low, high := extent(nodes, phrases)
	x := logAxis("bytes parsed (log scale)", left, right, 6)
	return []figure{
		drawFigure("Time", x, linearAxis("steps for each byte", "", 0, most, 5), steps, naive),
		drawFigure("Space", x, logAxis("count (log scale)", low, high, 7), nodes, phrases),
	}
}

func witnessPlot(g bench.Growth) plot {
	greedy, flexible := parserCurves()
	greedy.Name += fmt.Sprintf(", as k^%.2f", g.GreedyExponent)
	flexible.Name += fmt.Sprintf(", as k^%.2f", g.FlexibleExponent)
	for _, p := range g.Points {
		greedy.plot(math.Log10(float64(p.K)), math.Log10(float64(p.Greedy)))
		flexible.plot(math.Log10(float64(p.K)), math.Log10(float64(p.Flexible)))
	}
	left, right, low, high := extent(greedy, flexible)
	return plot{x: logAxis("k (log scale)", left, right, 6), y: logAxis("codes (log scale)", low, high, 8), curves: []curve{greedy, flexible}}
}

// A bar is a saving. Its place and length are percentages of its track. One that
// rounds to nothing has no length.
type bar struct {
	Name, Value string
	Left, Width float64
	Loss        bool
}

type barGroup struct {
	Title string
	Bars  []bar
}

// savingBars has a group for each file, all to one scale, and says where zero lies.
func savingBars(rows []Row) (groups []barGroup, zero float64) {
	low, high := 0.0, 1.0
	for _, r := range rows {
		low, high = min(low, r.bytesSaved()), max(high, r.bytesSaved())
	}
	span, setting := high-low, settingsOf(rows)
	for _, file := range byFile(rows) {
		group := barGroup{Title: fmt.Sprintf("%s (%s)", display.Name(file[0].File), display.Plural(file[0].Bytes, "byte"))}
		for _, r := range file {
			saved := r.bytesSaved()
			if percent(saved) == percent(0) {
				saved = 0
			}
			group.Bars = append(group.Bars, bar{setting(r), percent(saved), 100 * (min(saved, 0) - low) / span, 100 * math.Abs(saved) / span, saved < 0})
		}
		groups = append(groups, group)
	}
	return groups, -100 * low / span
}
