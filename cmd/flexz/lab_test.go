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
	File, Dict                           string
	Bytes, Bits, Deflate, LZMA, Compress int
	Greedy, Flexible                     struct{ Codes, Bytes int }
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
	assert.Len(t, rows, 2*(9*2+3), "static, lz77 and triples have one size")
	assert.Regexp(t, `(?s)a\|aab\| +5 codes.*manual.*total.*witness.*3,851 +624 +83.8%.*fewer codes than greedy`, d.ok("compare", "--demo"))
	for flags, cause := range map[string]string{"": "--demo", "--dict static in": "--words", "--dict x in": "--dict takes", "--bits 30 in": "9 to 24"} {
		d.fails(cause, append([]string{"compare"}, strings.Fields(flags)...)...)
	}
}

func TestCompareParsesAFileWholeUnlessToldOtherwise(t *testing.T) {
	d := newDesk(t)
	d.write("a", sample.Periodic([]byte("abc\n"), 1<<20+100_000))
	type row struct {
		Flexible  struct{ Codes, Bytes int }
		BlockSize *int `json:"block_size"`
	}
	compare := func(args string) string { return d.ok(strings.Fields("compare --dict lzw --bits 14 " + args)...) }
	verified := parseJSON[[]struct{ Flexible int }](t, d.ok("verify", "--json", "--bits", "14", "a"))[0]
	whole := parseJSON[[]row](t, compare("--json a"))[0]
	assert.Equal(t, []int{verified.Flexible, 0}, []int{whole.Flexible.Codes, *whole.BlockSize})

	d.write("a", prose)
	cut := parseJSON[[]row](t, compare("--json --block-size 8KiB a"))[0]
	assert.Equal(t, 8192, *cut.BlockSize)
	assert.Len(t, d.pipe(prose, "--dict", "lzw", "--bits", "14", "--block-size", "8KiB"), cut.Flexible.Bytes)
	assert.Equal(t, "8192", parseCSV(t, compare("--csv --block-size 8KiB a"))[0]["block_size"])
	for _, form := range []string{"a", "--demo", "--html - a"} {
		assert.Contains(t, compare("--block-size 8KiB "+form), "blocks of 8,192 bytes", form)
	}
	assert.NotContains(t, compare("a"), "blocks")
	for _, size := range []string{"", "x", "-1", "2GiB"} {
		d.fails("--block-size takes a size", "compare", "--block-size="+size, "a")
	}
	require.NoError(t, os.Truncate(d.path("a"), 17<<20))
	d.fails("a: is over the limit of 16 MiB for fpap with phased codes in one block, which needs gigabytes of memory; use --block-size 16MiB",
		"compare", "--bits", "0", "a")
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
	d.fails("same file", "compare", "--html", name, name)
	d.ok("compare", "--html", "r.html", ".")
	d.ok("compare", "--html", "r.html", name) // an earlier report may be replaced
	page := string(d.read("r.html"))
	assert.NotContains(t, page, "<script")
	assert.NotContains(t, page, "://")
	assert.Contains(t, page, "&lt;script&gt;&amp;")

	charts := regexp.MustCompile(`base64,([^"]+)"`).FindAllStringSubmatch(page, -1)
	require.Len(t, charts, 7)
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
	assert.Contains(t, d.ok("trace", "--text", "aaabaaab"), "greedy    a|aa|b|aa|a|b|\nflexible  a|aa|b|a|aab|\n")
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
	for _, dict := range strings.Fields("lzw lz78 fpa fpap lzfg lzap lzy lzmw lz77 triples static semistatic") {
		args := []string{"trace", "-v", "--decode", "--bits", "9", "--dict", dict, "mixed"}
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
	large := string(d.pipe(prose[:4096], "trace", "--dot", "-"))
	assert.Regexp(t, `label="only 24 of the [\d,]+ phrases are drawn`, large)
	assert.Equal(t, 24, strings.Count(large, "dir=both"))
	d.fails("no tries", "trace", "--dot", "--dict", "lz77", "--text", "a")
}

func TestWitness(t *testing.T) {
	d := newDesk(t)
	assert.Len(t, d.ok("witness", "11"), 105)
	assert.Regexp(t, `greedy k\^1\.4\d, flexible k\^0\.9\d`, d.ok("witness", "--growth"))
	growth := parseJSON[struct {
		Points []struct{ K, Greedy, Flexible int }
	}](t, d.ok("witness", "--growth", "--json"))
	assert.Equal(t, []int{11, 47, 30}, []int{growth.Points[0].K, growth.Points[0].Greedy, growth.Points[0].Flexible})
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
	assert.Equal(t, "flexz lzw/16", results[2].Tool)
	assert.Len(t, d.pipe(prose, "--dict", "lzw", "--bits", "16"), results[2].Compressed)
	cmd := d.command("bench", "--levels", "1", "--chart", "c.svg", "a", "a")
	cmd.Env = append(cmd.Env, "PATH=")
	stdout, stderr := d.finish(cmd, 0)
	assert.Contains(t, stdout, "total (40,000 bytes)")
	assert.Contains(t, stderr, "left out: compress, gzip, bzip2, xz, zstd, bzip3, 7z, zpaq, kanzi")
	assert.Contains(t, string(d.read("c.svg")), ">flexz -1<")
}

func TestVerifyInScripts(t *testing.T) {
	d := newDesk(t)
	type check struct {
		Dict               string
		Greedy, Flexible   int
		Minimum, Hindsight *int
		Steps              int
		TrieNodes          int `json:"trie_nodes"`
		ReversedNodes      int `json:"reversed_nodes"`
		Lookahead          []int
		Scaling            []struct{ Bytes, Steps int }
	}
	d.write("a", prose[:3000])
	checks := parseJSON[[]check](t, d.ok("verify", "--json", "--dict", "lzw,fpa", "--lookahead", "2", "--scaling", "a"))
	lzw, fpa := checks[0], checks[1]
	assert.Equal(t, []int{lzw.Greedy, *lzw.Minimum, *lzw.Minimum}, lzw.Lookahead)
	assert.InDelta(t, 5*3000, lzw.Steps, 2*3000)
	assert.LessOrEqual(t, lzw.TrieNodes, lzw.ReversedNodes)
	assert.Equal(t, lzw.Steps, lzw.Scaling[len(lzw.Scaling)-1].Steps)
	assert.Nil(t, fpa.Minimum)
	assert.Equal(t, fpa.Flexible, *fpa.Hindsight)

	assert.NotContains(t, d.ok("verify", "--dict", "fpa", "a"), "minimum")
	assert.Regexp(t, `\nOK: .* in 2 of 3 checks, and hindsight in the rest.\n$`, d.ok("verify", "--dict", "triples,semistatic,fpa", "a"))
	assert.Regexp(t, `(?s)flexible 7 +minimum 6.*\nFAILED: .* 1 of 2 checks \(fpap\).\n$`, d.fails("", "verify", "--dict", "fpap,lzw", "--text", "abaabbabb"))
	assert.Regexp(t, `\nFAILED: not every input.*\n$`, d.fails("absent", "verify", "--dict", "lzw,lz78", "a", "absent"))
	assert.Contains(t, d.fails("", "verify", "--dict", "fpap", "--exhaustive", "9", "--json"), `"flexible_first_loses_on": "aaaaabaab"`)
}

func TestListsAndTextbookFlags(t *testing.T) {
	d := newDesk(t)
	assert.Len(t, parseJSON[[]comparison](t, d.ok("compare", "--json", "--dict", "lzw,lz77", "--full", "reset,lru", "--coder", "fixed,huffman", "--text", "abab")), 6)
	assert.Regexp(t, `(?s)lzw/2 reset fixed.*lzw/2 freeze phased`, d.ok("compare", "--dict", "lzw", "--start", "ab", "--bits", "2", "--full", "reset,freeze", "--coder", "fixed,phased", "--text", "abab"))
	assert.Regexp(t, `(?s)flexible codes\n  0 2 1 0 3\n.*flexible  1  3  4  6  8\n.*2 is not yet in its table`, d.ok("trace", "--start", "ab", "--decode", "--text", "aaabaaab"))
}

func TestLabMessagesAreOurOwn(t *testing.T) {
	d := newDesk(t)
	for args, message := range map[string]string{
		"compare --bits 9-12 a":        `--bits takes whole numbers with commas between them, not "9-12"`,
		"compare --csv --json a":       "--csv cannot go with --json",
		"compare --latex --markdown a": "--markdown cannot go with --latex",
		"compare --columns x a":        `--columns: "x" is not one of`,
		"compare --runs 0 a":           "--runs takes 1 or more",
		"verify --csv --json a":        "--csv cannot go with --json",
		"bench --csv --json a":         "--csv cannot go with --json",
		"compare --coder x a":          `--coder: "x" is not one of`,
		"compare --bits":               "--bits needs a value",
		"verify --exhaustive x":        "--exhaustive takes a whole number",
		"verify --start ab --text c":   `byte 0 is "c"`,
		"bench --levels 0 a":           "--levels takes 1 to 9, not 0",
		"trace":                        "trace needs a FILE or --text STRING\n",
		"trace a b":                    "trace takes one text",
		"witness":                      "witness needs a prime K, or --growth\n",
		"-T x":                         "--threads takes a whole number",
		"optimize -o x --in-place a":   "-o cannot go with --in-place",
	} {
		d.fails(message, strings.Fields(args)...)
	}
	for args, warning := range map[string]string{
		"--dict lz77 --bits 9": "--bits is ignored: it does not apply to lz77", "--growth 2": "--growth is ignored", "--full lru": "never full",
		"--dict lzw --window 9": "--window is ignored", "--alphabet a": "--alphabet is ignored", "--dict lzfg --bits 9 --full lru": "--full is ignored",
	} {
		_, stderr := d.finish(d.command(append(strings.Fields("verify --text a"), strings.Fields(args)...)...), 0)
		assert.Contains(t, stderr, warning)
	}
	_, stderr := d.finish(d.command("verify", "--text", "a", "--dict", "all", "--bits", "9", "--full", "lru", "--growth", "2", "--window", "9"), 0)
	assert.Empty(t, stderr)
}
