package main

import (
	"fmt"
	"html"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const banana = "БанБананана#"

func TestLettersAreSymbols(t *testing.T) {
	d := newDesk(t)
	assert.Regexp(t, `(?s)12 letters.*greedy    Б\|а\|н\|Ба\|н\|ан\|ана\|#\|\n.*128  "Б".*261  "ана".*261 +"ана"`, d.ok("trace", "--letters", "--decode", "--text", banana))
	assert.Contains(t, d.ok("trace", "--letters", "--start", "Бан#", "--bits", "4", "--text", banana), "greedy codes\n  0 1 2 4 2 5 9 3\n")
	assert.Contains(t, d.ok("trace", "--letters", "--dict", "lz78", "--text", banana), "0+Б 0+а 0+н 1+а")
	assert.Contains(t, d.ok("trace", "--letters", "--dot", "--text", banana), `label="наБ\n259"`)
	assert.Contains(t, d.ok("trace", "--letters", "--json", "--text", banana), `"text": "ана"`)
	d.write("words", []byte("Банан\nдом\n"))
	assert.Contains(t, d.ok("trace", "--letters", "--words", "words", "--text", banana), "greedy    Бан|Банан|а|н|а|#|\n")
	d.write("text", []byte(banana))
	assert.Contains(t, d.ok("trace", "--letters", "--bytes", "5", "text"), "on 2 letters")

	checks := parseJSON[[]struct{ Bytes, Letters, Greedy, Minimum int }](t, d.ok("verify", "--letters", "--json", "text"))
	assert.Equal(t, "[{23 12 8 8}]", fmt.Sprint(checks))
	assert.Contains(t, d.ok("verify", "--letters", "--alphabet", "ая", "--exhaustive", "8"), "first loses on аааяааая")
	assert.Regexp(t, `(?s)13 letters.*behind at letter 13.*flexible  а\|а\|аа\|я`, d.fails("", "verify", "--letters", "--dict", "lzmw", "--text", "ааааяаяааяаая"))

	d.write("cp1251", []byte("\xc1\xe0\xed"))
	d.fails("cp1251: --letters cannot take a text that is not UTF-8", "verify", "--letters", "cp1251")
	d.fails(`letter 2 is "н", which is not among the letters "Ба"`, "trace", "--letters", "--start", "Ба", "text")
	d.fails("must all differ", "trace", "--letters", "--start", "БаБ", "text")
	d.fails("add --letters", "trace", "--start", "Ба", "text")
}

func TestTextbookWindows(t *testing.T) {
	d := newDesk(t)
	const text = "abababababab"
	assert.Contains(t, d.ok("trace", "--longest", "3", "--text", text), "greedy    a|b|ab|aba|bab|ab|\n")
	assert.Contains(t, d.ok("trace", "--dict", "triples", "--longest", "2", "--text", text), "(0,0,a) (0,0,b) (2,2,a) (2,2,b) (2,2,a) (0,0,b)")
	assert.Regexp(t, `(?s)longest match 3\n  greedy 6 +flexible 6 +minimum 6`, d.ok("verify", "--dict", "lzss", "--longest", "3", "--text", text))
	assert.Equal(t, 6, parseJSON[[]comparison](t, d.ok("compare", "--json", "--longest", "3", "--text", text))[0].Greedy.Codes)
	d.fails("--longest must be 1 or more", "trace", "--longest", "0", "--text", text)
	d.fails("must be 1 to 65536", "trace", "--longest", "70000", "--text", text)
	_, stderr := d.finish(d.command("trace", "--dict", "lzw", "--longest", "3", "--text", text), 0)
	assert.Contains(t, stderr, "--longest is ignored")
}

func TestADictionaryAnswersUnderTheNameThatItWasAskedBy(t *testing.T) {
	d := newDesk(t)
	run := func(command, name string) string {
		return d.ok(append(strings.Fields(command), "--dict", name, "--text", "abababababab")...)
	}
	assert.Equal(t, strings.Replace(run("trace", "lz77"), "lz77 on", "lzss on", 1), run("trace", "lzss"))
	for _, command := range []string{"trace --html -", "verify", "compare", "compare --html -"} {
		assert.Contains(t, run(command, "lzss"), "lzss", command)
		assert.NotContains(t, run(command, "lzss"), "lz77", command)
	}
	d.fails("lzss has no tries", "trace", "--dot", "--dict", "lzss", "--text", "a")
	assert.Contains(t, run("trace --json", "lzss"), `"dict": "lz77"`, "programs know it by one name")
}

func TestTraceNamesACodeInOneWay(t *testing.T) {
	d := newDesk(t)
	assert.Regexp(t, `(?s)flexible codes\n  97 98 256\n.*\n  256 +"ab".*\n    256 is not yet in its table.*copy 2 bytes from 2`, d.ok("trace", "--dict", "lzmw", "--decode", "--text", "abab"))

	// In a full table the value sent is not the number that the phrase gets.
	recycled := d.ok("trace", "--dict", "lzmw", "--start", "abc", "--bits", "3", "--full", "lru", "--decode", "--text", "abcacbbaba")
	assert.Regexp(t, `\n  copy\(2,2\) +"ba".*\n    the phrase is not yet in its table`, recycled)
}

func TestTraceExplainsTheCodeThatLRUKeeps(t *testing.T) {
	d := newDesk(t)
	trace := func(policy string) string {
		return d.ok("trace", "--start", "ab", "--bits", "3", "--full", policy, "--text", "abababaabaabaaabbbababab")
	}
	assert.Contains(t, trace("lru"), "No phrase is given code 7.")
	assert.NotContains(t, trace("freeze"), "No phrase is given")
}

func TestTraceStartsFromAnyByte(t *testing.T) {
	d := newDesk(t)
	const text = "title aaabaaab"
	d.write("text", []byte(text+" end"))
	later := d.ok("trace", "--from", "6", "--bytes", "8", "text")
	assert.Regexp(t, `(?s)^lzw on 8 bytes from byte 6: greedy writes 6 codes, flexible 5.*flexible  a\|aa\|b\|a\|aab\|\n`, later)
	assert.Equal(t, later, d.ok("trace", "--from", "6", "--text", text))
	assert.Equal(t, later, string(d.pipe([]byte(text), "trace", "--from", "6", "-")))
	assert.Contains(t, d.ok("trace", "--json", "--from", "6", "text"), `"from": 6`)
	assert.Contains(t, d.ok("trace", "--letters", "--from", "1", "--text", banana), "11 letters from byte 2")
	d.fails("text: has nothing from byte 18 on", "trace", "--from", "18", "text")
	d.fails("--from: it takes a size", "trace", "--from", "-1", "text")
}

func TestTraceListsTheFirstDictionary(t *testing.T) {
	d := newDesk(t)
	d.write("words", []byte("abab\nba\n"))
	assert.Regexp(t, `256  "ab"\n +257  "aba"\n +258  "abab"\n +259  "ba"\n`, d.ok("trace", "--words", "words", "--text", "abab"))
	assert.Regexp(t, `at the start\n.*\n +256  "ab"`, d.ok("trace", "--dict", "semistatic", "--text", strings.Repeat("ab", 100)))
	assert.Regexp(t, `0  "b"\n +1  "a"\n`, d.ok("trace", "--start", "ba", "--text", "abab"))
	d.write("words", []byte("ab\n"+strings.Repeat("c", 301)))
	assert.Contains(t, d.ok("trace", "--words", "words", "--text", "abab"), "256  \"ab\"\n  and 300 phrases that neither parse uses\n")
}

func TestOnlyTheTextStandsBetweenBars(t *testing.T) {
	d := newDesk(t)
	const text = "aaabaaabbabbaaababababaabaabaaabbbababbb"
	lines := regexp.MustCompile(`(?m)^(?:greedy    |flexible  )(.*\|)$`).FindAllStringSubmatch(d.ok("trace", "--text", text), -1)
	require.Len(t, lines, 2)
	assert.NotEqual(t, len(lines[0][1]), len(lines[1][1]))
	for _, line := range lines {
		assert.Equal(t, text, strings.ReplaceAll(line[1], "|", ""))
	}
}

func TestRefusalsPointTheRightWay(t *testing.T) {
	d := newDesk(t)
	d.fails(`or triples; not "x"`, "trace", "--dict", "x", "--text", "a")
	d.fails(`or triples; not "all"`, "trace", "--dict", "all", "--text", "a")
	d.fails(`or all; not "x"`, "verify", "--dict", "x", "--text", "a")
	assert.NotContains(t, d.ok("__complete", "trace", "--dict", ""), "all")
	for _, command := range []string{"trace", "verify", "compare"} {
		d.fails("fewer go with --start", command, "--bits", "4", "--text", "a")
	}
	d.fails("room for the letters of --start", "trace", "--bits", "1", "--start", "ab", "--text", "a")
}

func TestTheDrawingLeavesOutEvictedPhrases(t *testing.T) {
	d := newDesk(t)
	dot := d.ok("trace", "--dot", "--start", "ab", "--bits", "3", "--full", "lru", "--text", "aaabaaabbabbaaababababaabaabaaab")
	assert.Equal(t, 7, strings.Count(dot, "dir=both"))
}

func TestTheDemoShowsTheWitnessApart(t *testing.T) {
	d := newDesk(t)
	var sum comparison
	for _, row := range parseJSON[[]comparison](t, d.ok("compare", "--demo", "--dict", "lzw", "--json")) {
		if !strings.Contains(row.File, "witness") {
			sum.Greedy.Codes, sum.Flexible.Codes = sum.Greedy.Codes+row.Greedy.Codes, sum.Flexible.Codes+row.Flexible.Codes
		}
	}
	finding := fmt.Sprintf("wrote %.1f%% fewer codes than greedy", 100-100*float64(sum.Flexible.Codes)/float64(sum.Greedy.Codes))
	assert.Contains(t, d.ok("compare", "--demo", "--dict", "lzw", "--html", "r.html"), finding)
	page := string(d.read("r.html"))
	assert.Contains(t, page, finding)
	assert.Contains(t, page, "left out of the total")

	excerpt := regexp.MustCompile(`<div class="parse Greedy">(.*)</div>`).FindStringSubmatch(page)[1]
	assert.Regexp(t, `^[A-Za-z0-9␣,.;:'()-]{400,}$`, html.UnescapeString(regexp.MustCompile(`<[^>]*>`).ReplaceAllString(excerpt, "")))
}

func TestCompareSaysThatItCodesLZFGPlainly(t *testing.T) {
	d := newDesk(t)
	const note = "The lab codes lzfg plainly"
	assert.Contains(t, d.ok("compare", "--dict", "lzw,lzfg", "--html", "r.html", "--text", "abab"), note)
	assert.Contains(t, string(d.read("r.html")), note)
	assert.NotContains(t, d.ok("compare", "--dict", "lzw", "--text", "abab"), note)
}
