package report

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"flexz/bench"
	"flexz/internal/display"
	"flexz/lzw"
)

// Censuses writes the outcome of an exhaustive search, with its shortest finds.
func Censuses(w io.Writer, alphabet display.Alphabet, config lzw.Config, censuses []bench.Census) error {
	var out strings.Builder
	rows := [][]string{{describe(config)}, {"length", "strings", "greedy loses", "flexible loses", "prefix missing"}}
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
	out.WriteString(table("lrrrr", rows))
	if err := shortest(&out, alphabet, config, total); err != nil {
		return err
	}
	if v, _ := bench.Verify([]byte(strings.Repeat(cmp.Or(config.Start, "a")[:1], len(censuses))), config); v.Hindsight {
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
			out.WriteString(lag(Text{text, alphabet}, v))
		}
	}
	v, err := bench.Verify([]byte(total.Orphans.First), config)
	out.WriteString("\n" + theorem(v))
	return err
}
