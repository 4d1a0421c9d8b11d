package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/windows"
)

func (d desk) isReadOnly(name string) bool {
	info, err := os.Stat(d.path(name))
	require.NoError(d, err)
	return info.Mode()&0o200 == 0
}

func (d desk) writeReadOnly(name string, data []byte) {
	d.write(name, data)
	require.NoError(d, os.Chmod(d.path(name), 0o444))
}

func (d desk) open(name string, flag int) *os.File {
	file, err := os.OpenFile(d.path(name), flag, fs.ModePerm)
	require.NoError(d, err)
	d.Cleanup(func() { _ = file.Close() })
	return file
}

func TestReadOnlyFilesStayReadOnly(t *testing.T) {
	d := newDesk(t)
	d.writeReadOnly("a", prose)
	require.NoError(t, os.Link(d.path("a"), d.path("twin")))
	d.ok("a")
	assert.True(t, d.isReadOnly("a.flz"))
	_, stderr := d.finish(d.command("-f", "--rm", "a"), 0)
	assert.Contains(t, stderr, "remain under 1 other hard link")
	d.has("a.flz", "twin")
	assert.True(t, d.isReadOnly("twin"))
	d.ok("-d", "--rm", "a.flz")
	d.has("a", "twin")
	assert.True(t, d.isReadOnly("a"))
	assert.Equal(t, prose, d.read("a"))

	d.write("b", prose)
	d.ok("-f", "-o", "a", "b")
	assert.False(t, d.isReadOnly("a"), "the input decides")

	plain := d.pipe(prose, "--format", "z", "-1", "--bits", "10")
	d.writeReadOnly("z.Z", plain)
	d.ok("optimize", "-f", "--in-place", "z.Z")
	assert.Less(t, len(d.read("z.Z")), len(plain))
	assert.True(t, d.isReadOnly("z.Z"))
}

func TestFilesThatAreOpenElsewhereAreKept(t *testing.T) {
	d := newDesk(t)
	d.writeReadOnly("a", prose)
	d.open("a", os.O_RDONLY)
	d.fails("flexz: a: ", "--rm", "a")
	archive := d.read("a.flz")
	d.open("a.flz", os.O_RDONLY)
	d.fails("a.flz: ", "-f", "-1", "--rm", "a")
	d.has("a", "a.flz")
	assert.Equal(t, archive, d.read("a.flz"))
	assert.True(t, d.isReadOnly("a"))
	assert.True(t, d.isReadOnly("a.flz"))
}

func TestNULIsAnOutputButNoReasonToRemove(t *testing.T) {
	d := newDesk(t)
	d.write("a", prose)
	d.write("b.flz", d.pipe(make([]byte, 1<<20)))
	d.ok("--rm", "-o", "NUL", "a")
	d.ok("--rm", "-d", "-f", "-o", "nul", "b.flz")
	d.has("a", "b.flz")
}

func TestCaseDoesNotTellNamesApart(t *testing.T) {
	d := newDesk(t)
	d.write("tree/A.FLZ", d.pipe(prose))
	d.fails("already ends in .flz", `tree\A.FLZ`)
	d.fails("same file", "-f", "-o", "TREE/a.flz", `tree\A.FLZ`)
	d.ok("-dr", "--rm", "tree")
	desk{t, d.path("tree")}.has("A")
}

func TestFormsOfPath(t *testing.T) {
	d := newDesk(t)
	deep := strings.Repeat(`a folder of some length\`, 12) + "ü 日本"
	d.write(deep, prose)
	d.ok("--rm", d.path(deep))
	d.ok("-d", "--rm", `\\?\`+d.path(deep)+".flz")
	assert.Equal(t, prose, d.read(deep))
	// A drive alone is its current folder, and not its root.
	assert.Equal(t, prose, d.pipe([]byte(d.ok("-rc", filepath.VolumeName(d.dir))), "-d"))
}

// allocated returns the bytes that a file takes on the disk.
func (d desk) allocated(name string) int64 {
	var standard struct{ allocationSize, _, _ int64 }
	require.NoError(d, windows.GetFileInformationByHandleEx(windows.Handle(d.open(name, os.O_RDONLY).Fd()),
		windows.FileStandardInfo, (*byte)(unsafe.Pointer(&standard)), uint32(unsafe.Sizeof(standard))))
	return standard.allocationSize
}

func TestZerosAreRestoredAsHoles(t *testing.T) {
	d := newDesk(t)
	zeros := make([]byte, 3<<20+77)
	text := slices.Concat(zeros, prose, zeros[:9000], prose, zeros)
	d.write("a.flz", d.pipe(text, "-1"))
	d.ok("-d", "a.flz")
	for name, flag := range map[string]int{"redirected": 0, "appended": os.O_APPEND} {
		cmd := d.command("-dc", "a.flz")
		cmd.Stdout = d.open(name, os.O_WRONLY|os.O_CREATE|flag)
		d.finish(cmd, 0)
	}
	for _, name := range []string{"a", "redirected", "appended"} {
		assert.True(t, slices.Equal(text, d.read(name)), name)
	}
	assert.Less(t, d.allocated("a"), int64(1<<20))
	assert.Less(t, d.allocated("redirected"), int64(1<<20))
}

// Wine adds a folder's entries even to a protected list, so only the input's folder
// admits everyone here.
func TestOutputDirCarriesTheListOfAFolder(t *testing.T) {
	d := newDesk(t)
	own, err := windows.SecurityDescriptorFromString("D:P" + d.ownEntry())
	require.NoError(t, err)
	for _, name := range []string{"secret", "out"} {
		require.NoError(t, windows.CreateDirectory(windows.StringToUTF16Ptr(d.path(name)), &windows.SecurityAttributes{
			Length: uint32(unsafe.Sizeof(windows.SecurityAttributes{})), SecurityDescriptor: own,
		}))
	}
	d.write("secret/a", prose)
	d.write("public/a", prose)
	d.setAccessList("public", d.ownEntry()+everyoneReads)
	_, stderr := d.finish(d.command("-r", "--output-dir", "out", "secret", "public"), 0)
	assert.Empty(t, stderr)
	assert.False(t, d.admitsEveryone("out/secret"))
	assert.True(t, d.admitsEveryone("out/public"))
}

func TestFarDatesAreKept(t *testing.T) {
	d := newDesk(t)
	d.write("a", prose)
	in2300 := windows.Filetime{HighDateTime: 0x030FAC00}
	file := d.open("a", os.O_RDWR)
	require.NoError(t, windows.SetFileTime(windows.Handle(file.Fd()), nil, nil, &in2300))
	require.NoError(t, file.Close())
	d.ok("a")
	var written windows.Filetime
	require.NoError(t, windows.GetFileTime(windows.Handle(d.open("a.flz", os.O_RDONLY).Fd()), nil, nil, &written))
	assert.Equal(t, in2300, written)
}
