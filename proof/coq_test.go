package proof

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"flexz/internal/testenv"
)

// evaluate has Coq map a function over some lists of arguments, with Statements.v in
// scope. It returns all the results in order; each is nested lists of numbers.
func evaluate[Result any](t *testing.T, function string, lists ...string) (results []Result) {
	t.Helper()
	testenv.Need(t, "coqc")
	var source strings.Builder
	source.Write(testenv.Read(t, "Statements.v"))
	// Binary numbers print far faster than Coq's unary ones.
	fmt.Fprintf(&source, `
		Import Coq.Init.Byte.
		Set Printing Depth 1000000.
		Definition numbers := map N.of_nat.
		Fixpoint every_text length :=
			match length with
			| 0 => [[]]
			| S length => flat_map (fun c => map (cons c) (every_text length)) (bytes "ab")
			end.
		Definition run := %s.
		Open Scope N_scope.
	`, function)
	for _, list := range lists {
		fmt.Fprintf(&source, "Eval vm_compute in map run %s.\n", list)
	}
	path := filepath.Join(t.TempDir(), "Run.v")
	require.NoError(t, os.WriteFile(path, []byte(source.String()), 0o644))

	// Each answer reads "= [[1; 2]; [3]] : list (list N)".
	answers := strings.Split(string(testenv.Run(t, nil, "coqc", "-q", "-noglob", path)), "=")[1:]
	require.Len(t, answers, len(lists))
	for _, answer := range answers {
		var some []Result
		value, _, _ := strings.Cut(answer, ":")
		require.NoError(t, json.Unmarshal([]byte(strings.ReplaceAll(value, ";", ",")), &some), answer)
		results = append(results, some...)
	}
	return results
}

// coqList writes each item with format, in Coq's notation for a list.
func coqList[Item any](format string, items []Item) string {
	written := make([]string, len(items))
	for i, item := range items {
		written[i] = fmt.Sprintf(format, item)
	}
	return "[" + strings.Join(written, ";") + "]"
}
