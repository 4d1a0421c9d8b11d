//go:build linux

package main

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/testenv"
)

var update = flag.Bool("update", false, "renew the output of the commands in the docs")

func pages(t *testing.T) []string {
	paths, err := filepath.Glob("../../docs/*.md")
	require.NoError(t, err)
	return append(paths, "../../README.md")
}

func TestDocsShowRealOutput(t *testing.T) {
	testenv.Need(t, "seq", "dd", "cmp")
	session := regexp.MustCompile("(?s)```console\n.*?```")
	for _, path := range pages(t) {
		d, page := desk{t, t.TempDir()}, string(testenv.Read(t, path))
		d.write("steps.png", testenv.Read(t, "../../docs/steps.png"))
		renewed := session.ReplaceAllStringFunc(page, func(old string) string {
			shown := "```console\n"
			for line := range strings.Lines(old) {
				if command, ok := strings.CutPrefix(line, "$ "); ok {
					output, _ := d.shell(`flexz() { "$FLEXZ" "$@"; }; exec 2>&1; `+command+"true", 0)
					shown += line + strings.TrimRight(output, "\n") + "\n"[:min(len(output), 1)]
				}
			}
			return shown + "```"
		})
		if *update {
			require.NoError(t, os.WriteFile(path, []byte(renewed), 0o644))
		} else {
			assert.Equal(t, renewed, page, "docs/development.md says how to renew %s", path)
		}
	}
}

func TestDocsLinkToWhatExists(t *testing.T) {
	for _, path := range pages(t) {
		for _, link := range regexp.MustCompile(`\]\(([^)#]*)#?([^)]*)\)`).FindAllStringSubmatch(string(testenv.Read(t, path)), -1) {
			target := path
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(path), link[1])
			}
			if text := string(testenv.Read(t, target)); link[2] != "" {
				assert.Regexp(t, "(?i)# "+strings.ReplaceAll(link[2], "-", "[- ]")+"\n", text, "%s in %s", link[0], path)
			}
		}
	}
}
