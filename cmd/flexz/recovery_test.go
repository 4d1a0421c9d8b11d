package main

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
)

func TestSalvage(t *testing.T) {
	d := newDesk(t)
	archive := d.pipe(prose, "--block-size", "8KiB")
	d.write("whole.flz", archive)
	copy(archive[100:], "oops")
	d.write("a.flz", archive)
	d.fails("'flexz -d --salvage' recovers", "-d", "a.flz")
	d.fails("a.flz: lost 0:8192 (bytes 0 to 8191 are zeros)", "-d", "--salvage", "--rm", "a.flz")
	want := slices.Concat(make([]byte, 8192), prose[8192:])
	assert.Equal(t, want, d.read("a"))
	d.ok("-d", "--salvage", "--rm", "whole.flz")
	d.has("a", "a.flz", "whole", "whole.flz")

	cmd := d.command("-d", "--salvage")
	cmd.Stdin = bytes.NewReader(archive[:len(archive)-13])
	stdout, stderr := d.finish(cmd, 1)
	assert.Equal(t, string(want), stdout)
	assert.Contains(t, stderr, "an unknown amount may be lost or wrong at offset 20000")
	d.fails("no block is found", "-t", "--salvage", "whole")
}

func TestSalvageRepairsOneByteInEachBlock(t *testing.T) {
	d := newDesk(t)
	text := sample.Periodic(prose[:500], 120*4096)
	archive := d.pipe(text, "--block-size", "4KiB", "--long=0")
	for at := 5; archive[at] != 0xFF; at += 28 + int(binary.LittleEndian.Uint32(archive[at+12:])) {
		archive[at+99]++
	}
	d.write("a.flz", archive)
	_, stderr := d.finish(d.command("-d", "--salvage", "--rm", "a.flz"), 0)
	assert.Contains(t, stderr, "a.flz: repaired the block at offset 5 of the archive\n")
	assert.Contains(t, stderr, "a.flz: repaired 120 blocks in all; -v lists them\n")
	assert.Equal(t, text, d.read("a"))
	d.has("a", "a.flz")
}

func TestACutArchiveYieldsItsFront(t *testing.T) {
	d := newDesk(t)
	archive := d.pipe(prose, "--block-size", "8KiB")
	d.write("cut.flz", archive[:len(archive)-100])
	assert.Equal(t, string(prose[:10]), d.ok("-dc", "--range", "0:10", "cut.flz"))
	stdout, stderr := d.finish(d.command("-dc", "--range", "5:", "cut.flz"), 1)
	assert.Equal(t, string(prose[5:16384]), stdout)
	assert.Contains(t, stderr, "cut short")

	stdout, stderr = d.finish(d.command("-l", "cut.flz"), 1)
	assert.Regexp(t, ` 20000 .* 3 .*cut.flz \(up to the error\)`, stdout)
	assert.Contains(t, stderr, "cut short")

	d.fails("cut.flz: unverified 16384:", "-d", "--salvage", "cut.flz")
	assert.Equal(t, prose[:19_500], d.read("cut")[:19_500])
}

func TestManyLossesAreSummedUp(t *testing.T) {
	d := newDesk(t)
	const block, stored = 4096, 4096 + 28
	archive := d.pipe(sample.Random(1, 300*block, 256), "--block-size", "4KiB", "--long=0")
	for at := 100; at < len(archive); at += 2 * stored {
		copy(archive[at:], "oops")
	}
	d.write("a.flz", archive)
	_, stderr := d.finish(d.command("-t", "--salvage", "a.flz"), 1)
	assert.Equal(t, 101, strings.Count(stderr, "\n"))
	assert.Contains(t, stderr, "614,400 bytes salvaged, 614,400 lost, in 150 ranges; -v lists them all")
	_, stderr = d.finish(d.command("-tv", "--salvage", "a.flz"), 1)
	assert.Equal(t, 151, strings.Count(stderr, "\n"))
}

func TestAskingForAParserAsksForTheDictionary(t *testing.T) {
	d := newDesk(t)
	for flags, method := range map[string]string{
		"-9": "lz77+mixed/22", "-9 --dict fpap": "fpap+chosen6/24", "-9 --parser flexible": "fpap+chosen6/24", "-8 --parser greedy": "fpap+chosen4/22",
		"-7 --bits 12": "fpap+chosen2/12", "-9 --dict lz77 --bits 12": "lz77+mixed/12", "-6 --parser flexible": "lzfg+",
	} {
		assert.Contains(t, string(d.pipe(d.pipe(prose, strings.Fields(flags)...), "-l")), method, flags)
	}
}

func TestRecompress(t *testing.T) {
	d := newDesk(t)
	var packed bytes.Buffer
	for range 2 {
		w := gzip.NewWriter(&packed)
		_, err := w.Write(prose)
		require.NoError(t, errors.Join(err, w.Close()))
	}
	d.write("a.gz", packed.Bytes())
	for flags, on := range map[string]bool{"-5": false, "-7": true, "-5 --recompress": true, "-7 --recompress --no-recompress": false} {
		_, stderr := d.finish(d.command(append(strings.Fields(flags), "-fv", "a.gz")...), 0)
		assert.Equal(t, on, strings.Contains(stderr, "2 Deflate streams recompressed"), flags)
		assert.Equal(t, on, strings.Contains(d.ok("-l", "a.gz.flz"), "deflate+"), flags)
		assert.Equal(t, packed.String(), d.ok("-dc", "a.gz.flz"))
	}
	d.fails("--recompress needs", "--recompress", "--dict", "lzw", "a.gz")
	d.fails("--recompress", "--recompress", "--format", "z", "a.gz")
}

func TestForceReplacesNoOtherInputOrOutputOfTheRun(t *testing.T) {
	d := newDesk(t)
	first, second := d.pipe([]byte("first")), d.pipe([]byte("second"))
	d.write("a.tar.flz", first)
	d.write("a.tflz", second)
	d.fails("already the output", "-df", "--rm", "a.tar.flz", d.path("a.tflz"))
	assert.Equal(t, "first", string(d.read("a.tar")))
	assert.Equal(t, second, d.read("a.tflz"))

	d.write("o/a.tar.flz", second)
	d.fails("an input itself", "-f", "--rm", "--output-dir", "o", "a.tar", "o/a.tar.flz")
	assert.Equal(t, "first", string(d.read("a.tar")))
	assert.Equal(t, second, d.pipe(d.read("o/o/a.tar.flz.flz"), "-d"))
}

func TestRsyncableOverridesLong(t *testing.T) {
	d := newDesk(t)
	d.write("a", sample.Periodic(prose, 70_000))
	_, stderr := d.finish(d.command("--rsyncable", "--long", "--block-size", "8KiB", "a"), 0)
	assert.Contains(t, stderr, "--long is ignored")
	assert.NotContains(t, d.ok("-l", "a.flz"), "long")
	assert.Equal(t, string(d.read("a")[50_000:]), d.ok("-dc", "--range", "50000:", "a.flz"))
}

func TestRange(t *testing.T) {
	d := newDesk(t)
	text := sample.Periodic(prose, 70_000)
	d.write("a.flz", d.pipe(text, "--block-size", "4KiB", "--long"))
	d.write("a.Z", d.pipe(text, "--format", "z"))
	for spec, want := range map[string][]byte{"0:1": text[:1], "40KiB:9000": text[40960:49960], "69990:99": text[69990:], "5:0": {}, "60000:": text[60000:], "70000:1": {}} {
		assert.Equal(t, string(want), d.ok("-dc", "--range", spec, "a.flz"), spec)
		assert.Equal(t, string(want), d.ok("-dc", "--range", spec, "a.Z"), spec)
		assert.Equal(t, want, d.pipe(d.read("a.flz"), "-d", "--range", spec), spec)
	}
	d.fails("only 70,000 bytes", "-dc", "--range", "70001:1", "a.flz")
	d.fails("only 70,000 bytes", "-dc", "--range", "70001:1", "a.Z")
	d.ok("-d", "--rm", "--range", "1:1", "-o", "b", "a.flz")
	d.has("a.flz", "a.Z", "b")
}

func TestForcedCatPassesPlainDataThrough(t *testing.T) {
	d := newDesk(t)
	for _, plain := range [][]byte{prose, {}, []byte("\xF1F"), []byte("\x1f\x8b\x08")} {
		d.write("plain", plain)
		d.write("a.flz", d.pipe([]byte("!")))
		assert.Equal(t, string(plain)+"!", d.ok("-dcf", "plain", "a.flz"))
		assert.Equal(t, plain, d.pipe(plain, "-dcf"))
	}
	d.fails("not a .flz archive", "-tf", "plain")
	d.write("cut.flz", d.read("a.flz")[:9])
	d.fails("cut short", "-dcf", "cut.flz")
}

func TestUnknownZFlagsGetAWarning(t *testing.T) {
	d := newDesk(t)
	file := d.pipe(prose, "--format", "z")
	file[2] |= 0x20
	d.write("a.Z", file)
	assert.Equal(t, string(prose), d.ok("-dc", "a.Z"))
	for _, command := range []string{"-t", "-l", "optimize"} {
		_, stderr := d.finish(d.command(command, "a.Z"), 0)
		assert.Contains(t, stderr, "a.Z: the .Z header has unknown flags 0x20", command)
	}
}

func TestAMisspeltCommandCompressesNothing(t *testing.T) {
	d := newDesk(t)
	d.write("a", prose)
	d.fails("did you mean 'flexz compare'?", "compaer", "a")
	d.fails("did you mean 'flexz verify'?", "verfy", "--text", "a")
	d.has("a")
	d.write("compaer", prose)
	d.ok("compaer")
}

func TestManyFilesReportInOrder(t *testing.T) {
	d := newDesk(t)
	var want []string
	for i := range 60 {
		name := fmt.Sprintf("tree/%02d", i)
		d.write(name, sample.Words(uint64(i), 1+i%7*i*500))
		want = append(want, name)
	}
	d.write("tree/30.flz", nil)
	_, stderr := d.finish(d.command("-rv", "-T4", "--rm", "tree"), 1)
	for i, line := range strings.Split(strings.TrimSpace(stderr), "\n") {
		require.Contains(t, strings.ReplaceAll(line, `\`, "/"), want[i]+":")
	}
	d.fails("30.flz", "-dr", "-T4", "tree")
	for i, name := range want {
		require.Equal(t, sample.Words(uint64(i), 1+i%7*i*500), d.read(name))
	}
}

func TestCompressingKeepsToMemory(t *testing.T) {
	d := newDesk(t)
	d.write("a", sample.Periodic(prose, 600_000))
	_, stderr := d.finish(d.command("-9", "-T4", "--memory", "200MiB", "a"), 0)
	assert.Empty(t, stderr, "so small a file needs no more")
	assert.Equal(t, d.pipe(d.read("a"), "-9"), d.read("a.flz"))
	assert.Equal(t, d.pipe(d.read("a"), "-9", "--memory", "200MiB"), d.read("a.flz"), "nor does so short a pipe")
	d.write("b", sample.Periodic(prose, 20<<20))
	_, stderr = d.finish(d.command("-9", "-T4", "--memory", "60MiB", "b"), 0)
	assert.Regexp(t, "b: to stay within --memory 60MiB: 1 of 4 threads; level ., not 9; no recompression; blocks of .*; a window of .*, not 256 MiB", stderr)
	d.ok("-t", "--memory", "60MiB", "b.flz")
	d.fails("--memory 30MiB: no transforms", "-c4", "--no-adjust", "--memory", "30MiB", "b")
	assert.Equal(t, prose, d.pipe(d.pipe(prose, "--memory", "1MiB"), "-d", "--memory", "1MiB"))
	assert.Equal(t, d.pipe(prose, "-T1"), d.pipe(prose, "-T", "9223372036854775807"))
	d.pipe(d.pipe(prose, "--format", "z", "-T", "9223372036854775807"), "optimize", "-T", "9223372036854775807", "-")
}

func TestACutArchiveAmongOthersIsCalledCut(t *testing.T) {
	d := newDesk(t)
	whole := d.pipe(make([]byte, 4<<20), "-9", "--parser", "greedy")
	d.write("cut.flz", whole[:len(whole)-20])
	d.write("whole.flz", d.pipe(prose))
	d.fails("cut short", "-t", "-T64", "cut.flz", "whole.flz")
	d.fails("cut short", "-t", "-T64", "whole.flz", "cut.flz")
}
