package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestFindsTheGapsThatASampleMarks(t *testing.T) {
	const sample = "testdata/sample/main.go"
	folder := t.TempDir()
	profile := filepath.Join(folder, "profile")
	t.Setenv("GOCOVERDIR", folder)
	for _, args := range [][]string{{"run", "-cover", "./testdata/sample"}, {"tool", "covdata", "textfmt", "-i", folder, "-o", profile}} {
		output, err := exec.Command("go", args...).CombinedOutput()
		require.NoError(t, err, "%s", output)
	}
	source, err := os.ReadFile(sample)
	require.NoError(t, err)
	var want []gap
	for i, line := range strings.Split(string(source), "\n") {
		if _, function, ok := strings.Cut(line, "// gap in "); ok {
			want = append(want, gap{fmt.Sprint(sample, ":", i+1), "main." + function})
		}
	}
	p, err := load("./testdata/sample", profile)
	require.NoError(t, err)
	assert.Equal(t, want, p.gaps())

	require.NoError(t, os.WriteFile(profile, []byte("mode: set\n"), 0o644))
	_, err = load("./testdata/sample", profile)
	assert.ErrorContains(t, err, "does not cover")
}

func TestAnExemptionMustFitItsGaps(t *testing.T) {
	gaps := []gap{{"a.go:1", "p.T.f"}, {"a.go:2", "p.T.f"}}
	for line, faults := range map[string]int{
		"p.T.f 2 why": 0, "p.T all why": 0, "p all why": 0,
		"# none": 2, "p.T.f 1 why": 3, "p.T.f 3 why": 3, "p.T 2 why": 3, "q all why": 3,
	} {
		path := filepath.Join(t.TempDir(), "exemptions")
		require.NoError(t, os.WriteFile(path, []byte(line), 0o644))
		all, err := readExemptions(path)
		require.NoError(t, err)
		assert.Len(t, all.check(slices.Clone(gaps)), faults, line)
	}
}
