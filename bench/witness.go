package bench

import (
	"math"

	"flexz/internal/sample"
	"flexz/lzw"
)

// Witness returns the text of Theorem 1 for a prime k from 2 to 241. On it
// greedy LZW writes about k^1.5 codes, and flexible parsing about k.
func Witness(k int) ([]byte, error) { return sample.Witness(k) }

// Growth is how the code counts on the witness rise with k.
type Growth struct {
	Points []GrowthPoint
	// The exponents are the slopes of least-squares lines on log-log axes.
	GreedyExponent, FlexibleExponent float64
}

// A GrowthPoint is the witness for one k under unbounded LZW.
type GrowthPoint struct{ K, Bytes, Greedy, Flexible int }

// MeasureGrowth parses the witness for a rising series of primes.
func MeasureGrowth() (Growth, error) {
	var g Growth
	for _, k := range []int{11, 17, 29, 41, 53, 71, 101, 131, 173, 211, 239} {
		text, err := Witness(k)
		if err != nil {
			return Growth{}, err
		}
		c, err := Compare(text, lzw.Config{}, Phased)
		if err != nil {
			return Growth{}, err
		}
		g.Points = append(g.Points, GrowthPoint{k, len(text), c.Greedy.Codes, c.Flexible.Codes})
	}
	g.GreedyExponent = g.exponent(func(p GrowthPoint) int { return p.Greedy })
	g.FlexibleExponent = g.exponent(func(p GrowthPoint) int { return p.Flexible })
	return g, nil
}

func (g Growth) exponent(count func(GrowthPoint) int) float64 {
	var sumX, sumY, sumXX, sumXY float64
	for _, p := range g.Points {
		x, y := math.Log(float64(p.K)), math.Log(float64(count(p)))
		sumX, sumY, sumXX, sumXY = sumX+x, sumY+y, sumXX+x*x, sumXY+x*y
	}
	n := float64(len(g.Points))
	return (n*sumXY - sumX*sumY) / (n*sumXX - sumX*sumX)
}
