package report

import (
	"fmt"
	"math"
	"slices"

	"flexz/internal/display"
)

type tick struct {
	value float64
	text  string
}

// An axis has a tick at each end.
type axis struct {
	title string
	ticks []tick
}

// place is 0 at the first tick and 1 at the last.
func (a axis) place(value float64) float64 {
	first, last := a.ticks[0].value, a.ticks[len(a.ticks)-1].value
	return (value - first) / (last - first)
}

// beyond is 1 for a value past the last tick, -1 for one before the first, and otherwise 0.
func (a axis) beyond(value float64) int {
	const rounding = 1e-6
	switch place := a.place(value); {
	case place > 1+rounding:
		return 1
	case place < -rounding:
		return -1
	}
	return 0
}

// withoutOutliers returns the range of the values, less the outliers at each end: up to
// a quarter of the values, beyond a gap of over a third of the range that remains.
func withoutOutliers(values []float64) (low, high float64) {
	sorted := slices.Sorted(slices.Values(values))
	first, last, most := 0, len(sorted)-1, len(sorted)/4
	for i := last - 1; i >= len(sorted)-1-most; i-- {
		if sorted[i+1]-sorted[i] > (sorted[i]-sorted[first])/3 {
			last = i
		}
	}
	for i := 1; i <= most; i++ {
		if sorted[i]-sorted[i-1] > (sorted[last]-sorted[i])/3 {
			first = i
		}
	}
	return sorted[first], sorted[last]
}

// linearAxis has round values, and up to about most steps between them.
func linearAxis(title, unit string, low, high float64, most int) axis {
	span := max(high-low, 0.1)
	step := math.Pow(10, math.Floor(math.Log10(span/float64(most))))
	for _, factor := range []float64{2, 2.5, 2} {
		if span/step > float64(most)+0.5 {
			step *= factor
		}
	}
	a := axis{title: title}
	for n := math.Floor(low / step); len(a.ticks) < 2 || (n-1)*step < high; n++ {
		a.ticks = append(a.ticks, tick{n * step, fmt.Sprintf("%.4g%s", n*step, unit)})
	}
	return a
}

// logAxis takes and gives logarithms to base 10. Its ticks are at 1, 2 and 5, or
// only at 1, as far as most of them allow.
func logAxis(title string, low, high float64, most int) (a axis) {
	for _, steps := range [][]float64{{1, 2, 5}, {1, 3}, {1}} {
		a = axis{title: title}
		for decade := math.Floor(low); len(a.ticks) < 2 || a.ticks[len(a.ticks)-1].value < high; decade++ {
			for _, step := range steps {
				t := tick{decade + math.Log10(step), shortNumber(step * math.Pow(10, decade))}
				if t.value <= low {
					a.ticks = a.ticks[:0]
				}
				if len(a.ticks) < 2 || a.ticks[len(a.ticks)-1].value < high {
					a.ticks = append(a.ticks, t)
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
