package flz

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/format/flz/internal/container"
	"flexz/internal/sample"
	"flexz/internal/testenv"
	"flexz/lzw"
)

func recovered(t *testing.T, damaged []byte) ([]byte, Recovery) {
	t.Helper()
	var out bytes.Buffer
	r, err := Recover(&out, bytes.NewReader(damaged), int64(len(damaged)), Options{})
	require.NoError(t, err)
	return out.Bytes(), r
}

func unverified(offset, length int64) Loss {
	return Loss{Offset: offset, Length: length, Unverified: true}
}

func TestAnyOneChangedByteOfAPayloadIsRepaired(t *testing.T) {
	t.Parallel()
	log := sample.Log(1, 3000)
	for name, c := range map[string]struct {
		text    []byte
		options Options
		step    int
	}{
		"stored":   {sample.Random(1, 99, 256), Options{}, 1},
		"huffman":  {log, Options{Level: 1}, 1},
		"adaptive": {log, Options{}, 1},
		"lzw":      {log, Options{Dictionary: &lzw.Config{}}, 7},
		"modelled": {log, Options{Level: 9}, 37},
		"words":    {prose(1, 60_000), Options{}, 499},
		"streams":  {gzipped(t, log), Options{Recompress: RecompressAlways}, 13},
		"linked":   {sample.Periodic(sample.Words(1, 5000), 13_000), Options{Long: 1, BlockSize: 4096}, 7},
		"series":   {sample.Log(1, 9000), Options{Rsyncable: true, BlockSize: 4096}, 13},
	} {
		archive, rng := compress(t, c.text, c.options), rand.New(rand.NewPCG(1, 2))
		for b, err := range container.NewScanner(bytes.NewReader(archive)).Blocks {
			require.NoError(t, err)
			for at := int(b.PayloadSize) - 1; at >= 0; at -= c.step * testenv.Scale(5, 1) {
				damaged := slices.Clone(archive)
				damaged[int(b.PayloadAt())+at] ^= byte(1 + rng.IntN(255))
				got, r := recovered(t, damaged)
				require.Equal(t, Recovery{Repairs: []Repair{{At: b.At}}}, r, "%s, byte %d", name, at)
				require.True(t, bytes.Equal(c.text, got), "%s, byte %d", name, at)
			}
		}
	}
}

func TestAByteIsRepairedBesideOtherDamage(t *testing.T) {
	t.Parallel()
	text := sample.Words(1, 4*smallBlock)
	archive := compress(t, text, Options{BlockSize: smallBlock})
	at := starts(archive)
	got, r := recovered(t, flipped(flipped(flipped(archive[:at[4]], at[0]+99, 1), at[1], 4), at[3]+99, 1))
	assert.True(t, bytes.Equal(text, got))
	assert.Equal(t, Recovery{[]Loss{guessed(int64(len(text)), 0)}, []Repair{{At: int64(at[0])}, {At: int64(at[1])}, {At: int64(at[3])}}}, r)
}

// disguised changes one byte of the first payload, and then four more so that its checksum
// points at a byte 50 further on.
func disguised(t *testing.T, archive []byte, at int) []byte {
	const castagnoli = "\xF1\x76\xEC\x05\x01" // the polynomial, whose own checksum is that of zeros
	damaged := flipped(archive, at+50, 1)
	for i := range len(castagnoli) {
		damaged[at+i] ^= castagnoli[i]
	}
	require.Equal(t, container.Checksum(flipped(archive, at+50, 1)), container.Checksum(damaged))
	return damaged
}

func TestAFalseCorrectionIsNeverCalledRight(t *testing.T) {
	t.Parallel()
	noise := sample.Random(1, smallBlock, 256)
	nearlyNoise := slices.Concat(sample.Words(1, 9000), sample.Random(2, 90_000, 256))
	for name, c := range map[string]struct {
		text    []byte
		options Options
		want    []Loss
	}{
		"coded":       {sample.Words(1, 90_000), Options{}, []Loss{lost(0, 90_000)}},
		"stored":      {noise, Options{}, []Loss{unverified(0, smallBlock)}},
		"huffman":     {slices.Concat(make([]byte, 9000), noise), Options{Level: 1}, []Loss{unverified(0, 9000+smallBlock)}},
		"adaptive":    {nearlyNoise, Options{}, []Loss{unverified(0, 99_000)}},
		"then copied": {slices.Concat(noise, noise, noise), linked(1), []Loss{unverified(0, 3*smallBlock)}},
	} {
		archive := compress(t, c.text, c.options)
		var seen [][]Loss
		for at := 14_000; at < 14_600; at += 37 {
			losses, _ := requireSalvaged(t, c.text, disguised(t, archive, at), name)
			seen = append(seen, losses)
		}
		assert.Contains(t, seen, c.want, name)
	}
}

func TestAStoredBlockIsRepairedButUnverified(t *testing.T) {
	text := slices.Concat(sample.Random(1, 200_000, 256), make([]byte, 1100))
	got, r := recovered(t, flipped(compress(t, text, Options{}), 9999, 1))
	assert.True(t, bytes.Equal(text, got))
	assert.Equal(t, Recovery{[]Loss{unverified(0, int64(len(text)))}, []Repair{{5, true}}}, r)
}

func TestCopiesTellTheTrueCorrectionFromAFalseOne(t *testing.T) {
	t.Parallel()
	const size = 1 << 20
	first, fresh := sample.Random(1, size, 256), sample.Random(2, size, 256)
	second := slices.Clone(fresh)
	for at := 5000; at < size-5000; at += 50_000 {
		copy(second[at:], first[at:][:1000])
	}
	text := slices.Concat(first, second)
	archive := compress(t, text, Options{Level: 1, Long: 4 << 20})
	at := starts(archive)
	h, _ := container.ParseHeader(archive[at[1]:])
	misled := 0
	for flip := byte(255); flip > 0 && misled < 2; flip-- {
		damaged := slices.Clone(archive)
		damaged[at[2]-999] ^= flip
		if container.Corrections(damaged[at[1]+container.HeaderSize:at[2]], h.PayloadSum)[0].Flip != flip {
			got, _ := recovered(t, damaged)
			require.True(t, bytes.Equal(text, got))
			misled++
		}
	}
	assert.Positive(t, misled)
}

func TestABlankMayReachOnlyJustIntoABlock(t *testing.T) {
	text := sample.Words(1, 3*smallBlock)
	archive := compress(t, text, Options{BlockSize: smallBlock})
	got, losses := salvaged(t, zeroed(archive, starts(archive)[1]-9, 512))
	require.True(t, losses[0].Unverified)
	assert.Greater(t, losses[0].Length, int64(smallBlock-500))
	assert.True(t, bytes.HasPrefix(text, got[:losses[0].Length]))
}

func TestABlockIsDecodedUpToABlankSector(t *testing.T) {
	t.Parallel()
	text := prose(1, 400_000)
	for _, level := range testenv.Scale([]int{1, 5}, []int{1, 5, 9}) {
		archive := compress(t, text, Options{Level: level})
		at := len(archive) * 9 / 10 / 512 * 512
		erased := slices.Concat(archive[:at], bytes.Repeat([]byte{0xFF}, 512), archive[at+512:])
		size := int64(len(archive))
		for about, src := range map[string]badSectors{
			"zeroed":     {zeroed(archive, at, 512), size, size},
			"in part":    {zeroed(archive, at+9, 40), size, size},
			"erased":     {erased, size, size},
			"unreadable": {archive, int64(at), int64(at + 512)},
		} {
			var got bytes.Buffer
			losses, err := Salvage(&got, src, size, Options{})
			require.NoError(t, err)
			require.NotEmpty(t, losses)
			end := losses[0].Length
			assert.Equal(t, []Loss{unverified(0, end), lost(end, int64(len(text))-end)}, losses, "%s at -%d", about, level)
			assert.Greater(t, end, int64(len(text)/10*7), "%s at -%d", about, level)
			assert.True(t, bytes.Equal(text[:end], got.Bytes()[:end]), "%s at -%d", about, level)
		}
	}
}

func TestCopiesOfAnUnverifiedStartComeBackToo(t *testing.T) {
	t.Parallel()
	const b = smallBlock
	first := sample.Words(1, b)
	text := slices.Concat(first, first, first[:b/4], sample.Random(1, b/4*3, 256))
	archive := compress(t, text, linked(5))
	got, losses := salvaged(t, zeroed(archive, starts(archive)[1]-1000, 512))
	end := losses[0].Length
	assert.Equal(t, []Loss{unverified(0, end), lost(end, b-end), unverified(b, end), lost(b+end, b-end)}, losses)
	clear(text[end:b])
	clear(text[b+end : 2*b])
	assert.True(t, bytes.Equal(text, got))
}

func TestAHeaderIsRepairedFromItsLastFieldsAtEveryLevel(t *testing.T) {
	t.Parallel()
	texts := map[string][]byte{"words": sample.Periodic(prose(3, 20_000), 300_000), "plain": sample.X86(1, 9000), "streams": mail(gzipped(t, sample.Log(1, 30_000)))}
	for level := BestSpeed; level <= BestCompression; level++ {
		for name, text := range texts {
			archive := compress(t, text, Options{Level: level})
			require.Equal(t, name != "plain" && (level > 1 || name != "words"), strings.Count(methodsOf(t, archive), "+") == 2, "%s at -%d", name, level)
			// The size of the payload, and then the checksum of the text, go too.
			for _, n := range testenv.Scale([]int{16, 25}, []int{16, 21, 25}) {
				got, r := recovered(t, zeroed(archive, 0, n))
				about := fmt.Sprintf("%d bytes of %s at -%d", n, name, level)
				assert.Equal(t, Recovery{Repairs: []Repair{{At: 5}}}, r, about)
				assert.True(t, bytes.Equal(text, got), about)
			}
		}
	}
}

func TestAHeaderIsRepairedAmongBlocksOfOtherMethods(t *testing.T) {
	t.Parallel()
	const size = 60_000
	text := slices.Concat(sample.X86(1, size), prose(1, size)[:size], sample.X86(2, size))
	for _, long := range []int64{NoLong, 1} {
		archive := compress(t, text, Options{BlockSize: size, Long: long})
		for _, n := range []int{16, 20} {
			losses, _ := requireSalvaged(t, text, zeroed(archive, starts(archive)[1], n), "")
			assert.Empty(t, losses, "%d bytes", n)
		}
	}
}
