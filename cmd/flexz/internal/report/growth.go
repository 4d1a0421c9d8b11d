package report

import (
	"fmt"
	"io"

	"flexz/bench"
	"flexz/internal/display"
)

// Growth writes the witness's counts and their fitted exponents.
func Growth(w io.Writer, g bench.Growth, asJSON bool) error {
	if asJSON {
		type point struct {
			K        int `json:"k"`
			Bytes    int `json:"bytes"`
			Greedy   int `json:"greedy"`
			Flexible int `json:"flexible"`
		}
		all := struct {
			Points           []point `json:"points"`
			GreedyExponent   float64 `json:"greedy_exponent"`
			FlexibleExponent float64 `json:"flexible_exponent"`
		}{nil, g.GreedyExponent, g.FlexibleExponent}
		for _, p := range g.Points {
			all.Points = append(all.Points, point(p))
		}
		return JSON(w, all)
	}
	rows := [][]string{{"k", "bytes", "greedy", "flexible", "ratio"}}
	for _, p := range g.Points {
		rows = append(rows, []string{
			fmt.Sprint(p.K), display.Count(p.Bytes), display.Count(p.Greedy), display.Count(p.Flexible),
			fmt.Sprintf("%.2f", float64(p.Greedy)/float64(p.Flexible)),
		})
	}
	rows = append(rows, nil, []string{fmt.Sprintf("fitted exponents: greedy k^%.2f, flexible k^%.2f (Theorem 1: 1.5 and 1)", g.GreedyExponent, g.FlexibleExponent)})
	_, err := io.WriteString(w, display.Table("rrrrr", rows))
	return err
}
