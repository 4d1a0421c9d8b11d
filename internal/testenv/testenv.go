// Package testenv finds what tests need from outside the repository. A test
// skips without it, unless FLEXZ_TEST_ALL is set: then it fails. That variable
// also asks for the slow tests, and for samples at their full size.
package testenv

import (
	"bytes"
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
)

func missing(t testing.TB, what string) {
	t.Helper()
	if Thorough() {
		t.Fatalf("%s is missing", what)
	}
	t.Skipf("%s is missing", what)
}

// Thorough reports whether the slow tests on the whole corpus are wanted.
func Thorough() bool { return os.Getenv("FLEXZ_TEST_ALL") != "" }

// Slow skips a test unless they are.
func Slow(t testing.TB) {
	t.Helper()
	if !Thorough() {
		t.Skip("slow; FLEXZ_TEST_ALL=1 runs it")
	}
}

// Scale returns how much of something a test should try: full if the slow tests
// are wanted, and otherwise quick. A fault of the kind sought must show in both.
func Scale[T any](quick, full T) T {
	if Thorough() {
		return full
	}
	return quick
}

// Shared returns the path of name in the folder "shared" beside the checkout.
func Shared(t testing.TB, name string) string {
	t.Helper()
	root := "."
	for range 5 { // tests run in their package's folder
		if _, err := os.Stat(filepath.Join(root, "go.mod")); err != nil {
			root = filepath.Join(root, "..")
		}
	}
	path := filepath.Join(root, "..", "shared", name)
	if _, err := os.Stat(path); err != nil {
		missing(t, "../shared/"+name)
	}
	return path
}

// Read returns the contents of a file.
func Read(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return data
}

// Corpus returns a file of the public corpus.
func Corpus(t testing.TB, name string) []byte {
	t.Helper()
	return Read(t, Shared(t, "corpus/"+name))
}

// Expected returns the rows of a table of reference figures, by column name.
func Expected(t testing.TB, name string) []map[string]string {
	t.Helper()
	reader := csv.NewReader(bytes.NewReader(Read(t, Shared(t, "expected/"+name))))
	reader.Comma = '\t'
	lines, err := reader.ReadAll()
	require.NoError(t, err)
	require.Greater(t, len(lines), 1)
	var rows []map[string]string
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, column := range lines[0] {
			row[column] = line[i]
		}
		rows = append(rows, row)
	}
	return rows
}

// Run feeds input to an outside program and returns its standard output.
func Run(t testing.TB, input []byte, program string, args ...string) []byte {
	t.Helper()
	Need(t, program)
	var stderr bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), &stderr
	output, err := cmd.Output()
	require.NoError(t, err, "%s %v: %s\n%.5000q", program, args, &stderr, output)
	return output
}

// Need skips the test unless all the programs are installed.
func Need(t testing.TB, programs ...string) {
	t.Helper()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			missing(t, program)
		}
	}
}

// Texts returns n bytes of each kind of text that troubles a parser.
func Texts(n int) map[string][]byte {
	witness, _ := sample.Witness(53)
	return map[string][]byte{
		"run":        sample.Periodic([]byte("a"), n),
		"period 2":   sample.Periodic([]byte("ab"), n),
		"period 7":   sample.Periodic([]byte("abaabac"), n),
		"repeats":    sample.Periodic(sample.Words(1, 300), n),
		"fibonacci":  sample.Fibonacci(n),
		"thue-morse": sample.ThueMorse(n),
		"random 2":   sample.Random(2, n, 2),
		"random 4":   sample.Random(3, n, 4),
		"random 256": sample.Random(4, n, 256),
		"words":      sample.Words(5, n),
		"witness":    sample.Periodic(witness, n),
		"shifting":   append(append(sample.Random(6, n/2, 3), sample.Random(7, n/4, 200)...), sample.Words(8, n/4)...),
	}
}
