package main

import (
	"bytes"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"flexz/internal/sample"
	"flexz/internal/testenv"
)

func TestFlagsOfGzipAndXZ(t *testing.T) {
	d := newDesk(t)
	d.write("a", prose)
	d.write("a.flz", d.pipe(prose))
	for habit, same := range map[string]string{
		"-zc a": "-c a", "-dt --compress -c a": "-c a", "-z -dc a.flz": "-dc a.flz", "-0c a": "-1c a", "-0 -6 -c a": "-6c a",
		"-9ec a": "-9c a", "--extreme -nQ -T0 --to-stdout a": "-c a", "-N --no-name -c a": "-c a", "-N --silent -c a": "-c a",
		"--uncompress -nc a.flz": "-dc a.flz", "-F auto -C crc32 -c a": "-c a", "-Fz -C none -c a": "--format z -c a",
		"-M0 -c a": "-c a", "-M max -9c a": "-9c a", "--memlimit=100% -c a": "-c a", "-dcMmax a.flz": "-dc a.flz", "-Fz -Mmax -c a": "-Fz -c a",
		"--memlimit-decompress=1KiB -c a": "-c a", "--memlimit-compress=1KiB -dc a.flz": "-dc a.flz",
		"-M1KiB --memlimit-decompress=0 -dc a.flz": "-dc a.flz", "--no-adjust -M 64MiB -c a": "-c a",
	} {
		stdout, stderr := d.finish(d.command(strings.Fields(habit)...), 0)
		assert.True(t, d.ok(strings.Fields(same)...) == stdout, habit)
		assert.Empty(t, stderr, habit)
	}
	d.ok("-df", "--rm", "-Mmax", "--synchronous", "a.flz")
	d.ok("--rm", "-Mmax", "a")
	d.has("a.flz")
}

func TestHabitsThatWouldMisleadGetAWarning(t *testing.T) {
	d := newDesk(t)
	for habit, warning := range map[string]string{
		"-N": "--name is ignored", "--check=sha256": "CRC-32C", "-Fz -Ccrc32": "no checksums", "-10": "no level -10", "-12c": "no level -12",
	} {
		_, stderr := d.finish(d.command(strings.Fields(habit)...), 0)
		assert.Contains(t, stderr, warning)
	}
}

func TestLimitsThatAreRefused(t *testing.T) {
	d := newDesk(t)
	d.write("a", sample.Periodic(prose, 8<<20))
	d.write("b.flz", d.pipe(prose, "-9"))
	for flags, cause := range map[string]string{
		"-M 0% a": "a percentage", "-M 101% a": "a percentage", "-M NaN% a": "a percentage", "-M % a": "a percentage", "--memlimit= a": "a size",
		"--memlimit-decompress lots a": "--memlimit-decompress takes", "--memlimit-compress 1KiB a": "raise --memory",
		"-d --memlimit-decompress 1MiB b.flz": "--memory raises it", "-d -M 0.000001% b.flz": "--memory raises it",
		"-9 -M 40MiB --no-adjust a": "--no-adjust refuses", "-Fz -M 10MiB --no-adjust a": "--no-adjust refuses",
	} {
		d.fails(cause, strings.Fields(flags)...)
	}
	d.has("a", "b.flz")
}

func TestSuffixes(t *testing.T) {
	d := newDesk(t)
	d.write("a", prose)
	d.ok("-r", "--rm", "-S", ".fz", ".")
	d.ok("-r", "--rm", "--suffix=.fz", ".") // nothing is left to do
	d.has("a.fz")
	d.fails("already ends in .fz", "-S.fz", "a.fz")
	d.fails("use -S", "-d", "a.fz")
	for _, bad := range []string{"", "/x", "x/"} {
		d.fails("--suffix takes", "-S", bad, "a.fz")
	}
	d.write("b.tflz", d.read("a.fz"))
	d.write("-.flz", d.read("a.fz"))
	d.fails("already ends in .tflz", "b.tflz")
	d.ok("-d", "--rm", "--", "-.flz")
	d.ok("-dr", "--rm", "-S.fz", ".")
	d.has("a", "b.tar", "-")
	assert.Equal(t, prose, d.read("b.tar"))
}

func TestOneOutputDoesNotCostTwoInputs(t *testing.T) {
	d := newDesk(t)
	d.write("a.tflz", d.pipe(prose))
	d.write("a.tar.flz", d.pipe([]byte("other")))
	d.fails("already the output of an earlier input", "-df", "--rm", "a.tflz", "a.tar.flz")
	d.has("a.tar", "a.tar.flz")
	assert.Equal(t, prose, d.read("a.tar"))
}

func TestTheProgramsOtherNames(t *testing.T) {
	d := newDesk(t)
	archive := d.pipe(prose)
	run := func(name string, args ...string) []byte {
		cmd := d.command(args...)
		cmd.Args[0], cmd.Stdin = name, bytes.NewReader(archive)
		stdout, _ := d.finish(cmd, 0)
		return []byte(stdout)
	}
	for _, name := range []string{"unflexz", "/usr/bin/flexzcat", "UNFLEXZ.EXE", "flexzcat.exe"} {
		assert.Equal(t, prose, run(name), name)
	}
	assert.Equal(t, d.pipe(archive), run("unflexz", "-z"))
	assert.Equal(t, d.pipe(archive), run("flexz-0.2"))
	assert.Contains(t, string(run("flexzcat", "--help")), "--decompress")
	for _, name := range []string{"a.flz", "help", "verify", "completion"} {
		d.write(name, archive)
		assert.Equal(t, prose, run("flexzcat", name), name)
	}
	run("unflexz", "a.flz")
	d.has("a", "a.flz", "help", "verify", "completion")
}

func TestAValueWithoutItsEqualsSignStopsEverything(t *testing.T) {
	d := newDesk(t)
	d.write("a", prose)
	for flags, cause := range map[string]string{
		"--long 1GiB a": "did you mean --long=1GiB?", "a --long 27": "--long=27?", "-9 --long 0 a": "--long=0?", "--long 1GiB": "--long=1GiB?",
		"--rm false a": "--rm takes no value", "optimize --in-place no a": "--in-place takes no value",
	} {
		assert.Empty(t, d.fails(cause, strings.Fields(flags)...))
	}
	d.has("a")
	d.write("1GiB", prose)
	d.ok("--long", "1GiB", "a")
	d.has("a", "a.flz", "1GiB", "1GiB.flz")
}

func TestFileKnowsAnArchive(t *testing.T) {
	d := newDesk(t)
	testenv.Need(t, "file")
	d.write("magic", testenv.Read(t, "../../scripts/flexz.magic"))
	d.write("a", d.pipe(prose))
	d.write("b", prose)
	for args, want := range map[string]string{
		"a": "flexz compressed data, version 1", "--mime-type a": "application/x-flexz", "--extension a": "flz/tflz", "--mime-type b": "text/plain",
	} {
		cmd := exec.Command("file", append([]string{"-b", "-m", "magic"}, strings.Fields(args)...)...)
		cmd.Dir = d.dir
		stdout, stderr := d.finish(cmd, 0)
		assert.Equal(t, want+"\n", stdout+stderr)
	}
}
