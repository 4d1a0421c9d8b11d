package report

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"flexz/bench"
	"flexz/internal/display"
	"flexz/lzw"
)

//go:embed page.html
var pageTemplate string

// A Page is what the HTML report shows.
type Page struct {
	Rows  []Row
	Table Table // of Rows
	// Sweep is the same files under two or more bounded sizes, in rising order.
	// It is empty if no dictionary has a size to vary.
	Sweep []Row
	// The excerpt and the figures of work are from Text, parsed under Dict.
	Name string
	Text []byte
	Dict Dict
}

const (
	// PageText is how much Text a Page uses.
	PageText = 1 << 20
	// The excerpt ends after excerptContext bytes, over which the dictionary warms up.
	excerptContext, excerptSize = 32 << 10, 400
)

var dictionaries = map[lzw.Kind]struct{ Rule, Theorem string }{
	lzw.LZW:        {"Follows the text while it is a phrase. Then adds that phrase plus the next byte, and starts again at that byte.", "holds"},
	lzw.LZ78:       {"Like lzw, but starts empty, and each code is a phrase and one literal byte.", "holds"},
	lzw.LZAP:       {"After its own greedy matches P and S, adds P plus each prefix of S.", "holds"},
	lzw.LZY:        {"Adds each byte to every suffix that is a phrase.", "holds, and greedy ties"},
	lzw.LZMW:       {"After its own greedy matches P and S, adds PS alone.", "fails, as prefixes are missing"},
	lzw.Static:     {"A given word list and its prefixes.", "holds"},
	lzw.Semistatic: {"A word list that a first pass chooses. It is sent ahead, and counts among the bytes.", "holds"},
	lzw.LZ77:       {"Every substring of a sliding window. A code is a match or a literal. Textbooks call it LZSS.", "holds, and greedy ties"},
	lzw.Triples:    {"Every substring of a sliding window. A code is a match and a literal. Textbooks call it LZ77.", "holds, and greedy ties"},
	lzw.FPA:        {"At each cut of the output, adds the longest match there plus one byte.", "does not apply, as it follows the cuts"},
	lzw.FPAP:       {"After output phrases P and S, adds P plus each prefix of S.", "does not apply, as it follows the cuts"},
	lzw.LZFG:       {"At each cut of the output, adds every prefix of the text from there on.", "does not apply, as it follows the cuts"},
}

// view is what the template shows.
type view struct {
	Finding, Scope string
	Notes          []string
	Totals         [][]string
	Dictionaries   [][3]string
	Bars           []barGroup
	Zero           float64
	Sizes, Work    []figure
	Witness        figure
	// Unsized names the dictionaries that have no figure among Sizes, and Unpaired
	// the one that Work is not of, though it was asked for.
	Unsized          []string
	Unpaired         string
	Table            Table
	Name, Dict, Pair string
	From             int
	Parses           []excerptParse
}

type excerptParse struct {
	Name    string
	Phrases []excerptPhrase
}

type excerptPhrase struct {
	Text string
	// Differs is set if the other parse lacks this phrase.
	Differs bool
}

// IsPage reports whether data is a page that HTML wrote.
func IsPage(data []byte) bool { return hasHeadOf(data, pageTemplate) }

func hasHeadOf(data []byte, page string) bool {
	head, _, _ := strings.Cut(page, "<style>")
	return bytes.HasPrefix(data, []byte(head))
}

// HTML writes one page that needs no other file.
func HTML(w io.Writer, p Page) error {
	v := view{Finding: finding(p.Rows), Notes: notes(p.Rows), Table: p.Table, Name: display.Name(p.Name), Dict: p.Dict.describe()}
	v.Bars, v.Zero = savingBars(p.Rows)
	v.addTotals(p.Rows)
	if err := cmp.Or(v.addFigures(p), v.addExcerpt(p.Text[:min(len(p.Text), excerptContext)], p.Dict.Config)); err != nil {
		return err
	}
	return template.Must(template.New("page").Parse(pageTemplate)).Execute(w, v)
}

func (v *view) addTotals(rows []Row) {
	sums, setting := totals(rows), settingsOf(rows)
	v.Scope = fmt.Sprintf("%s, %s in all", display.Plural(len(byFile(totalled(rows))), "text"), display.Plural(sums[0].Bytes, "byte"))
	if !strings.Contains(setting(rows[0]), rows[0].Coder.String()) {
		v.Scope += fmt.Sprintf("; %v codes", rows[0].Coder)
	}
	if rows[0].Bits > 0 && !strings.Contains(setting(rows[0]), rows[0].Full.String()) {
		v.Scope += fmt.Sprintf("; policy when full: %v", rows[0].Full)
	}
	for i, r := range sums {
		v.Totals = append(v.Totals, []string{
			setting(r), display.Count(r.Greedy.Bytes), display.Count(r.Flexible.Bytes), percent(r.bytesSaved()), percent(r.codesSaved()),
		})
		if d := dictionaries[r.Dict]; i == 0 || r.Dict != sums[i-1].Dict {
			v.Dictionaries = append(v.Dictionaries, [3]string{r.DictName, d.Rule, d.Theorem})
		}
	}
}

func (v *view) addFigures(p Page) error {
	growth, err := bench.MeasureGrowth()
	if err != nil {
		return err
	}
	witness := witnessPlot(growth)
	v.Sizes, v.Witness = sizeFigures(totals(p.Sweep)), drawFigure("Codes on the witness", witness.x, witness.y, witness.curves...)
	for _, d := range v.Dictionaries {
		if !slices.ContainsFunc(v.Sizes, func(f figure) bool { return f.Title == d[0] }) {
			v.Unsized = append(v.Unsized, d[0])
		}
	}
	d := p.Dict
	if !hasTriePair(d.Kind) {
		v.Unpaired, d = d.Name, Dict{Name: lzw.LZW.String()}
	}
	points, err := bench.MeasureScaling(p.Text, d.Config)
	if len(points) > 1 {
		v.Work, v.Pair = scalingFigures(points), d.describe()
	}
	return err
}

func (v *view) addExcerpt(text []byte, config lzw.Config) error {
	trace, err := bench.TraceParse(text, config)
	if err != nil || len(text) == 0 {
		return err
	}
	from := max(len(text)-excerptSize, 0)
	greedy, flexible := parseOf("Greedy", trace.Greedy), parseOf("Flexible", trace.Flexible)
	for from > 0 && from > len(text)-2*excerptSize && (!greedy.cutsAt(from) || !flexible.cutsAt(from)) {
		from--
	}
	v.From, v.Parses = from, []excerptParse{excerpt(text, from, greedy, flexible), excerpt(text, from, flexible, greedy)}
	return nil
}

func excerpt(text []byte, from int, own, other parse) excerptParse {
	e := excerptParse{Name: own.name}
	start, phrase := from, excerptPhrase{}
	for _, g := range glyphs(Text{Symbols: text}, from, len(text), []parse{own, other}) {
		phrase.Text += g.shape
		phrase.Differs = phrase.Differs || own.cutsAt(g.End) != other.cutsAt(g.End) || start > 0 && !other.cutsAt(start)
		if own.cutsAt(g.End) {
			e.Phrases = append(e.Phrases, phrase)
			start, phrase = g.End, excerptPhrase{}
		}
	}
	return e
}
