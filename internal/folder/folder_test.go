package folder

import (
	"archive/tar"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/format/flz"
	"flexz/internal/sample"
	"flexz/internal/testenv"
)

func archiveOf(data []byte) Archive {
	return Archive{Src: bytes.NewReader(data), Size: int64(len(data))}
}

func manyFiles(count, size int) fstest.MapFS {
	files := fstest.MapFS{}
	for i := range count {
		files[fmt.Sprintf("%s/%05d", strings.Repeat("long", 30), i)] = &fstest.MapFile{Data: sample.Words(uint64(i), size), ModTime: time.Unix(int64(i), int64(i%2))}
	}
	return files
}

func written(t testing.TB, files fstest.MapFS, options flz.Options) []byte {
	var out bytes.Buffer
	archive, err := flz.NewWriter(&out, options)
	require.NoError(t, err)
	w := NewWriter(archive)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		file := files[name] // which the MapFS would take linear time to open
		info := Attributes{Type: tar.TypeReg, Size: int64(len(file.Data)), Modified: file.ModTime}.Info()
		require.NoError(t, w.Add(name, oneFile{bytes.NewReader(file.Data), info}, "", info))
	}
	require.NoError(t, w.Close())
	return out.Bytes()
}

func contentsOf(t testing.TB, archive []byte) (contents, index []byte) {
	contents, err := flz.Decompress(nil, archive, flz.Options{})
	require.NoError(t, err)
	var out bytes.Buffer
	require.NoError(t, flz.CopyIndex(&out, bytes.NewReader(archive), int64(len(archive)), flz.Options{}))
	return contents, out.Bytes()
}

func assembled(t testing.TB, contents, index []byte) Archive {
	var out bytes.Buffer
	w, err := flz.NewWriter(&out, flz.Options{Level: 1})
	require.NoError(t, err)
	_, _ = w.Write(contents) // Close has any error
	require.NoError(t, w.StartIndex())
	_, _ = w.Write(index)
	require.NoError(t, w.Close())
	return archiveOf(out.Bytes())
}

// copied returns the files that come whole, the names of the others, and any fault.
func copied(entries Entries) (files map[string]string, failed []string, fault error) {
	files = map[string]string{}
	for e, err := range entries {
		if err != nil {
			return files, failed, err
		}
		var data bytes.Buffer
		if e.Type == tar.TypeReg && e.Copy(&data) == nil {
			files[e.Name] = data.String()
		} else if e.Type == tar.TypeReg {
			failed = append(failed, e.Name)
		}
	}
	return files, failed, nil
}

func everything(Member) bool { return true }

func requireAmong(t *testing.T, want fstest.MapFS, got map[string]string) {
	t.Helper()
	for name, data := range got {
		require.NotNil(t, want[name], name)
		require.True(t, string(want[name].Data) == data, name)
	}
}

func TestAnIndexOfManyGroupsAndBlocks(t *testing.T) {
	files := manyFiles(40_000, 1)
	data := written(t, files, flz.Options{Level: 1, BlockSize: 128 << 10})
	contents, _ := contentsOf(t, data)
	require.True(t, archiveOf(data).HasIndex())
	got, failed, err := copied(archiveOf(data).All(bytes.NewReader(contents)))
	require.NoError(t, err)
	assert.Empty(t, failed)
	assert.Len(t, got, len(files))
	requireAmong(t, files, got)
}

// The golden archive has each kind of member, and what the index says of them must be what tar's headers say.
func TestTheGoldenIndexIsRead(t *testing.T) {
	data := testenv.Read(t, "../../format/flz/testdata/folder.flz")
	contents, _ := contentsOf(t, data)
	require.True(t, archiveOf(data).HasIndex())
	var types string
	for e, err := range archiveOf(data).All(bytes.NewReader(contents)) {
		require.NoError(t, err)
		if types += string(e.Type); e.Type == tar.TypeReg {
			require.NoError(t, e.Copy(io.Discard))
		}
	}
	assert.Equal(t, "5005120", types)
}

func TestAnIndexThatDisagreesIsDamage(t *testing.T) {
	files := manyFiles(3, 700)
	contents, index := contentsOf(t, written(t, files, flz.Options{}))
	for at := 2; at < len(index); at++ { // after the size, without which it is no index of these contents
		forged := slices.Clone(index)
		forged[at] ^= 1
		a := assembled(t, contents, forged)
		for _, entries := range []Entries{a.All(bytes.NewReader(contents)), a.Some(everything)} {
			got, failed, err := copied(entries)
			requireAmong(t, files, got)
			require.True(t, errors.Is(err, flz.ErrCorrupt) || len(failed) > 0, "byte %d: %v", at, err)
		}
	}
}

func TestSalvageRestoresWhatIsProved(t *testing.T) {
	t.Parallel()
	files := manyFiles(200, 3000)
	for _, options := range []flz.Options{{BlockSize: 256 << 10, Long: 1 << 20}, {Level: 7, BlockSize: 256 << 10}, {BlockSize: 256 << 10, Rsyncable: true}} {
		whole := written(t, files, options)
		damaged := slices.Clone(whole)
		copy(damaged[len(whole)/5:], "damage that nothing shows")
		got, failed, err := copied(archiveOf(damaged).Salvage(everything))
		require.NoError(t, err)
		requireAmong(t, files, got)
		assert.Len(t, failed, len(files)-len(got))
		assert.Greater(t, len(failed), 0)
		assert.Greater(t, failed[0], fmt.Sprintf("%s/00025", strings.Repeat("long", 30)), "those before the damage come back")
		assert.Greater(t, len(got), 140)

		got, _, err = copied(archiveOf(damaged[:len(whole)-100]).Salvage(everything))
		require.ErrorContains(t, err, "no whole index")
		requireAmong(t, files, got)
		assert.Greater(t, len(got), 80)

		got, _, err = copied(archiveOf(slices.Delete(slices.Clone(whole), len(whole)/5, len(whole)*9/10)).Salvage(everything))
		require.NoError(t, err)
		requireAmong(t, files, got)
		assert.Greater(t, len(got), 25, "those before the missing bytes come back")

		damaged = slices.Clone(whole)
		damaged[len(whole)-100]++
		got, _, err = copied(archiveOf(damaged).Salvage(everything))
		require.NoError(t, err)
		assert.Len(t, got, len(files))
	}
}

// oneFile is a Source whose bytes need not be those that its info promises.
type oneFile struct {
	io.Reader
	info fs.FileInfo
}

func (f oneFile) Open(string) (fs.File, error)  { return f, nil }
func (oneFile) ReadLink(string) (string, error) { return "", fs.ErrInvalid }
func (f oneFile) Stat() (fs.FileInfo, error)    { return f.info, nil }
func (oneFile) Close() error                    { return nil }

func TestAFileThatFailsLeavesASoundArchive(t *testing.T) {
	const size = 300_000
	text, broken := sample.Words(1, 2*size), errors.New("broken")
	info := Attributes{Type: tar.TypeReg, Size: size}.Info()
	var out bytes.Buffer
	archive, err := flz.NewWriter(&out, flz.Options{Level: 1})
	require.NoError(t, err)
	w := NewWriter(archive)
	add := func(name string, parts ...io.Reader) error {
		return w.Add(name, oneFile{io.MultiReader(parts...), info}, "", info)
	}
	require.ErrorIs(t, add("unreadable", iotest.ErrReader(broken)), broken)
	require.ErrorIs(t, add("broken", bytes.NewReader(text[:200_000]), iotest.ErrReader(broken)), broken)
	require.ErrorContains(t, add("shrunk", bytes.NewReader(text[:200_000])), "the last 100000 bytes of its copy are zeros")
	require.ErrorIs(t, add("grown", bytes.NewReader(text)), errChanged)
	require.NoError(t, add("whole", bytes.NewReader(text[:size])))
	require.NoError(t, w.Close())
	got, failed, err := copied(archiveOf(out.Bytes()).Some(everything))
	require.NoError(t, err)
	assert.Empty(t, failed)
	padded := string(text[:200_000]) + strings.Repeat("\x00", 100_000)
	assert.True(t, maps.Equal(map[string]string{"broken": padded, "shrunk": padded, "grown": string(text[:size]), "whole": string(text[:size])}, got))
}

// FuzzIndex goes behind the checksums.
func FuzzIndex(f *testing.F) {
	files := manyFiles(3, 700)
	contents, index := contentsOf(f, written(f, files, flz.Options{}))
	f.Add(index)
	f.Fuzz(func(t *testing.T, index []byte) {
		a := assembled(t, contents, index)
		_, _, _ = copied(a.Salvage(everything))
		got, _, _ := copied(a.Some(everything))
		requireAmong(t, files, got)
	})
}

func TestSalvageTakesAllOfJoinedArchives(t *testing.T) {
	first := written(t, fstest.MapFS{"a": {Data: []byte("a")}}, flz.Options{})
	contents, _ := contentsOf(t, written(t, fstest.MapFS{"b": {Data: []byte("b")}}, flz.Options{}))
	unindexed, err := flz.Compress(nil, contents, flz.Options{})
	require.NoError(t, err)
	for _, joined := range [][]byte{slices.Concat(first, unindexed), slices.Concat(unindexed, first)} {
		got, _, err := copied(archiveOf(joined).Salvage(everything))
		require.NoError(t, err)
		assert.Equal(t, map[string]string{"a": "a", "b": "b"}, got)
	}
}

func TestSalvageBelievesNoIndexAgainstAWholeHeader(t *testing.T) {
	contents, _ := contentsOf(t, written(t, fstest.MapFS{"good": {Data: []byte("a")}}, flz.Options{}))
	_, index := contentsOf(t, written(t, fstest.MapFS{"evil": {Data: []byte("a")}}, flz.Options{}))
	got, failed, err := copied(assembled(t, contents, index).Salvage(everything))
	require.NoError(t, err)
	assert.Empty(t, got)
	assert.Equal(t, []string{"evil"}, failed)
}

func TestManyScatteredMembersAreReadInFewRuns(t *testing.T) {
	files := manyFiles(300, 100)
	a, isEven := archiveOf(written(t, files, flz.Options{Level: 1, BlockSize: 4096})), func(m Member) bool { return m.Name[len(m.Name)-1]%2 == 0 }
	runs, err := findRuns(a.members(flz.CopyIndex), isEven)
	require.NoError(t, err)
	assert.Len(t, runs, 16)
	got, failed, err := copied(func(yield func(Entry, error) bool) {
		a.Some(isEven)(func(e Entry, err error) bool { return err == nil && !isEven(e.Member) || yield(e, err) })
	})
	require.NoError(t, err)
	assert.Empty(t, failed)
	assert.Len(t, got, 150)
	requireAmong(t, files, got)
}
