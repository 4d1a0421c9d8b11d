package main

import (
	"archive/tar"
	"bytes"
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/sample"
)

// filesBelow returns the contents of each regular file, by its path with slashes.
func (d desk) filesBelow(top string) map[string]string {
	files := map[string]string{}
	require.NoError(d, filepath.WalkDir(d.path(top), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			name, _ := filepath.Rel(d.path(top), path)
			files[filepath.ToSlash(name)] = string(d.read(filepath.Join(top, name)))
		}
		return err
	}))
	return files
}

func withHome(d desk) {
	d.write("home/papers/a.pdf", prose)
	d.write("home/papers/b[1].txt", prose[:100])
	d.write("home/photos/c.JPG", sample.Random(1, 30_000, 256))
	d.write("home/zeros", make([]byte, 200_000))
	require.NoError(d, os.Mkdir(d.path("home/empty"), 0o755))
	require.NoError(d, os.Link(d.path("home/papers/a.pdf"), d.path("home/same")))
}

const homeMembers = "home/\nhome/empty/\nhome/papers/\nhome/papers/a.pdf\nhome/papers/b[1].txt\nhome/photos/\nhome/photos/c.JPG\nhome/same\nhome/zeros\n"

// forge writes an archive of these members. A regular file holds its own name.
func (d desk) forge(name string, members ...tar.Header) {
	var contents bytes.Buffer
	w := tar.NewWriter(&contents)
	for _, h := range members {
		data := ""
		if h.Typeflag == 0 {
			data = h.Name
		}
		h.Size, h.Mode = int64(len(data)), h.Mode|0o600
		require.NoError(d, w.WriteHeader(&h))
		_, err := w.Write([]byte(data))
		require.NoError(d, err)
	}
	require.NoError(d, w.Close())
	d.write(name, d.pipe(contents.Bytes()))
}

func TestAFolderComesBack(t *testing.T) {
	d := newDesk(t)
	withHome(d)
	d.fails("use -a ARCHIVE.tar.flz", "home")
	d.ok("-a", "a.tar.flz", "home")
	assert.Equal(t, d.read("a.tar.flz"), []byte(d.ok("-T1", "-a", "-", "./home/")))
	d.write("plain.flz", d.pipe([]byte(d.ok("-dc", "a.tar.flz"))))
	for _, archive := range []string{"a.tar.flz", "plain.flz", "-"} {
		out := "from " + archive
		assert.Equal(t, homeMembers, string(d.pipe(d.read("a.tar.flz"), "--contents", archive)))
		d.pipe(d.read("a.tar.flz"), "-x", archive, "--output-dir", out)
		assert.Equal(t, d.filesBelow("home"), d.filesBelow(out+"/home"))
		assert.DirExists(t, d.path(out+"/home/empty"))
		first, _ := os.Stat(d.path(out + "/home/papers/a.pdf"))
		second, _ := os.Stat(d.path(out + "/home/same"))
		assert.True(t, os.SameFile(first, second))
	}
	d.fails("a.tar.flz: already exists", "-a", "a.tar.flz", "home")
	d.ok("-fa", "a.tar.flz", "home/papers")
	for _, zeros := range []int{0, 5000} {
		d.write("prose.flz", d.pipe(append(make([]byte, zeros), prose...)))
		d.fails("prose.flz: its contents are not a tar file", "--contents", "prose.flz")
		d.fails("prose.flz: its contents are not a tar file", "-x", "--salvage", "prose.flz")
	}
}

func TestSomeMembersAreListedOrExtracted(t *testing.T) {
	d := newDesk(t)
	withHome(d)
	d.ok("-a", "a.tar.flz", "--block-size", "4KiB", "home")
	assert.Regexp(t, `^-rw.{7} .* 20000 \d{4}-\d\d-\d\d \d\d:\d\d home/papers/a.pdf\nh.* home/same link to home/papers/a.pdf\n$`, d.ok("--contents", "-v", "a.tar.flz", "*/*/*.pdf", "home/same"))
	var members []struct {
		Name, Type string
		Size       int
	}
	require.NoError(t, json.Unmarshal([]byte(d.ok("--contents", "--json", "a.tar.flz")), &members))
	require.Len(t, members, 9)
	assert.Equal(t, "home/zeros file", members[8].Name+" "+members[8].Type)
	assert.Equal(t, 200_000, members[8].Size)

	assert.Equal(t, string(prose)+string(prose[:100]), d.ok("-xc", "a.tar.flz", "home/papers/"))
	assert.Equal(t, string(prose[:100]), d.ok("-xc", "a.tar.flz", "home/papers/b[1].txt"))
	assert.Equal(t, string(prose), d.ok("-xc", "a.tar.flz", "home/same"))
	d.fails("a.tar.flz: *.pdf: matches nothing", "-x", "--output-dir", "out", "a.tar.flz", "*.pdf", "home/same")
	assert.Equal(t, map[string]string{"home/same": string(prose)}, d.filesBelow("out"))

	// Only the blocks of a file are decoded, and for a list none.
	archive := d.read("a.tar.flz")
	copy(archive[len(archive)/2:], "damage")
	d.write("a.tar.flz", archive)
	assert.Equal(t, homeMembers, d.ok("--contents", "a.tar.flz"))
	assert.Equal(t, string(prose), d.ok("-xc", "a.tar.flz", "home/papers/a.pdf"))
	d.fails("home/photos/c.JPG: damaged archive", "-x", "--output-dir", "cut", "a.tar.flz")
	assert.Len(t, d.filesBelow("cut"), 2)
	d.fails("home/photos/c.JPG: lost to the damage", "-x", "--salvage", "--output-dir", "salvaged", "a.tar.flz")
	assert.Len(t, d.filesBelow("salvaged"), 4)
	assert.Equal(t, string(prose), d.fails("c.JPG: lost", "-xc", "--salvage", "a.tar.flz", "home/same", "home/photos"))
	d.fails("a pattern is empty", "-x", "a.tar.flz", "")
}

func TestAVersionOfAFolderIsAPatch(t *testing.T) {
	d := newDesk(t)
	withHome(d)
	d.ok("-a", "may.tar.flz", "home")
	require.NoError(t, os.Rename(d.path("home/photos"), d.path("home/album")))
	d.write("home/new", []byte("new"))
	d.ok("-a", "june.tar.flz", "--patch-from", "may.tar.flz", "home")
	assert.Less(t, len(d.read("june.tar.flz")), 1200)
	assert.Contains(t, d.ok("--contents", "june.tar.flz"), "home/album/c.JPG\n")
	d.fails("patch from may.tar.flz", "-x", "--output-dir", "out", "june.tar.flz")
	assert.NoDirExists(t, d.path("out"))
	d.ok("-x", "--output-dir", "out", "--patch-from", "may.tar.flz", "june.tar.flz")
	assert.Equal(t, d.filesBelow("home"), d.filesBelow("out/home"))
	assert.Equal(t, string(d.read("home/album/c.JPG")), d.ok("-xc", "--patch-from", "may.tar.flz", "june.tar.flz", "home/album"))
	d.fails("is a base", "-fa", "may.tar.flz", "--patch-from", "may.tar.flz", "home")
}

func TestWhatGoesIntoAnArchive(t *testing.T) {
	d := newDesk(t)
	withHome(d)
	listed := func(status int, args ...string) (members, stderr string) {
		_, stderr = d.finish(d.command(append([]string{"-fa", "home/a.tar.flz"}, args...)...), status)
		return d.ok("--contents", "home/a.tar.flz"), stderr
	}
	members, _ := listed(0, "home")
	assert.Equal(t, homeMembers, members)
	members, stderr := listed(1, "home/papers", "gone", "home", "home/zeros")
	assert.ElementsMatch(t, strings.Fields(homeMembers), strings.Fields(members), "each once, and not the archive")
	assert.Regexp(t, "^flexz: gone: [^\n]*\n$", stderr)
	members, _ = listed(0, "home", "--exclude", "home/pa*", "--exclude=*os", "--exclude", "e*/")
	assert.Equal(t, "home/\nhome/same\n", members)
	members, _ = listed(0, "home/photos", "--exclude-compressed")
	assert.Equal(t, "home/photos/\n", members)
	members, stderr = listed(0, filepath.Join("..", filepath.Base(d.dir), "home", "zeros"))
	assert.Equal(t, filepath.Base(d.dir)+"/home/zeros\n", members)
	assert.Contains(t, stderr, "a leading / or .. is left out")
	d.write("lines", []byte("home/zeros\n\nhome/same"))
	d.write("zeroed", []byte("home/empty\x00"))
	members, _ = listed(0, "--files", "lines", "--files0", "zeroed")
	assert.Equal(t, "home/zeros\nhome/same\nhome/empty/\n", members)

	d.pipe([]byte("home/papers\nhome/photos\n"), "-r", "--files", "-", "--exclude", "*.txt", "--exclude-compressed", "--output-dir", "each")
	assert.Len(t, d.filesBelow("each"), 1)
	assert.FileExists(t, d.path("each/home/papers/a.pdf.flz"))

	d.fails("-a cannot go with --rm", "-a", "b.tar.flz", "--rm", "home")
	d.fails("-a takes the archive's name and then", "-a", "home")
	d.fails("is no archive, so it is not replaced", "-fa", "lines", "zeroed")
	d.fails("nothing could be added", "-fa", "home/a.tar.flz", "gone")
	d.fails("nothing could be added", "-fa", "home/a.tar.flz", "home/zeros", "--exclude", "home")
	d.fails("use --files0", "-a", "b.tar.flz", "--files", "zeroed")
	d.has("home", "lines", "zeroed", "each")
}

func TestExtractingTrustsNoName(t *testing.T) {
	d := newDesk(t)
	d.write("secret", prose)
	d.write("in/old", prose)
	d.forge("in/a.flz", tar.Header{Name: "../secret"}, tar.Header{Name: "a/../../secret"}, tar.Header{Name: "/absolute"}, tar.Header{Name: "old"},
		tar.Header{Name: "hard", Typeflag: tar.TypeLink, Linkname: "../secret"}, tar.Header{Name: "to old", Typeflag: tar.TypeLink, Linkname: "old"},
		tar.Header{Name: "null", Typeflag: tar.TypeChar, Devmajor: 1, Devminor: 3}, tar.Header{Name: "twice"}, tar.Header{Name: "./twice"},
		tar.Header{Name: "a.flz"}, tar.Header{Name: strings.Repeat("deep/", 900) + "f"}, tar.Header{Name: "../\x1b[2J\n"})
	archive := string(d.read("in/a.flz"))
	_, stderr := d.finish(d.command("-x", "--output-dir", "in", "in/a.flz"), 1)
	for _, message := range []string{
		"a.flz: ../secret: is not extracted", "a/../../secret: is not extracted", "without their leading /", "old: already exists",
		"hard: is a hard link to a file that is not extracted", "to old: is a hard link", "null: skipped", "has over 4096 bytes", `"../\x1b[2J\n"`,
	} {
		assert.Contains(t, stderr, message)
	}
	assert.Equal(t, map[string]string{"a.flz": archive, "absolute": "/absolute", "old": string(prose), "twice": "./twice"}, d.filesBelow("in"))
	assert.Contains(t, d.ok("--contents", "in/a.flz"), `"../\x1b[2J\n"`+"\n")

	d.fails("a.flz: is the archive or its base", "-xf", "--output-dir", "in", "in/a.flz")
	assert.Equal(t, "old", string(d.read("in/old")))
	assert.Equal(t, archive, string(d.read("in/a.flz")))
	assert.Equal(t, prose, d.read("secret"))
	d.has("in", "secret")
}
