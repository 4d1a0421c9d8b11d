package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"flexz/bench"
	"flexz/fp"
	"flexz/internal/display"
	"flexz/lzw"
)

func theorem(v bench.Verdict) string {
	if v.Applies {
		return paragraph("The theorem applies. " + v.Why)
	}
	return paragraph("The theorem does not apply. " + v.Why)
}

// bound names what flexible parsing is held to.
func bound(v bench.Verdict) string {
	if v.Hindsight {
		return "hindsight"
	}
	return "minimum"
}

func counts(v bench.Verdict) string {
	return fmt.Sprintf("  greedy %s   flexible %s   %s %s\n", display.Count(v.Greedy), display.Count(v.Flexible), bound(v), display.Count(v.Minimum))
}

func lag(text Text, v bench.Verdict) string {
	const before, after = 28, 8
	l := v.Behind
	return paragraph(fmt.Sprintf("Flexible parsing falls behind at %s %d: it gets there in %d codes, where %d do.", text.Unit(), l.Offset, l.Flexible, l.Minimum)) +
		alignCuts(text, max(l.Offset-before, 0), min(l.Offset+after, len(text.Symbols)), parse{"flexible", l.FlexibleCuts}, parse{bound(v), l.MinimumCuts})
}

// Verdict gives the outcome of verifying one text.
func Verdict(name string, text Text, c Check) string {
	v := c.verdict
	var out strings.Builder
	fmt.Fprintf(&out, "%s: %s; %s\n%s", name, text.size(), c.dict.describe(), counts(v))
	if c.Lookahead != nil {
		var parts []string
		for depth, count := range c.Lookahead {
			parts = append(parts, fmt.Sprintf("%d: %s ", depth, display.Count(count)))
		}
		out.WriteString("  codes by phrases of lookahead\n" + strings.ReplaceAll(display.Wrap("    ", parts), " \n", "\n"))
	}
	out.WriteString(work(v.Work, text))
	if v.Orphan == "" {
		out.WriteString("  The prefix property holds on this text.\n")
	} else {
		fmt.Fprintf(&out, "  The prefix property fails: there is a phrase without its prefix,\n    %s\n", quote(text.Spell([]byte(v.Orphan))))
	}
	out.WriteString(theorem(v))
	switch {
	case v.Behind != nil:
		out.WriteString(lag(text, v))
	case !v.Hindsight:
		out.WriteString("  OK: flexible equals the minimum.\n")
	case v.Greedy < v.Flexible:
		out.WriteString("  Flexible equals hindsight, yet greedy does better with its own dictionary.\n")
	default:
		out.WriteString("  Flexible equals hindsight. The fewest codes possible are not known.\n")
	}
	if len(c.Scaling) > 0 {
		out.WriteString(display.Table("rrrrrrrrr", scalingTable(c.Scaling, text.Unit())))
	}
	return out.String()
}

func perByte(steps int64, bytes int) string {
	return fmt.Sprintf("%.2f", float64(steps)/float64(max(bytes, 1)))
}

func work(w fp.Work, text Text) string {
	bytes, unit := len(text.Symbols), text.Unit()
	delay := fmt.Sprintf("  delay: at most %s from reading a %s to writing its code\n", display.Plural(w.Delay, unit), unit)
	if w.Nodes == 0 && bytes > 0 {
		return "  steps, nodes: none, as this dictionary is searched without the trie pair\n" + delay
	}
	return fmt.Sprintf("  steps: %s = %s extend + %s contract + %s insert\n", display.Count(w.Steps()), display.Count(w.Extend), display.Count(w.Contract), display.Count(w.Insert)) +
		fmt.Sprintf("  a %s: %s = %s extend + %s contract + %s insert\n", unit, perByte(w.Steps(), bytes), perByte(w.Extend, bytes), perByte(w.Contract, bytes), perByte(w.Insert, bytes)) +
		fmt.Sprintf("  nodes: %s in the trie and %s in the reversed trie, for %s\n", display.Count(w.Nodes), display.Count(w.ReversedNodes), display.Plural(w.Phrases, "phrase")) + delay
}

func scalingTable(points []scalePoint, unit string) [][]string {
	rows := [][]string{
		nil, {"", "", "steps", "", "trie", "reversed", "", "naive", "probes"},
		{unit + "s", "steps", "a " + unit, "phrases", "nodes", "nodes", "delay", "probes", "a " + unit},
	}
	for _, p := range points {
		row := []string{display.Count(p.Bytes), "-", "-", "-", "-", "-", display.Count(p.Delay), "-", "-"}
		if p.Steps != nil {
			copy(row[1:], []string{
				display.Count(*p.Steps), perByte(*p.Steps, p.Bytes), display.Count(*p.Phrases), display.Count(*p.TrieNodes), display.Count(*p.ReversedNodes),
			})
		}
		if p.NaiveProbes != nil {
			row[7], row[8] = display.Count(*p.NaiveProbes), perByte(*p.NaiveProbes, p.Bytes)
		}
		rows = append(rows, row)
	}
	return append(rows, nil)
}

// Summary ends several checks with one line, which starts with OK only if the exit
// status is 0.
func Summary(checks []Check, incomplete bool) string {
	var behind []string
	failures, unknown := 0, 0
	for _, c := range checks {
		if !c.OK && !slices.Contains(behind, c.dict.Name) {
			behind = append(behind, c.dict.Name)
		}
		if !c.OK {
			failures++
		} else if c.Hindsight != nil {
			unknown++
		}
	}
	line := fmt.Sprintf("OK: flexible equals the minimum in all %d checks.", len(checks))
	switch {
	case failures > 0:
		line = fmt.Sprintf("FAILED: flexible is behind in %d of %d checks (%s).", failures, len(checks), strings.Join(behind, ", "))
	case incomplete:
		line = "FAILED: not every input could be checked."
	case unknown == len(checks):
		line = fmt.Sprintf("OK: flexible equals hindsight in all %d checks.", unknown)
	case unknown > 0:
		line = fmt.Sprintf("OK: flexible equals the minimum in %d of %d checks, and hindsight in the rest.", len(checks)-unknown, len(checks))
	}
	return "\n" + line + "\n"
}

// Censuses writes the outcome of an exhaustive search, with its shortest finds.
func Censuses(w io.Writer, alphabet display.Alphabet, d Dict, censuses []bench.Census) error {
	var out strings.Builder
	rows := [][]string{{d.describe()}, {"length", "strings", "greedy loses", "flexible loses", "prefix missing"}}
	total := bench.Census{}
	add := func(sum *bench.Tally, t bench.Tally) string {
		sum.Count, sum.First = sum.Count+t.Count, cmp.Or(sum.First, t.First)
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
	out.WriteString(display.Table("lrrrr", rows))
	if err := shortest(&out, alphabet, d.Config, total); err != nil {
		return err
	}
	if v, _ := bench.Verify([]byte(strings.Repeat(cmp.Or(d.Start, "a")[:1], len(censuses))), d.Config); v.Hindsight {
		out.WriteString(paragraph(fmt.Sprintf("Past length %d the parsers are held to hindsight, which is no minimum.", bench.SearchLimit)))
	}
	_, err := io.WriteString(w, out.String())
	return err
}

func shortest(out *strings.Builder, alphabet display.Alphabet, config lzw.Config, total bench.Census) error {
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
		fmt.Fprintf(out, "\n%s parsing first loses on %s\n%s", find.parser, alphabet.Spell(text), counts(v))
		if find.parser == "Flexible" {
			out.WriteString(lag(Text{Symbols: text, Alphabet: alphabet}, v))
		}
	}
	v, err := bench.Verify([]byte(total.Orphans.First), config)
	out.WriteString("\n" + theorem(v))
	return err
}
