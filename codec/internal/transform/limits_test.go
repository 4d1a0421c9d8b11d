package transform

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/lzwcode"
)

func TestNestingStopsAtMaxDepth(t *testing.T) {
	file := latin(1, 3000)
	var tr trip
	for depth := 1; depth <= MaxDepth+2; depth++ {
		file = gzipped(file)
		assert.Equal(t, min(depth, MaxDepth), tr.run(t, withDeflate, file).streams)
	}
}

func TestBombsStayAsTheyAre(t *testing.T) {
	text := latin(1, 40_000)
	zeros := gzipped(make([]byte, 4<<20))
	var tr trip
	assert.Less(t, len(tr.run(t, withDeflate, gzipped(bytes.Repeat(zeros, 256))).flat), 2<<20)
	members := bytes.Repeat(gzipped(make([]byte, 65_280)), 100) // as bgzip writes them
	assert.Zero(t, tr.run(t, withDeflate, members).streams)

	out := tr.run(t, withDeflate, gzipped(join(make([]byte, 4<<20), text)))
	assert.Less(t, len(out.flat), 1<<20)
	assert.True(t, bytes.Contains(out.flat, text[2000:]), "a stream is followed past its zeros")
}

func TestExpansionStopsAtItsLimit(t *testing.T) {
	const tooShortForABomb = 15_000
	members := bytes.Repeat(gzipped(make([]byte, tooShortForABomb)), 250)
	file := gzipped(members)
	var tr trip
	out := tr.run(t, withDeflate, file)
	assert.Equal(t, 1+(maxExpansion(len(file), true)-len(members)-entryCost)/(tooShortForABomb+entryCost), out.streams)
}

func TestFalseHeadersDoNotHideLaterStreams(t *testing.T) {
	text := latin(1, 5000)
	var tr trip
	for _, header := range []string{
		"\x78\x9C", "\x1F\x8B\x08\x08", "PK\x03\x04\x00\x00\x00\x00\x08\x00", "PK\x01\x02", "\x00\x00\x00\x01IDATx", string(gzipped([]byte("a"))),
	} {
		file := join(bytes.Repeat([]byte(header), 1<<19/len(header)), make([]byte, 70_000), gzipped(text))
		assert.True(t, bytes.Contains(tr.run(t, withDeflate, file).flat, text), "%q", header)
	}
}

func TestLittleBase64LeavesALargeBlockAlone(t *testing.T) {
	attachment := mail(noise(1, 900))
	var tr trip
	assert.Zero(t, tr.run(t, Options{}, join(attachment, make([]byte, 4<<20))).directory)
	assert.NotZero(t, tr.run(t, Options{}, join(bytes.Repeat(attachment, 20), make([]byte, 4<<20))).directory)
}

// directoryOf returns a directory of entries that each lie within the one before.
func directoryOf(entries ...entry) []byte {
	var w directoryWriter
	w.reset()
	for _, e := range entries {
		w.add(e, -1)
	}
	for _, e := range entries {
		if !e.row.repeatsRecord {
			w.end()
		}
	}
	w.end()
	return w.appendTo(nil)
}

func TestBadDirectoriesAreRefusedBeforeAnyWork(t *testing.T) {
	const kindGzip, kindZipRecord = 6, 9
	small, large := entry{row: rows[kindDeflate], size: 10, textSize: 10}, entry{row: rows[kindDeflate], size: 10, textSize: MaxBlock}
	const kindJPEG = 10
	var d Decoder
	rebuild := func(directory []byte, buffers int) error {
		_, err := d.Rebuild(make([]byte, 100), directory, nil, buffers, func() ([]byte, error) {
			t.Fatal("text was pulled")
			return nil, nil
		})
		return err
	}
	for reason, directory := range map[string][]byte{
		"columns":       append(directoryOf(small), 0),
		"too large":     make([]byte, MaxDirectory(100)+1),
		"too deep":      directoryOf(slices.Repeat([]entry{small}, MaxDepth+1)...),
		"too far":       directoryOf(large, large),
		"within":        directoryOf(entry{row: rows[kindGzip], gap: 83, size: 10}),
		"shares":        directoryOf(entry{row: rows[kindDeflate], size: 10, textSize: 10, shared: 1}),
		"an entry is":   {1, maxKinds - 1, 0, 0, 0, 0}, // of a kind that has no row
		"after its end": {2, 0, 0, 0, 0, 0, 0},
		"repeats code":  {3, kindJPEG, 0, 0, 1, 0, 1, 10, 1, 10, 2, 5, 5},
		"no entry":      directoryOf(entry{row: rows[kindZipRecord]}),
	} {
		err := rebuild(directory, MaxDepth*MaxBlock)
		assert.ErrorIs(t, err, ErrCorrupt)
		assert.ErrorContains(t, err, reason)
	}
	assert.ErrorIs(t, rebuild(directoryOf(small, small), 19), ErrBuffers)
}

func TestFlatTextOfTheWrongSize(t *testing.T) {
	block := mail(latin(1, 3000))
	var tr trip
	flat, r := tr.expand(t, block, nil, Options{})
	for _, wrong := range [][]byte{flat[1:], append(flat, 0)} {
		_, err := tr.decoder.Rebuild(make([]byte, len(block)), r.Directory, r.Coded, r.Buffers, inParts(wrong))
		assert.ErrorIs(t, err, ErrCorrupt)
	}
}

func TestACutTextGivesTheFrontOfTheBlock(t *testing.T) {
	text := latin(1, 1500)
	var tr trip
	for _, c := range []struct {
		block []byte
		lost  int // at most, beyond the share of the text that is cut off
	}{
		{mail(text), 40},
		{wide(binary.BigEndian, prose(900, 'а', 'я', 6, ' ')), 40},
		{wide(binary.LittleEndian, mail(text)), 80},
		{zipped(false, text, text, text, text), 900},
	} {
		flat, r := tr.expand(t, c.block, nil, withDeflate)
		for cut := 0; cut < len(flat); cut += 1 + len(flat)/1500 {
			rebuilt := make([]byte, len(c.block))
			n, err := tr.decoder.Rebuild(rebuilt, r.Directory, r.Coded, r.Buffers, func() ([]byte, error) { return flat[:cut], io.ErrUnexpectedEOF })
			require.Equal(t, io.ErrUnexpectedEOF, err)
			require.True(t, bytes.HasPrefix(c.block, rebuilt[:n]))
			require.GreaterOrEqual(t, n, len(c.block)*cut/len(flat)-c.lost)
		}
	}
}

func FuzzRebuild(f *testing.F) {
	text := latin(1, 900)
	var tr trip
	blocks := [][]byte{
		nested(text), zipped(false, text), frameOf(text, 99), mail(text), wide(binary.BigEndian, text),
		gzippedWith(gzip.Header{}, gzip.BestSpeed, latin(1, 4000)),
	}
	blocks = append(blocks, textSeeds(gzipped(latin(1, 4000)))...)
	for _, block := range slices.AppendSeq(slices.AppendSeq(blocks, maps.Values(jpegs(f))), maps.Values(lzwFiles(latin(1, 4000)))) {
		flat, r := tr.expand(f, block, nil, Options{Recompress: true, PieceSize: 2000})
		f.Add(uint16(len(block)), slices.Clone(r.Directory), flat, slices.Clone(r.Coded))
	}
	f.Fuzz(func(t *testing.T, size uint16, directory, flat, coded []byte) {
		n, err := tr.decoder.Rebuild(make([]byte, size), directory, coded, 1<<18, inParts(flat))
		require.LessOrEqual(t, n, int(size))
		if err == nil {
			require.Equal(t, int(size), n)
			require.Len(t, flat, must(Measure(n, directory)).TextSize)
		}
	})
}

func TestTheExampleInTheSpecification(t *testing.T) {
	directory := []byte{3, 1, 0, 0, 1, 2, 1, 10, 1, 6, 8, 7, 0, 0, 0, 2, 4, 1, '\n'}
	block := make([]byte, 13)
	_, err := new(Decoder).Rebuild(block, directory, nil, 6, inParts([]byte("<<foobar>")))
	require.NoError(t, err)
	assert.Equal(t, "<<Zm9v\nYmFy\n>", string(block))
}

func TestAScreenshotMayUnpackFarInAnExtendedBlock(t *testing.T) {
	// A little noise in each row keeps the code from repeating.
	var pixels []byte
	for dots := range slices.Chunk(noise(1, 12_000), 12) {
		pixels = append(append(pixels, dots...), make([]byte, 5000)...)
	}
	file := pngOf(pixels, 1<<16)
	require.Greater(t, len(pixels), maxExpansion(len(file), false))
	var tr trip
	flat, r := tr.expand(t, file, nil, withDeflate)
	assert.True(t, r.Extended && bytes.Contains(flat, pixels))
	_, r = tr.expand(t, file, nil, Options{Recompress: true, DeflateOnly: true})
	assert.False(t, r.Extended)
}

func TestMuchSideInformationIsJudgedByThePrice(t *testing.T) {
	// In a stream of single bytes and their repeats, most phrases are cut short or have duplicates.
	r := rand.New(rand.NewPCG(1, 0))
	p := lzwcode.Packer{Dialect: lzwcode.Dialect{Family: lzwcode.Z, LiteralBits: 8, TableBits: 12}, Out: []byte{0x1F, 0x9D, 0x8C}}
	for i := range 3000 {
		p.Put(uint16([]int{'a' + r.IntN(26), 257 + r.IntN(i+1)/2}[i%2]))
	}
	var tr trip
	for price, isKept := range map[int]bool{0: true, len(p.Out): false} {
		o := Options{Recompress: true, Price: func([]byte) int { return price }}
		assert.Equal(t, isKept, tr.run(t, o, p.Out).directory > len(p.Out)/4)
	}
}
