package main

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestNoOutputReplacesAnInput(t *testing.T) {
	d := newDesk(t)
	precious := d.pipe([]byte("precious"))
	other := d.pipe(d.pipe([]byte("other")))
	for i, args := range []string{
		"-f t/a t/a.flz", "-f -S lz t/a.f ./t/../t/a.flz", "-f t/a.flz t/a", "-f --rm -T1 t/a twin", "-f t/a -", "-rf t t/a.flz",
		"-df --rm t/a.flz.flz t/a.flz", "-df t/a.flz t/a.flz.flz", "-drf --rm t/a.flz.flz t", "-drf t", "-drf --rm t/a.flz.flz .",
		"-drf --output-dir t a.flz.flz t",
	} {
		d := desk{t, d.path(string(rune('a' + i)))}
		for name, data := range map[string][]byte{"t/a": nil, "t/a.f": nil, "t/a.flz": precious, "t/a.flz.flz": other, "a.flz.flz": other} {
			d.write(name, data)
		}
		require.NoError(t, os.Link(d.path("t/a.flz"), d.path("twin")))
		cmd := d.command(strings.Fields(args)...)
		if strings.HasSuffix(args, " -") {
			stdin, err := os.Open(d.path("t/a.flz"))
			require.NoError(t, err)
			defer stdin.Close()
			cmd.Stdin = stdin
		}
		_, stderr := d.finish(cmd, 1)
		assert.Contains(t, stderr, "a.flz: is an input itself", args)
		if plain, _ := os.ReadFile(d.path("t/a")); string(plain) != "precious" { // or else it has had its turn
			assert.Equal(t, precious, d.read("t/a.flz"), args)
		}
	}
}

func TestASuffixDoesNotCostAnInput(t *testing.T) {
	d := newDesk(t)
	d.write("a", []byte("A"))
	d.write("ax", []byte("AX"))
	d.fails("ax: is an input itself", "-f", "--rm", "-S", "x", "a", "ax")
	d.has("a", "axx")
	assert.Equal(t, "AX", d.ok("-dc", "axx"))
}

func TestForceStillReplacesWhatIsNoInput(t *testing.T) {
	d := newDesk(t)
	d.write("t/a.flz.flz", d.pipe(prose))
	d.write("t/out/t/a.flz", nil)
	d.write("b", prose)
	d.write("b.flz", nil)
	d.ok("-drf", "--output-dir", "t/out", "t")
	assert.Equal(t, prose, d.read("t/out/t/a.flz"))
	d.ok("-rf", ".")
	assert.Equal(t, string(prose), d.ok("-dc", "b.flz"))
}

func TestRecursionTakesNoOutputOfItsOwn(t *testing.T) {
	d := newDesk(t)
	archive := d.pipe(prose)
	d.write("t/a.flz.flz", d.pipe(archive))
	d.ok("-dr", "--rm", "t/a.flz.flz", "t")
	d.holds("t/a.flz")
	assert.Equal(t, archive, d.read("t/a.flz"))
}

func TestRecursionSkipsTemporaryFiles(t *testing.T) {
	d := newDesk(t)
	for _, name := range []string{".flexz-123.tmp", ".flexz-123.tmp.mode", ".flexz-notes", "a.tmp"} {
		d.write(name, prose)
	}
	d.ok("-r", "--rm", ".")
	d.has(".flexz-123.tmp", ".flexz-123.tmp.mode", ".flexz-notes.flz", "a.tmp.flz")
	d.ok("--rm", ".flexz-123.tmp")
}

func TestAFlagIsNotTakenAsAValue(t *testing.T) {
	d := newDesk(t)
	d.write("a", prose)
	for _, flags := range []string{
		"-S --rm", "--suffix -k", "-fS -9v", "-S -T4", "-S --", "-S --remove", "-o --rm", "-o -f", "--rm -o --keep", "--output-dir --rm",
		"-C -d", "-S=x -o -c", "optimize -o --best", "compare --html --json",
	} {
		d.fails("is a flag; if it is the", strings.Fields(flags+" a")...)
	}
	d.has("a")
	for _, flags := range []string{"-S=--rm", "--suffix=-x", "-S-k", "-S -gz", "-S -old", "-S -2024", "-o ./-f", "-o -", "-S.S -f"} {
		d.ok(strings.Fields(flags + " a")...)
	}
	d.has("a", "a--rm", "a-x", "a-k", "a-gz", "a-old", "a-2024", "-f", "a.S")
	d.write("-S", prose)
	d.ok("--", "-S", "-f")
}

func TestALongListHasOneHeadingAndOneTotal(t *testing.T) {
	d := newDesk(t)
	d.write("a", d.pipe([]byte("x")))
	lines := strings.Split(strings.TrimSpace(d.ok(strings.Fields("-l"+strings.Repeat(" a", 2500))...)), "\n")
	require.Len(t, lines, 2502)
	assert.Equal(t, lines[1], lines[2500])
	assert.Regexp(t, ` 2500 .*\(total\)`, lines[2501])
}
