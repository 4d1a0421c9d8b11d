package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strings"

	"flexz/cmd/flexz/internal/peers"
)

// writeCSV writes the header, whose names have spaces between them, and the records.
// Programs may count the columns, so a new one goes at the end.
func writeCSV(w io.Writer, header string, records [][]string) error {
	return csv.NewWriter(w).WriteAll(append([][]string{strings.Fields(header)}, records...))
}

// recordOf returns a file's name, and then the figures, which have commas between them.
func recordOf(file, figures string) []string {
	return append([]string{asText(file)}, strings.Split(figures, ",")...)
}

// asText puts an apostrophe before a name that a spreadsheet would take for a
// formula, a number or a date.
func asText(name string) string {
	const formulaStarts, numberParts = "=+-@\t\r\n", "0123456789.,:/-+eE%$ "
	trimmed := strings.TrimLeft(name, " ")
	if strings.IndexAny(trimmed, formulaStarts) == 0 || strings.Trim(name, numberParts) == "" && strings.ContainsAny(name, "0123456789") ||
		strings.EqualFold(name, "true") || strings.EqualFold(name, "false") {
		return "'" + name
	}
	return name
}

// known leaves a figure that is not known empty.
func known[T any](figure *T) string {
	if figure == nil {
		return ""
	}
	return fmt.Sprint(*figure)
}

// CompareCSV has a record for each row.
func CompareCSV(w io.Writer, rows []Row) error {
	var records [][]string
	for _, r := range rows {
		g, f := r.Greedy, r.Flexible
		records = append(records, recordOf(r.File, fmt.Sprintf("%d,%v,%d,%v,%v,%d,%d,%.2f,%d,%d,%.2f,%.4f,%.4f,%d,%d,%d,%d,%s,%s",
			r.Bytes, r.Dict, r.Bits, r.Full, r.Coder, g.Codes, f.Codes, r.codesSaved(), g.Bytes, f.Bytes, r.bytesSaved(),
			g.Seconds, f.Seconds, r.Deflate, r.LZMA, r.BlockSize, r.Compress, r.bpc(g.Bytes), r.bpc(f.Bytes))))
	}
	return writeCSV(w, `file bytes dict bits full coder greedy_codes flexible_codes codes_saved_percent greedy_bytes flexible_bytes
		bytes_saved_percent greedy_seconds flexible_seconds deflate_bytes lzma_bytes block_size compress_bytes greedy_bpc flexible_bpc`, records)
}

// RaceCSV has a record for each file and tool.
func RaceCSV(w io.Writer, results []peers.Result) error {
	var records [][]string
	for _, r := range results {
		figures := fmt.Sprintf("%d,%s,%d", r.Bytes, r.Tool, r.Compressed)
		for _, c := range []peers.Cost{r.Compress, r.Decompress} {
			figures += fmt.Sprintf(",%.4f,%d,%t", c.Seconds, c.Memory, c.MemoryIsBound)
		}
		records = append(records, recordOf(r.File, figures))
	}
	return writeCSV(w, `file bytes tool compressed_bytes compress_seconds compress_memory compress_memory_is_bound
		decompress_seconds decompress_memory decompress_memory_is_bound`, records)
}

const costHeader = " steps extend_steps contract_steps insert_steps phrases trie_nodes reversed_nodes delay"

func (c cost) csv() string {
	return fmt.Sprintf(",%s,%s,%s,%s,%s,%s,%s,%d", known(c.Steps), known(c.Extend), known(c.Contract), known(c.Insert),
		known(c.Phrases), known(c.TrieNodes), known(c.ReversedNodes), c.Delay)
}

// ChecksCSV has a record for each check of a text, or with scaling for each of its prefixes.
func ChecksCSV(w io.Writer, checks []Check) error {
	header := "file bytes letters dict bits full greedy flexible minimum hindsight ok prefix_property theorem_applies" + costHeader
	for depth := 0; len(checks) > 0 && depth < len(checks[0].Lookahead); depth++ {
		header += fmt.Sprint(" lookahead_", depth)
	}
	scaled := slices.ContainsFunc(checks, func(c Check) bool { return len(c.Scaling) > 0 })
	if scaled {
		header += strings.ReplaceAll(" bytes"+costHeader+" naive_probes", " ", " scaling_")
	}
	var records [][]string
	for _, c := range checks {
		figures := fmt.Sprintf("%s,%s,%v,%d,%v,%s,%s,%s,%s,%t,%t,%s", known(c.Bytes), known(c.Letters), c.Dict, c.Bits, c.Full,
			known(c.Greedy), known(c.Flexible), known(c.Minimum), known(c.Hindsight), c.OK, c.PrefixProperty, known(c.TheoremApplies)) + c.csv()
		for _, codes := range c.Lookahead {
			figures += fmt.Sprint(",", codes)
		}
		if !scaled {
			records = append(records, recordOf(c.File, figures))
		} else if len(c.Scaling) == 0 { // an empty text
			c.Scaling = []scalePoint{{}}
		}
		for _, p := range c.Scaling {
			records = append(records, recordOf(c.File, fmt.Sprintf("%s,%d%s,%s", figures, p.Bytes, p.csv(), known(p.NaiveProbes))))
		}
	}
	return writeCSV(w, header, records)
}

// CensusCSV has a record for each length of an exhaustive check.
func CensusCSV(w io.Writer, checks []Check) error {
	var records [][]string
	for _, c := range checks {
		for _, n := range c.Lengths {
			figures := fmt.Sprintf("%d,%v,%d,%d,%d,%d,%d", c.Bits, c.Full, n.Length, n.Strings, n.GreedyLoses, n.FlexibleLoses, n.PrefixMissing)
			records = append(records, append(recordOf(c.Dict.String(), figures), asText(n.FirstGreedy), asText(n.FirstFlexible)))
		}
	}
	return writeCSV(w, "dict bits full length strings greedy_loses flexible_loses prefix_missing greedy_first_loses_on flexible_first_loses_on", records)
}
