package main

import (
	"encoding/base64"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"html"
	"io"
	"os"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/display"
	"flexz/internal/sample"
	"flexz/internal/testenv"
)

// comparison spells out the promised field names.
type comparison struct {
	File, Dict                 string
	Bytes, Bits, Deflate, LZMA int
	Greedy, Flexible           struct{ Codes, Bytes int }
}

func parseJSON[T any](t *testing.T, text string) (value T) {
	require.NoError(t, json.Unmarshal([]byte(text), &value))
	return value
}

func TestCompare(t *testing.T) {
	d := newDesk(t)
	d.write("in/w", []byte(d.ok("witness", "101")))
	d.write("in/deep/empty", nil)
	d.write("words", []byte("ab\n"))
	rows := parseJSON[[]comparison](t, d.fails("absent: ", "compare", "--json", "--dict", "lzw", "--bits", "0", "absent", "in/w"))
	require.Len(t, rows, 1)
	assert.Equal(t, []int{9723, 1128, 273}, []int{rows[0].Bytes, rows[0].Greedy.Codes, rows[0].Flexible.Codes})
	assert.Len(t, d.pipe(d.read("in/w"), "--dict", "lzw", "--bits", "0"), rows[0].Flexible.Bytes)
	assert.Positive(t, min(rows[0].Deflate, rows[0].LZMA))

	rows = parseJSON[[]comparison](t, d.ok("compare", "--json", "--dict", "all", "--words", "words", "--bits", "12,9", "--full", "lru", "in"))
	assert.Len(t, rows, 2*(8*2+2), "static and lz77 have one size")
	assert.Regexp(t, `(?s)manual.*witness.*3,851 +624 +83.8%.*total`, d.ok("compare", "--demo"))
	for flags, cause := range map[string]string{"": "--demo", "--dict static in": "--words", "--dict x in": "--dict takes", "--bits 30 in": "9 to 24"} {
		d.fails(cause, append([]string{"compare"}, strings.Fields(flags)...)...)
	}
}

func TestCSVKeepsNamesAsText(t *testing.T) {
	d := newDesk(t)
	names := []string{"=1+1", "@x", "-2", "007", "1e5", "a,b", "book1"}
	for _, name := range names {
		d.write(name, []byte("abab"))
	}
	records, err := csv.NewReader(strings.NewReader(d.ok(append([]string{"compare", "--csv", "--dict", "lzw", "--"}, names...)...))).ReadAll()
	require.NoError(t, err)
	for i, want := range []string{"file", "'=1+1", "'@x", "'-2", "'007", "'1e5", "a,b", "book1"} {
		assert.Equal(t, want, records[i][0])
	}
}

func TestHTMLReport(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the file name is not allowed there")
	}
	d := newDesk(t)
	const name = `<script>&"x`
	d.write(name, append(prose[:3000:3000], "</div><script>alert(1)</script>"...))
	d.fails("already exists", "compare", "--html", name, name)
	d.ok("compare", "--html", "r.html", ".")
	d.ok("compare", "--html", "r.html", name) // an earlier report may be replaced
	page := string(d.read("r.html"))
	assert.NotContains(t, page, "<script")
	assert.NotContains(t, page, "://")
	assert.Contains(t, page, "&lt;script&gt;&amp;")

	charts := regexp.MustCompile(`base64,([^"]+)"`).FindAllStringSubmatch(page, -1)
	require.Len(t, charts, 3)
	for _, chart := range charts {
		svg, err := base64.StdEncoding.DecodeString(html.UnescapeString(chart[1]))
		require.NoError(t, err)
		assert.NotContains(t, string(svg), "<script")
		for decoder := xml.NewDecoder(strings.NewReader(string(svg))); !errors.Is(err, io.EOF); {
			require.NoError(t, err)
			_, err = decoder.Token()
		}
	}
	d.write("empty", nil)
	d.ok("compare", "--html", "r.html", "empty")
	d.ok("compare", "--html", "r.html", "--dict", "lz77", name)
}

func TestVerify(t *testing.T) {
	d := newDesk(t)
	d.write("a", []byte("aaaababaabaab"))
	assert.Regexp(t, `(?s)property holds.*theorem applies.*OK`, d.ok("verify", "--bits", "9", "--full", "lru", "a"))
	assert.Contains(t, d.ok("verify", "--dict", "fpa", "a"), "does not apply")
	assert.Regexp(t, `(?s)flexible 9 +minimum 8.*property fails.*falls behind at byte 13`, d.fails("", "verify", "--dict", "lzmw", "a"))
	assert.Regexp(t, `(?s)total +510 +6 +0 .*first loses on aaabaaab`, d.ok("verify", "--exhaustive", "8"))
	assert.Contains(t, d.fails("", "verify", "--dict", "lzmw", "--exhaustive", "13"), "Flexible parsing first loses on aaaababaabaab")
	d.fails("25 is the longest", "verify", "--exhaustive", "40")
	require.NoError(t, os.Truncate(d.path("a"), 65<<20))
	d.fails("over the limit of 64 MiB", "verify", "a")
}

func TestTrace(t *testing.T) {
	d := newDesk(t)
	assert.Contains(t, d.ok("trace", "--text", "aaabaaab"), "greedy    a|aa|b|a a|a|b|\nflexible  a|aa|b|a|a a b|\n")
	assert.Contains(t, d.ok("trace", "--text", "Б Б"), "Б|·|␣|Б|")
	trace := parseJSON[struct {
		Flexible struct {
			Phrases []struct{ Text string }
			Steps   []struct{ Move string }
		}
	}](t, d.ok("trace", "--json", "--text", "aaabaaab"))
	assert.Equal(t, "aab", trace.Flexible.Phrases[4].Text)
	assert.Equal(t, "contract", trace.Flexible.Steps[1].Move)

	d.write("words", []byte("日本\n"))
	d.write("mixed", append([]byte(strings.Repeat("日本語 e\u0301\x1b[2J\u202e|\n", 60)), append(make([]byte, 900), sample.Random(1, 300, 256)...)...))
	for _, dict := range strings.Fields("lzw lz78 fpa fpap lzap lzy lzmw lz77 static") {
		args := []string{"trace", "-v", "--bits", "9", "--dict", dict, "mixed"}
		if dict == "static" {
			args = append(args, "--words", "words")
		}
		for line := range strings.Lines(d.ok(args...)) {
			line = strings.TrimSuffix(line, "\n")
			require.LessOrEqual(t, display.Width(line), display.Columns, line)
			require.True(t, line == "" || display.Name(line) == line, "%q is not all printable", line)
		}
	}
}

func TestGraphvizReadsTheDrawing(t *testing.T) {
	d := newDesk(t)
	for _, dict := range []string{"lzw", "lz78", "lzmw"} {
		dot := d.pipe([]byte(`"];\N&lt;"];\N&lt;`+"\xff\n"), "trace", "--dot", "--dict", dict, "-")
		assert.Contains(t, string(dot), "dir=both")
		assert.Contains(t, string(testenv.Run(t, dot, "dot", "-Tsvg")), "&quot;")
	}
	d.fails("no tries", "trace", "--dot", "--dict", "lz77", "--text", "a")
}

func TestWitness(t *testing.T) {
	d := newDesk(t)
	assert.Len(t, d.ok("witness", "11"), 105)
	assert.Regexp(t, `greedy k\^1\.4\d, flexible k\^0\.9\d`, d.ok("witness", "--growth"))
	d.fails("3 x 5", "witness", "15")
}

func TestBench(t *testing.T) {
	d := newDesk(t)
	d.write("a", prose)
	results := parseJSON[[]struct {
		Tool       string
		Compressed int
		Decompress struct{ Seconds float64 }
	}](t, d.ok("bench", "--json", "--levels", "1,9", "a"))
	assert.Equal(t, "flexz -9", results[1].Tool)
	assert.Len(t, d.pipe(prose, "-9"), results[1].Compressed)
	assert.Positive(t, results[1].Decompress.Seconds)
	assert.Contains(t, d.ok("bench", "--levels", "1", "a", "a"), "total (40,000 bytes)")
}
