package bench

import (
	"fmt"
	"go/build"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"flexz/codec"
	"flexz/format/flz"
	"flexz/fp"
	"flexz/internal/sample"
	"flexz/internal/testenv"
	"flexz/lzw"
)

// lastThree lacks prefixes: it adds the last three bytes, and never two.
func lastThree() lzw.Rule {
	return func(seen []byte, add func(start, end int)) { add(max(len(seen)-3, 0), len(seen)) }
}

func configFor(kind lzw.Kind) lzw.Config {
	config := lzw.Config{Kind: kind, Words: []string{"ab", "baaa", "ne ta"}, Window: 200}
	switch kind {
	case lzw.Custom:
		config.NewRule = lastThree
	case lzw.Semistatic:
		config.Words = nil
	}
	return config
}

// Compare fails unless what it encoded decodes again.
func TestEveryDictionaryRoundTripsUnderEveryCoderAndPolicy(t *testing.T) {
	texts := testenv.Texts(testenv.Scale(600, 1500))
	texts["empty"], texts["one"] = nil, []byte{0}
	for kind := range lzw.Semistatic + 1 {
		t.Run(kind.String(), func(t *testing.T) {
			t.Parallel()
			for _, bound := range []lzw.Config{{}, {Bits: 9}, {Bits: 9, Full: lzw.Adaptive}, {Bits: 9, Full: lzw.LRU}} {
				config := configFor(kind)
				config.Bits, config.Full = bound.Bits, bound.Full
				turn := 0
				for _, name := range slices.Sorted(maps.Keys(texts)) {
					text := texts[name]
					verdict, err := Verify(text, config)
					require.NoError(t, err)
					if verdict.Applies {
						require.Nil(t, verdict.Behind, name)
					}
					require.GreaterOrEqual(t, verdict.Flexible, verdict.Minimum, "%s %v", name, bound)
					for coder := range Model + 1 {
						if turn++; turn%testenv.Scale(7, 3) != 0 { // each coder still meets every policy, on some of the texts
							continue
						}
						c, err := Compare(text, config, coder)
						require.NoError(t, err, "%s %v %v", name, coder, bound)
						require.Equal(t, []int{verdict.Greedy, verdict.Flexible}, []int{c.Greedy.Codes, c.Flexible.Codes})
					}
				}
			}
		})
	}
}

func requireCompareAgreesWithVerify(t *testing.T, text []byte, config lzw.Config, coder Coder) {
	v, err := Verify(text, config)
	require.NoError(t, err)
	c, err := Compare(text, config, coder)
	require.NoError(t, err)
	require.Equal(t, []int{v.Greedy, v.Flexible}, []int{c.Greedy.Codes, c.Flexible.Codes}, "%d bytes, %v, %+v", len(text), coder, config)
}

// The logs are longer than an archive's block.
func TestCompareAgreesWithVerify(t *testing.T) {
	for kind := range lzw.Semistatic + 1 {
		t.Run(kind.String(), func(t *testing.T) {
			t.Parallel()
			rng, texts := rand.New(rand.NewPCG(1, uint64(kind))), testenv.Texts(2000)
			names, config := slices.Sorted(maps.Keys(texts)), configFor(kind)
			for config.Full = range lzw.LRU + 1 {
				if config.Bits = 9; config.Full == lzw.Reset && (kind == lzw.LZW || testenv.Thorough()) {
					requireCompareAgreesWithVerify(t, sample.Log(rng.Uint64(), codec.BlockSize(config)+5000), config, Phased)
				}
				for range testenv.Scale(1, 4) {
					text := slices.Concat(texts[names[rng.IntN(len(names))]][:rng.IntN(2000)], texts[names[rng.IntN(len(names))]])
					config.Bits = []int{0, 9, 10, 12, 16}[rng.IntN(5)]
					requireCompareAgreesWithVerify(t, text, config, []Coder{Phased, Coder(rng.IntN(5))}[rng.IntN(2)])
				}
			}
		})
	}
}

// The archives' encoder for fpap takes no more than codec.MaxBlock.
func TestCompareTakesMoreThanTheLargestBlockWhole(t *testing.T) {
	testenv.Slow(t)
	t.Parallel()
	text := sample.Log(1, codec.MaxBlock+5000)
	for _, kind := range []lzw.Kind{lzw.LZW, lzw.FPAP} {
		config := lzw.Config{Kind: kind, Bits: 12}
		c, err := Compare(text, config, Phased)
		require.NoError(t, err)
		codes := 0
		require.NoError(t, fp.Greedy.Run(text, config, fp.Observer{Phrase: func(fp.Phrase) { codes++ }}))
		assert.Equal(t, codes, c.Greedy.Codes, kind)
	}
}

func TestCompareRefusesBlocksThatItCannotTake(t *testing.T) {
	_, err := CompareBlocks(nil, lzw.Config{}, Phased, -1)
	assert.ErrorContains(t, err, "0 or more")
	_, err = Compare(make([]byte, 16<<20+1), lzw.Config{Kind: lzw.FPAP, Bits: 12}, Model)
	assert.ErrorContains(t, err, "over the limit of 16 MiB")
}

func TestCodersRankAsExpected(t *testing.T) {
	sizes := map[Coder]int{}
	var count int
	for coder := range Model + 1 {
		c, err := Compare(sample.Words(1, testenv.Scale(20_000, 50_000)), lzw.Config{Bits: 14}, coder)
		require.NoError(t, err)
		sizes[coder], count = c.Flexible.Bytes, c.Flexible.Codes
	}
	assert.InDelta(t, count*14/8, sizes[Fixed], 50)
	assert.Less(t, sizes[Growing], sizes[Fixed])
	assert.Less(t, sizes[Phased], sizes[Growing])
	assert.Less(t, sizes[Model], sizes[Phased])
}

func TestPhasedSizesAreThoseOfArchives(t *testing.T) {
	text := sample.Words(1, 1<<20+5000)
	for _, kind := range []lzw.Kind{lzw.LZW, lzw.FPAP} {
		config := lzw.Config{Kind: kind, Bits: 12}
		c, err := CompareBlocks(text, config, Phased, 1<<20)
		require.NoError(t, err)
		for parser, outcome := range map[fp.Parser]Outcome{fp.Greedy: c.Greedy, fp.Flexible: c.Flexible} {
			archive, err := flz.Compress(nil, text, flz.Options{Level: 1, Dictionary: &config, Parser: parser})
			require.NoError(t, err)
			assert.Len(t, archive, outcome.Bytes)
		}
	}
}

func TestTheReferenceIsTheSizeThatCompressWrites(t *testing.T) {
	// The longer text fills compress's table, and then changes so that it starts again.
	for _, text := range [][]byte{[]byte("a"), append(sample.Words(1, 100_000), sample.Random(1, 150_000, 200)...)} {
		references, err := Reference(text)
		require.NoError(t, err)
		assert.Equal(t, len(testenv.Run(t, text, "compress", "-c", "-f")), references.Compress)
	}
}

func TestVerifyGivesTheReferenceCounts(t *testing.T) {
	testenv.Slow(t)
	for _, row := range testenv.Expected(t, "code-counts.tsv") {
		for _, kind := range []lzw.Kind{lzw.LZW, lzw.LZ78} {
			v, err := Verify(testenv.Corpus(t, row["file"]), lzw.Config{Kind: kind})
			require.NoError(t, err)
			assert.Equal(t, row[kind.String()+"_minimum"], strconv.Itoa(v.Minimum), row["file"])
			assert.Nil(t, v.Behind)
		}
	}
}

// Long texts take the checker's other path, and run it beside the parsers.
func TestVerifyOnLongTexts(t *testing.T) {
	text := append(sample.Words(1, 60_000), make([]byte, 20_000)...)
	for kind := range lzw.Semistatic + 1 {
		if kind == lzw.Custom {
			continue
		}
		v, err := Verify(text, configFor(kind))
		require.NoError(t, err)
		if kind != lzw.FPAP && kind != lzw.LZFG { // which may go either way
			assert.Equal(t, kind != lzw.LZMW, v.Flexible == v.Minimum, kind)
		}
		assert.Equal(t, kind != lzw.LZMW && !followsOutput(configFor(kind)), v.Applies, kind)
	}
	_, err := Verify(make([]byte, 16<<20+1), lzw.Config{Kind: lzw.LZAP})
	assert.ErrorContains(t, err, "over the limit")
}

func TestTheCheckerImportsNothingOfOurs(t *testing.T) {
	pkg, err := build.ImportDir("internal/minimum", 0)
	require.NoError(t, err)
	require.NotEmpty(t, pkg.Imports)
	for _, path := range pkg.Imports {
		assert.NotContains(t, path, "flexz")
	}
}

func TestExhaust(t *testing.T) {
	censuses, err := Exhaust(12, "ba", lzw.Config{})
	require.NoError(t, err)
	for length, want := range map[int]int{7: 0, 8: 6, 9: 14, 10: 32, 11: 154, 12: 182} {
		c := censuses[length-1]
		assert.Equal(t, []int{1 << length, want, 0}, []int{c.Strings, c.GreedyLoses.Count, c.FlexibleLoses.Count})
	}
	assert.Equal(t, "aaabaaab", censuses[7].GreedyLoses.First)

	censuses, err = Exhaust(13, "ab", lzw.Config{Kind: lzw.LZMW})
	require.NoError(t, err)
	assert.Zero(t, censuses[11].FlexibleLoses.Count)
	assert.Equal(t, "aaaababaabaab", censuses[12].FlexibleLoses.First)

	for alphabet, longest := range map[string]int{"ab": 40, "": 3, "aba": 3, "a": 0} {
		_, err := Exhaust(longest, alphabet, lzw.Config{})
		assert.Error(t, err)
	}
}

func TestGrowthExponents(t *testing.T) {
	g, err := MeasureGrowth()
	require.NoError(t, err)
	assert.Less(t, math.Abs(g.GreedyExponent-1.5), 0.1)
	assert.Less(t, math.Abs(g.FlexibleExponent-1), 0.1)
	for _, k := range []int{-3, 1, 12, 251, 1 << 30} {
		_, err := Witness(k)
		assert.Error(t, err, k)
	}
}

func TestWordListsAsPeopleSaveThem(t *testing.T) {
	want := []string{"the ", "naïve", "слово"}
	clean := strings.Join(want, "\n")
	forms := []string{clean, "\uFEFF" + clean + "\n", strings.Join(want, "\r\n") + "\r\n", strings.Join(want, "\r"), "\n" + strings.Join(want, "\n \t\n\n")}
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
			wide, err := unicode.UTF16(order, mark).NewEncoder().String(forms[2])
			require.NoError(t, err)
			forms = append(forms, wide)
		}
	}
	for _, form := range forms {
		got, err := ParseWords([]byte(form))
		require.NoError(t, err)
		assert.Equal(t, want, got, "%q", form)
	}
	for form, cause := range map[string]string{"\r\n": "empty", "\xff\xfea": "half a character", "\xff\xfe\x00\x00a\x00\x00\x00": "NUL"} {
		_, err := ParseWords([]byte(form))
		assert.ErrorContains(t, err, cause, fmt.Sprintf("%q", form))
	}
}
