package main

import (
	"encoding/csv"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/display"
)

// parseCSV returns the records by the names of their columns.
func parseCSV(t *testing.T, text string) (records []map[string]string) {
	lines, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	require.NoError(t, err)
	for _, line := range lines[1:] {
		record := map[string]string{}
		for i, name := range lines[0] {
			record[name] = line[i]
		}
		records = append(records, record)
	}
	return records
}

func TestEveryFormOfTheTableHasTheSameFigures(t *testing.T) {
	d := newDesk(t)
	d.write("a", prose)
	compare := func(flags string) string { return d.ok(strings.Fields("compare --dict lzw a " + flags)...) }
	row := parseJSON[[]comparison](t, compare("--json --runs 3"))[0]
	bpc := func(bytes int) string { return fmt.Sprintf("%.3f", float64(bytes)/2500) }
	gain := func(peer int) string { return fmt.Sprintf("%.1f%%", 100-100*float64(row.Flexible.Bytes)/float64(peer)) }
	figures := []string{"lzw/16", bpc(row.Greedy.Bytes), bpc(row.Flexible.Bytes), bpc(row.Compress), gain(row.Compress), bpc(row.Deflate), gain(row.Deflate)}

	assert.Regexp(t, strings.Join(figures, " +")+"\n", compare("--columns bpc,gains"))
	assert.Contains(t, compare("--columns bpc,gains --markdown"),
		"| file | dict/bits | greedy bpc | flexible bpc | compress bpc | gain | Deflate bpc | gain |\n|---|---|--:|--:|--:|--:|--:|--:|\n"+
			"| a (20,000 bytes) | "+strings.Join(figures, " | ")+" |\n")
	latex := compare("--columns bpc,gains --latex")
	assert.Regexp(t, `(?s)^\\begin\{tabular\}\{lrrrrrr\}\n.*\\end\{tabular\}\n(% [^\n]*\n)+$`, latex)
	assert.Contains(t, latex, strings.NewReplacer("%", `\%`, "-", "$-$").Replace(strings.Join(figures, " & "))+` \\`)
	assert.Subset(t, parseCSV(t, compare("--csv"))[0],
		map[string]string{"compress_bytes": fmt.Sprint(row.Compress), "greedy_bpc": figures[1], "flexible_bpc": figures[2]})
	assert.Regexp(t, `(?s)bpc +ms.* `+display.Count(row.Compress)+` .*ms is the\s+wall-clock time.*median of 3 runs`, compare("--runs 3"))
	assert.Regexp(t, `--coder\s+growing\s+and\s+--full\s+freeze`, compare("--columns gains --coder growing --full freeze"))
	assert.Contains(t, compare("--columns peers a"), "total (40,000 bytes)\nlzw/16       "+display.Count(2*row.Compress))
}

func TestTablesKeepNamesAsText(t *testing.T) {
	d := newDesk(t)
	const name = "[a_b]&{c}%#$~--"
	d.write(name, nil)
	assert.Contains(t, d.ok("compare", "--markdown", "--columns", "bpc,gains", name), `| \[a\_b\]\&{c}%#\$\~-- (0 bytes) | lzw/16 |  |  |  |  |  |  |`)
	assert.Contains(t, d.ok("compare", "--latex", name), `[a\_b]\&\{c\}\%\#\$\textasciitilde{}-{}-{} (0 bytes)`)
}

func TestVerifyPrintsCSV(t *testing.T) {
	d := newDesk(t)
	d.write("=a", []byte("aaabaaab"))
	d.write("long", prose[:100])
	d.write("empty", nil)
	records := parseCSV(t, d.ok("verify", "--csv", "--dict", "lzw,lzfg", "--lookahead", "1", "=a", "long"))
	require.Len(t, records, 4)
	assert.Subset(t, records[0], map[string]string{"file": "'=a", "greedy": "6", "minimum": "5", "hindsight": "", "ok": "true", "lookahead_0": "6", "lookahead_1": "5"})
	assert.Subset(t, records[3], map[string]string{"dict": "lzfg", "minimum": "", "hindsight": records[3]["flexible"], "trie_nodes": ""})

	records = parseCSV(t, d.ok("verify", "--csv", "--scaling", "empty", "long"))
	require.Len(t, records, 1+5)
	assert.Subset(t, records[5], map[string]string{"scaling_bytes": "100", "scaling_steps": records[5]["steps"]})

	records = parseCSV(t, d.ok("verify", "--csv", "--exhaustive", "8"))
	assert.Subset(t, records[7], map[string]string{"length": "8", "strings": "256", "greedy_loses": "6", "greedy_first_loses_on": "aaabaaab"})
	assert.Equal(t, "false", parseCSV(t, d.fails("", "verify", "--csv", "--dict", "lzmw", "--text", "aaaababaabaab"))[0]["ok"])
}

func TestBenchPrintsCSV(t *testing.T) {
	d := newDesk(t)
	d.write("a,b", prose)
	cmd := d.command("bench", "--csv", "--levels", "1", "a,b")
	cmd.Env = append(cmd.Env, "PATH=")
	stdout, _ := d.finish(cmd, 0)
	assert.Subset(t, parseCSV(t, stdout)[0],
		map[string]string{"file": "a,b", "bytes": "20000", "tool": "flexz -1", "compressed_bytes": fmt.Sprint(len(d.pipe(prose, "-1")))})
}
