package manual

import (
	"io/fs"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/docs"
)

func TestEachKindOfBlock(t *testing.T) {
	for markdown, want := range map[string]string{
		"**0.8**":            "*0.8*\n",
		"# Title\n\n## Part": "Title\n=====\n\nPart\n----\n",
		"One *two* `a*b`\nthree \\| [four](go.md#x), [five](#y).":  "One two `a*b` three | four\n(flexz help go), five.\n",
		"3. one two three four five six seven\n4. eight":           "3. one two three four five six\n   seven\n4. eight\n",
		"    flexz -d a.flz      # gets the file back":             "  # gets the file back\n  flexz -d a.flz\n",
		"```\ntar -cf - backups | flexz --long > a.flz\n```":       "  tar -cf - backups | flexz \\\n      --long > a.flz\n",
		"|A|B|\n|--:|-|\n|100|one two three four five six seven|":  "  A  B\n---  -------------------------\n100  one two three four five\n     six seven\n",
		"|A|B|\n|-|-|\n|incomprehensible|incomprehensibility|\n||": "- A: incomprehensible\n  B: incomprehensibility\n",
		strings.Repeat("é", 31):                                    strings.Repeat("é", 30) + "\né\n",
	} {
		assert.Equal(t, want, Render([]byte(markdown), 30))
	}
}

func TestEveryPageFitsAndKeepsItsWords(t *testing.T) {
	names, err := fs.Glob(docs.Manual, "*.md")
	require.NoError(t, err)
	markup, word := regexp.MustCompile("\\]\\([^)]*\\)|```\\w+|&\\w+;"), regexp.MustCompile(`[A-Za-z]+`)
	for _, name := range names {
		markdown, err := docs.Manual.ReadFile(name)
		require.NoError(t, err)
		for _, width := range []int{narrowest, 47, 80, 120} {
			assert.LessOrEqual(t, widest(strings.Split(Render(markdown, width), "\n")), width, name)
		}
		shown := map[string]bool{}
		for _, w := range word.FindAllString(Render(markdown, 80), -1) {
			shown[w] = true
		}
		for _, w := range word.FindAllString(markup.ReplaceAllString(string(markdown), " "), -1) {
			assert.True(t, shown[w], "%s in %s", w, name)
		}
	}
}
