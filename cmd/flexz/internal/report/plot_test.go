package report

import (
	"flag"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/bench"
	"flexz/cmd/flexz/internal/peers"
	"flexz/internal/testenv"
)

var update = flag.Bool("update", false, "renew docs/witness.svg")

// An entrant has a size in MB, and speeds in MB/s.
type entrant struct {
	tool                       string
	size, compress, decompress float64
}

// everyday is like a race on the everyday files.
var everyday = []entrant{
	{"flexz -1", 1.265, 87.4, 165.5}, {"flexz -2", 1.225, 75.3, 147}, {"flexz -3", 1.047, 44.4, 84.8},
	{"flexz -4", 0.985, 36.2, 87.9}, {"flexz -5", 0.954, 28.6, 86.5}, {"flexz -6", 0.898, 6.3, 86.4},
	{"flexz -7", 0.851, 1.8, 2}, {"flexz -8", 0.78, 1.2, 1.5}, {"flexz -9", 0.743, 1, 1.2},
	{"flexz lzw/16", 1.85, 32, 71}, {"compress", 2.029, 70.8, 177.6}, {"gzip -6", 1.432, 28.4, 159.1},
	{"gzip -9", 1.405, 8.6, 152.9}, {"bzip2 -9", 1.237, 14.4, 30}, {"xz -9", 1, 2.2, 57.1},
	{"zstd -3", 1.414, 143.7, 290}, {"zstd -9", 1.246, 39.3, 264.8}, {"zstd -19", 1.133, 2.3, 178.1},
	{"bzip3 -b64", 1.096, 10.7, 5.2}, {"7z PPMd", 1.079, 4.5, 4.3}, {"zpaq -m5", 0.788, 0.4, 0.4},
}

func raceOf(entrants []entrant) (results []peers.Result) {
	for _, e := range entrants {
		results = append(results, peers.Result{
			File: "a", Bytes: 1e6, Tool: e.tool, Compressed: int64(e.size * 1e6),
			Compress: peers.Cost{Seconds: 1 / e.compress}, Decompress: peers.Cost{Seconds: 1 / e.decompress},
		})
	}
	return results
}

// assertLabelsAreClear walks along each curve, so as not to rely on segment.touches.
func assertLabelsAreClear(t *testing.T, p plot) {
	l := p.layOut(image.Rect(0, 0, plotWidth, plotHeight))
	placed := l.placeLabels()
	require.Len(t, placed, len(p.labels))
	var drawn []image.Rectangle
	for _, c := range p.curves {
		points := l.points(c)
		for i, to := range points {
			assert.True(t, to.In(l.frame.Inset(-1)), "a dot is outside the frame")
			drawn = append(drawn, image.Rectangle{to, to}.Inset(-dotRadius))
			for step := 0; i > 0 && step < plotWidth; step++ {
				at := to.Add(points[i-1].Sub(to).Mul(step).Div(plotWidth))
				drawn = append(drawn, image.Rectangle{at, at.Add(image.Pt(1, 1))})
			}
		}
	}
	for _, name := range placed {
		assert.True(t, name.box.In(l.frame), "%s is outside the frame", name.text)
		assert.True(t, name.hasLeader || name.leader.length() < 2*labelGap, "%s is far from its dot", name.text)
		for _, other := range drawn {
			if other.Overlaps(name.box) {
				require.Fail(t, "a label is struck through", name.text)
			}
		}
		drawn = append(drawn, name.box)
	}
}

func TestLabelsAreClearOfLinesAndOfEachOther(t *testing.T) {
	races := map[string][]entrant{"everyday": everyday, "one tool": everyday[:1], "no time": {{"flexz -1", 0, math.Inf(1), 1}}}
	for seed := range testenv.Scale[uint64](8, 24) {
		rng, spread := rand.New(rand.NewPCG(seed, 0)), []float64{0, 0.01, 0.3, 3}[seed%4]
		near1 := func() float64 { return math.Exp(spread * rng.NormFloat64()) }
		name := fmt.Sprint("seed ", seed)
		for _, e := range everyday {
			races[name] = append(races[name], entrant{e.tool, near1(), near1(), near1()})
		}
	}
	for name, entrants := range races {
		t.Run(name, func(t *testing.T) {
			for _, p := range racePlots(raceOf(entrants)) {
				assertLabelsAreClear(t, p)
			}
		})
	}
}

func TestRaceChartShowsBothDirections(t *testing.T) {
	plots := racePlots(raceOf(everyday))
	assert.InDelta(t, math.Log10(everyday[0].compress), plots[0].labels[0].x, 1e-9)
	assert.InDelta(t, math.Log10(everyday[0].decompress), plots[1].labels[0].x, 1e-9)
	svg := RaceChart(raceOf(everyday))
	for _, text := range []string{">compression speed", ">decompression speed", ">compress (203%)<", ">gzip -6<", ">70%<", ">150%<"} {
		assert.Contains(t, string(svg), text)
	}
	assert.NotContains(t, string(svg), ">160%<", "the outliers do not stretch the axis")
}

func TestWithoutOutliers(t *testing.T) {
	for _, c := range []struct {
		values    []float64
		low, high float64
	}{
		{[]float64{7}, 7, 7},
		{[]float64{1, 2, 90}, 1, 90},
		{[]float64{1, 2, 3, 4, 5, 6, 7, 8}, 1, 8},
		{[]float64{90, 1, 2, 3, 4, 5, 6, 30}, 1, 6},
		{[]float64{1, 50, 51, 52, 53, 54, 55, 900}, 50, 55},
		{[]float64{1, 2, 3, 4, 51, 52, 53, 54}, 1, 54},
	} {
		low, high := withoutOutliers(c.values)
		assert.Equal(t, []float64{c.low, c.high}, []float64{low, high}, c.values)
	}
}

// The picture has no legend, so its curves are labelled.
func TestWitnessInTheDocsIsCurrent(t *testing.T) {
	const path = "../../../../docs/witness.svg"
	growth, err := bench.MeasureGrowth()
	require.NoError(t, err)
	p := witnessPlot(growth)
	for _, c := range p.curves {
		middle := len(c.x) / 2
		p.labels = append(p.labels, label{c.Name, c.Colour, c.x[middle], c.y[middle]})
	}
	assertLabelsAreClear(t, p)
	svg := drawPlots(plotWidth, plotHeight, p)
	if *update {
		require.NoError(t, os.WriteFile(path, svg, 0o644))
	}
	assert.Equal(t, string(svg), string(testenv.Read(t, path)), "go test ./cmd/flexz/internal/report -run Witness -update")
}
