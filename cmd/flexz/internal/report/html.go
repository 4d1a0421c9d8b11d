package report

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
	"strings"

	"flexz/bench"
	"flexz/internal/display"
	"flexz/lzw"
)

//go:embed page.html
var pageTemplate string

// A Page is what the HTML report shows.
type Page struct {
	Rows []Row
	// Sweep is the same files under two or more bounded sizes, in rising order.
	// It is empty if no dictionary has a size to vary.
	Sweep []Row
	// The excerpt is the end of Text, parsed under Config.
	Name   string
	Text   []byte
	Config lzw.Config
}

// ExcerptContext is how much Text a Page needs, for a dictionary to warm up.
const ExcerptContext = 32 << 10

const excerptSize = 480

type figure struct {
	Title, Caption string
	// Image is a data URL. A browser runs no script in an image.
	Image template.URL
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
func IsPage(data []byte) bool {
	head, _, _ := strings.Cut(pageTemplate, "<style>")
	return bytes.HasPrefix(data, []byte(head))
}

// HTML writes one page that needs no other file.
func HTML(w io.Writer, p Page) error {
	figures, err := p.figures()
	if err != nil {
		return err
	}
	trace, err := bench.TraceParse(p.Text, p.Config)
	if err != nil {
		return err
	}
	page, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return err
	}
	from := max(len(p.Text)-excerptSize, 0)
	greedy, flexible := parseOf("Greedy", trace.Greedy), parseOf("Flexible", trace.Flexible)
	for from > 0 && from > len(p.Text)-2*excerptSize && (!greedy.cutsAt(from) || !flexible.cutsAt(from)) {
		from--
	}
	return page.Execute(w, struct {
		Figures    []figure
		Head, Body [][]string
		First      Row
		Name, Dict string
		From       int
		Parses     []excerptParse
	}{
		figures, tableHead, tableBody(p.Rows), p.Rows[0], display.Name(p.Name), describe(p.Config), from,
		[]excerptParse{excerpt(p.Text, from, greedy, flexible), excerpt(p.Text, from, flexible, greedy)},
	})
}

func (p Page) figures() (figures []figure, err error) {
	add := func(title, caption string, draw func() ([]byte, error)) {
		var svg []byte
		if err == nil {
			svg, err = draw()
		}
		figures = append(figures, figure{title, caption, template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg))})
	}
	add("Saving by file and dictionary", "Bytes that flexible parsing saves over greedy, at the largest dictionary size measured.",
		func() ([]byte, error) { return savingChart(byFile(p.Rows)) })
	if len(p.Sweep) > 0 {
		add("Size against dictionary bits", "All files together. Dashed lines are greedy, solid lines flexible.",
			func() ([]byte, error) { return bitsChart(totals(p.Sweep)) })
	}
	add("The witness", "On the text of Theorem 1, greedy parsing falls ever further behind.", func() ([]byte, error) {
		growth, err := bench.MeasureGrowth()
		if err != nil {
			return nil, err
		}
		return witnessChart(growth)
	})
	return figures, err
}

func excerpt(text []byte, from int, own, other parse) excerptParse {
	e := excerptParse{Name: own.name}
	var shapes strings.Builder
	start, differs := from, false
	drawn := glyphs(text, from, len(text), []parse{own, other})
	for i, g := range drawn {
		shapes.WriteString(g.shape)
		end := len(text)
		if i+1 < len(drawn) {
			end = drawn[i+1].start
		}
		if differs = differs || own.cutsAt(end) != other.cutsAt(end); own.cutsAt(end) {
			e.Phrases = append(e.Phrases, excerptPhrase{shapes.String(), differs || start > 0 && !other.cutsAt(start)})
			shapes.Reset()
			start, differs = end, false
		}
	}
	return e
}
