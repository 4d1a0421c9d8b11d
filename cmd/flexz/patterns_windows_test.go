package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/windows"

	"flexz/cmd/flexz/internal/console"
)

func TestWhatAPatternMatches(t *testing.T) {
	d := desk{t, tempDir(t)}
	t.Chdir(d.dir)
	for _, name := range []string{"-", "a.txt", "B.TXT", "c.txt2", "[a].txt", "é.md", "hidden.txt", "x1/f.c", "x2/f.c", "x2/g.c", "x3"} {
		d.write(name, nil)
	}
	require.NoError(t, windows.SetFileAttributes(windows.StringToUTF16Ptr(".\\hidden.txt"), windows.FILE_ATTRIBUTE_HIDDEN))
	for pattern, want := range map[string]string{
		"*.txt": "a.txt B.TXT [a].txt", "?.txt": "a.txt B.TXT", "[a]*": "[a].txt", "[*": "[a].txt", "[a].txt": "[a].txt",
		"É.*": "é.md", "x*.*": "x1 x2 x3", "?": `.\-`, "-": "-", "*.none": "", `none\*`: "", `x3\*`: "",
		`x?\*.c`: `x1\f.c x2\f.c x2\g.c`, "*/g.c": "x2/g.c", `x*\`: `x1\ x2\`, `x1\..\a.*`: `x1\..\a.txt`,
	} {
		names, unmatched := console.Expand([]string{pattern})
		assert.Equal(t, want, strings.Join(names, " "), pattern)
		assert.Equal(t, want == "", len(unmatched) == 1, pattern)
	}
	for _, folder := range []string{d.dir + `\`, `\\?\` + d.dir + `\`, filepath.VolumeName(d.dir)} {
		names, _ := console.Expand([]string{folder + "a.*", folder + "absent"})
		assert.Equal(t, []string{folder + "a.txt", folder + "absent"}, names)
	}
}

func TestEveryCommandExpandsPatterns(t *testing.T) {
	d := newDesk(t)
	d.write("a.txt", prose[:100])
	d.write("b.txt", prose[:100])
	d.fails("*.none: no file matches this pattern", "*.none", "*.txt")
	d.has("a.txt", "b.txt", "a.txt.flz", "b.txt.flz")
	d.ok("--format", "z", "a.t?t")
	for args, want := range map[string]string{
		"-l *.flz": "b.txt.flz", "optimize *.Z": "a.txt.Z", "compare *.txt": "b.txt", "verify *.txt": "b.txt",
	} {
		assert.Contains(t, d.ok(strings.Fields(args)...), want, args)
	}
	assert.Equal(t, d.ok("trace", "a.txt"), d.ok("trace", "a*.txt"))
	d.fails("no file matches", "bench", "*.none")
	assert.Empty(t, d.fails("no file matches", "*.none"), "standard input is not compressed instead")
	d.fails("one input", "-o", "out", "*.txt")
}

func TestOnlyFilesArePatterns(t *testing.T) {
	d := newDesk(t)
	d.write("traces", prose)
	assert.NotContains(t, d.ok("trace", "--text", "*"), "traces")
	d.fails(`topic "*"`, "help", "*")
	d.ok("trace*") // which is no misspelt command
	d.has("traces", "traces.flz")
}
