package report

import (
	"fmt"
	"io"
	"strings"

	"flexz/bench"
	"flexz/internal/display"
	"flexz/lzw"
)

func describe(config lzw.Config) string {
	switch {
	case config.Kind == lzw.LZ77:
		return fmt.Sprintf("lz77, window %d", config.WindowSize())
	case config.Kind == lzw.Static:
		return "static"
	case config.Bits == 0:
		return config.Kind.String() + ", unbounded"
	case config.Kind == lzw.LZFG:
		return fmt.Sprintf("lzfg, %d bits", config.Bits)
	default:
		return fmt.Sprintf("%v, %d bits, %v", config.Kind, config.Bits, config.Full)
	}
}

func paragraph(text string) string { return display.Wrap("  ", strings.Fields(text)) }

func theorem(v bench.Verdict) string {
	if v.Applies {
		return paragraph("The theorem applies. " + v.Why)
	}
	return paragraph("The theorem does not apply. " + v.Why)
}

func counts(v bench.Verdict) string {
	return fmt.Sprintf("  greedy %s   flexible %s   minimum %s\n", display.Count(v.Greedy), display.Count(v.Flexible), display.Count(v.Minimum))
}

func lag(text []byte, l *bench.Lag) string {
	const before, after = 28, 8
	return paragraph(fmt.Sprintf("Flexible parsing first falls behind at byte %d: it gets there in %d codes, where %d do.", l.Offset, l.Flexible, l.Minimum)) +
		alignCuts(text, max(l.Offset-before, 0), min(l.Offset+after, len(text)), parse{"flexible", l.FlexibleCuts}, parse{"minimum", l.MinimumCuts})
}

// Verdict writes the outcome of verifying one text.
func Verdict(w io.Writer, name string, text []byte, config lzw.Config, v bench.Verdict) error {
	out := fmt.Sprintf("%s: %s bytes; %s\n", name, display.Count(len(text)), describe(config)) + counts(v)
	if v.Orphan == "" {
		out += "  The prefix property holds on this text.\n"
	} else {
		out += fmt.Sprintf("  The prefix property fails: there is a phrase without its prefix,\n    %s\n", quote(display.Text([]byte(v.Orphan))))
	}
	if out += theorem(v); v.Behind == nil {
		out += "  OK: flexible equals the minimum.\n"
	} else {
		out += lag(text, v.Behind)
	}
	_, err := io.WriteString(w, out)
	return err
}

// Censuses writes the outcome of an exhaustive search, with its shortest finds.
func Censuses(w io.Writer, config lzw.Config, censuses []bench.Census) error {
	var out strings.Builder
	rows := [][]string{{describe(config)}, {"length", "strings", "greedy loses", "flexible loses", "prefix missing"}}
	total := bench.Census{}
	add := func(sum *bench.Tally, t bench.Tally) string {
		if sum.Count += t.Count; sum.First == "" {
			sum.First = t.First
		}
		return display.Count(t.Count)
	}
	for _, c := range censuses {
		total.Strings += c.Strings
		rows = append(rows, []string{
			fmt.Sprint(c.Length), display.Count(c.Strings),
			add(&total.GreedyLoses, c.GreedyLoses), add(&total.FlexibleLoses, c.FlexibleLoses), add(&total.Orphans, c.Orphans),
		})
	}
	rows = append(rows, []string{
		"total", display.Count(total.Strings),
		display.Count(total.GreedyLoses.Count), display.Count(total.FlexibleLoses.Count), display.Count(total.Orphans.Count),
	})
	if err := display.Table(&out, "lrrrr", rows); err != nil {
		return err
	}
	if err := shortest(&out, config, total); err != nil {
		return err
	}
	_, err := io.WriteString(w, out.String())
	return err
}

func shortest(out *strings.Builder, config lzw.Config, total bench.Census) error {
	for _, find := range []struct {
		parser string
		bench.Tally
	}{{"Greedy", total.GreedyLoses}, {"Flexible", total.FlexibleLoses}} {
		if find.Count == 0 {
			fmt.Fprintf(out, "\n%s parsing equals the minimum on every string.\n", find.parser)
			continue
		}
		text := []byte(find.First)
		v, err := bench.Verify(text, config)
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "\n%s parsing first loses on %s\n%s", find.parser, display.Text(text), counts(v))
		if find.parser == "Flexible" {
			out.WriteString(lag(text, v.Behind))
		}
	}
	v, err := bench.Verify([]byte(total.Orphans.First), config)
	out.WriteString("\n" + theorem(v))
	return err
}

// Growth writes the witness's counts and their fitted exponents.
func Growth(w io.Writer, g bench.Growth) error {
	rows := [][]string{{"k", "bytes", "greedy", "flexible", "ratio"}}
	for _, p := range g.Points {
		rows = append(rows, []string{
			fmt.Sprint(p.K), display.Count(p.Bytes), display.Count(p.Greedy), display.Count(p.Flexible),
			fmt.Sprintf("%.2f", float64(p.Greedy)/float64(p.Flexible)),
		})
	}
	rows = append(rows, nil, []string{fmt.Sprintf("fitted exponents: greedy k^%.2f, flexible k^%.2f (Theorem 1: 1.5 and 1)", g.GreedyExponent, g.FlexibleExponent)})
	return display.Table(w, "rrrrr", rows)
}
