package archivecmd

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"

	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/safefile"
)

const separator = string(filepath.Separator)

// An outputDir is the folder of --output-dir. It may be a symbolic link itself, but no
// link below it is followed.
type outputDir struct {
	// prefix ends in a separator. Paths are appended to it and never cleaned, which
	// would be wrong where it goes through a link and then "..".
	prefix string
	// making keeps a worker from using a folder that another has yet to sync.
	making sync.Mutex
	// lastExposure saves looking at the same folders for each of their files.
	lastExposure atomic.Pointer[exposure]
}

type exposure struct {
	inputFolder, outputFolder string
	exposed                   bool
}

// newOutputDir makes nothing yet, so that a run with no output leaves no folder.
func newOutputDir(path string) (*outputDir, error) {
	info, err := os.Stat(path)
	if err == nil && !info.IsDir() {
		err = errors.New("is not a folder, which --output-dir needs")
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, console.About(path, err)
	}
	if len(path) == len("D:") && path == filepath.VolumeName(path) { // that drive's current folder
		path += "."
	}
	return &outputDir{prefix: strings.TrimSuffix(filepath.FromSlash(path), separator) + separator}, nil
}

// localParts returns the parts of a path, without the drive, the root and the ".." that
// would lead out of a folder.
func localParts(path string) (parts []string) {
	path = filepath.Clean(path)
	for part := range strings.SplitSeq(path[len(filepath.VolumeName(path)):], separator) {
		if part != "" && part != "." && part != ".." { // a clean path has these only at its start
			parts = append(parts, part)
		}
	}
	return parts
}

func (d *outputDir) join(parts []string) string { return d.prefix + strings.Join(parts, separator) }

// receives reports whether folder, met on the walk through tree, is where outputs go.
// A nil d receives nothing.
func (d *outputDir) receives(folder, tree string) bool {
	if d == nil {
		return false
	}
	met, _ := os.Stat(folder) // nil is the same as no folder
	top, _ := os.Stat(d.prefix)
	copyOfTree, _ := os.Stat(d.join(localParts(tree)))
	return os.SameFile(met, top) || os.SameFile(met, copyOfTree)
}

// prepare returns the place below d of an output that would otherwise be at path, and
// makes the folders on the way. If durable is set, it waits until those are on disk.
func (d *outputDir) prepare(path string, durable bool, warn func(error)) (string, error) {
	if _, name := filepath.Split(path); name == "." || !filepath.IsLocal(name) {
		return "", console.About(path, errors.New("is no name for a file"))
	}
	d.making.Lock()
	defer d.making.Unlock()
	if err := makeTop(d.prefix, durable); err != nil {
		return "", console.About(d.prefix, err)
	}
	parts := localParts(path)
	for depth := 1; depth < len(parts); depth++ {
		folder, original := d.join(parts[:depth]), filepath.Join(path, strings.Repeat(".."+separator, len(parts)-depth))
		if err := makeLike(folder, original, durable, warn); err != nil {
			return "", console.About(folder, err)
		}
	}
	target := d.join(parts)
	if info, err := os.Lstat(target); err == nil && !info.Mode().IsRegular() {
		return "", console.About(target, errors.New("is not a regular file, and --output-dir replaces no other kind"))
	}
	return target, nil
}

// exposes is safefile.Exposes. It catches what the making of folders cannot: one that was
// there already or was made for another input, and an input that gets none.
func (d *outputDir) exposes(input, output string) bool {
	input = withoutLinks(input)
	now := exposure{inputFolder: filepath.Dir(input), outputFolder: filepath.Dir(output)}
	if last := d.lastExposure.Load(); last != nil && last.inputFolder == now.inputFolder && last.outputFolder == now.outputFolder {
		return last.exposed
	}
	now.exposed = safefile.Exposes(input, output)
	d.lastExposure.Store(&now)
	return now.exposed
}

// makeTop is os.MkdirAll, but can wait for the disk.
func makeTop(folder string, durable bool) error {
	if _, err := os.Stat(folder); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if parent, _ := filepath.Split(strings.TrimRight(folder, separator)); parent != "" && parent != folder {
		if err := makeTop(parent, durable); err != nil {
			return err
		}
	}
	return settle(folder, os.Mkdir(folder, fs.ModePerm), durable)
}

// makeLike makes sure of a real folder. A new one admits no more than its original,
// which may be all that kept others from the files.
func makeLike(folder, original string, durable bool, warn func(error)) error {
	dropped, err := safefile.MakeFolder(folder, original)
	if err := settle(folder, err, durable); err != nil {
		return err
	}
	console.WarnOfDropped(folder, dropped, warn)
	info, err := os.Lstat(folder)
	switch {
	case err != nil || info.IsDir():
		return err
	case info.Mode()&fs.ModeSymlink != 0:
		return errors.New("is a symbolic link, which --output-dir does not follow")
	}
	return errors.New("is not a folder")
}

// settle takes the result of making a folder, whose name may have been taken.
func settle(folder string, err error, durable bool) error {
	switch {
	case errors.Is(err, fs.ErrExist):
		return nil
	case err != nil || !durable:
		return err
	}
	return safefile.SyncFolder(folder + separator + "..")
}
