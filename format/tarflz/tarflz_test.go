package tarflz

import (
	"archive/tar"
	"bytes"
	"io"
	"io/fs"
	"slices"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/format/flz"
	"flexz/internal/sample"
)

func files() fstest.MapFS {
	when := time.Unix(1_600_000_000, 123_456_789)
	return fstest.MapFS{
		"a/words":      {Data: sample.Words(1, 9000), Mode: 0o640, ModTime: when},
		"a/b/noise":    {Data: sample.Random(1, 5000, 256), Mode: 0o755 | fs.ModeSetuid, ModTime: when},
		"a/b/up":       {Data: []byte("../words"), Mode: 0o777 | fs.ModeSymlink, ModTime: when},
		"a.txt":        {ModTime: when},
		"empty folder": {Mode: 0o700 | fs.ModeDir, ModTime: when},
		"to b":         {Data: []byte("a/b"), Mode: 0o777 | fs.ModeSymlink, ModTime: when},
	}
}

func written(t *testing.T, fsys fs.FS, options flz.Options) []byte {
	var archive bytes.Buffer
	require.NoError(t, Write(&archive, fsys, options))
	return archive.Bytes()
}

func open(t *testing.T, archive []byte, options flz.Options) fs.FS {
	fsys, err := Open(bytes.NewReader(archive), int64(len(archive)), options)
	require.NoError(t, err)
	return fsys
}

func TestAnArchiveIsAFileSystem(t *testing.T) {
	archive := written(t, files(), flz.Options{BlockSize: 4096, Long: 1})
	contents, err := flz.Decompress(nil, archive, flz.Options{})
	require.NoError(t, err)
	unindexed, err := flz.Compress(nil, contents, flz.Options{})
	require.NoError(t, err)
	patch := flz.Options{Base: bytes.NewReader(contents), BaseSize: int64(len(contents))}
	for _, fsys := range []fs.FS{
		open(t, archive, flz.Options{}), open(t, unindexed, flz.Options{}), open(t, slices.Concat(archive, archive), flz.Options{}),
		open(t, written(t, files(), patch), patch), open(t, written(t, files(), flz.Options{Level: 7, Rsyncable: true, BlockSize: 4096}), flz.Options{}),
	} {
		require.NoError(t, fstest.TestFS(fsys, "a/words", "a/b/noise", "a/b/up", "a.txt", "empty folder", "to b"))
		for name, want := range files() {
			info, err := fs.Lstat(fsys, name)
			require.NoError(t, err)
			assert.Equal(t, want.Mode, info.Mode(), name)
			assert.True(t, want.ModTime.Equal(info.ModTime()), name)
		}
		got, err := fs.ReadFile(fsys, "to b/up")
		require.NoError(t, err)
		assert.Equal(t, files()["a/words"].Data, got)
		assert.Equal(t, archive, written(t, fsys, flz.Options{BlockSize: 4096, Long: 1}), "the same files give the same archive")
	}
	require.NoError(t, fstest.TestFS(open(t, written(t, fstest.MapFS{}, flz.Options{}), flz.Options{})))
}

func TestOddMembersLeaveASoundFileSystem(t *testing.T) {
	var contents bytes.Buffer
	w := tar.NewWriter(&contents)
	for _, h := range []tar.Header{
		{Name: "/deep/er/file", Size: 1}, {Name: "./twice", Size: 1}, {Name: "twice", Size: 2}, {Name: "../out", Size: 1}, {Name: "bad\xff", Size: 1},
		{Name: "hard", Typeflag: tar.TypeLink, Linkname: "./twice"}, {Name: "both", Size: 1}, {Name: "both/below", Size: 3}, {Name: "deep", Size: 1},
		{Name: "fifo", Typeflag: tar.TypeFifo}, {Name: "l/loop", Typeflag: tar.TypeSymlink, Linkname: "loop"},
		{Name: "l/out", Typeflag: tar.TypeSymlink, Linkname: "../../twice"}, {Name: "l/root", Typeflag: tar.TypeSymlink, Linkname: "/twice"},
	} {
		require.NoError(t, w.WriteHeader(&h))
		_, err := io.CopyN(w, bytes.NewReader([]byte("xyz")), h.Size)
		require.NoError(t, err)
	}
	require.NoError(t, w.Close())
	archive, err := flz.Compress(nil, contents.Bytes(), flz.Options{})
	require.NoError(t, err)
	fsys, found := open(t, archive, flz.Options{}), map[string]string{}
	require.NoError(t, fs.WalkDir(fsys, ".", func(name string, entry fs.DirEntry, err error) error {
		if data, readErr := fs.ReadFile(fsys, name); !entry.IsDir() {
			found[name] = string(data)
			assert.Equal(t, entry.Type().IsRegular(), readErr == nil, name)
		}
		return err
	}))
	assert.Equal(t, map[string]string{"deep/er/file": "x", "twice": "xy", "hard": "xy", "both/below": "xyz", "l/loop": "", "l/out": "", "l/root": ""}, found)
}

func TestAFileIsHeldToItsChecksum(t *testing.T) {
	archive := written(t, files(), flz.Options{})
	contents, err := flz.Decompress(nil, archive, flz.Options{})
	require.NoError(t, err)
	contents[bytes.Index(contents, files()["a/b/noise"].Data)]++
	var forged bytes.Buffer
	w, err := flz.NewWriter(&forged, flz.Options{})
	require.NoError(t, err)
	_, _ = w.Write(contents) // Close has any error
	require.NoError(t, w.StartIndex())
	require.NoError(t, flz.CopyIndex(w, bytes.NewReader(archive), int64(len(archive)), flz.Options{}))
	require.NoError(t, w.Close())
	_, err = fs.ReadFile(open(t, forged.Bytes(), flz.Options{}), "a/b/noise")
	require.ErrorIs(t, err, flz.ErrCorrupt)
}
