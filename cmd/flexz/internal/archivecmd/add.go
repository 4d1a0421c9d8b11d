package archivecmd

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash/maphash"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"flexz/cmd/flexz/internal/console"
	"flexz/format/flz"
	"flexz/internal/display"
	"flexz/internal/folder"
	"flexz/internal/magic"
)

// An adder makes the archive of -a.
type adder struct {
	settings
	members  *folder.Writer
	own      []fs.FileInfo // the archive, and any file that it will replace
	added    int
	stripped bool // whether a name has lost its start
	failed   error
}

func add(s settings, archive string, paths []string) error {
	a, w := &adder{settings: s}, newSoleWorker(s)
	warn := func(err error) { warnUnless(s.quiet, console.About(archive, err)) }
	if err := s.checkReplaceable(archive, paths); err != nil {
		return console.About(archive, err)
	}
	size, planned := int64(console.UnknownSize), int64(console.UnknownSize)
	if s.sizeMatters() {
		size = s.measure(paths)
		planned = size
	} else if console.ShowsProgress(s.quiet || s.verbose) { // for the bar alone, so that a terminal changes no plan
		size = s.measure(paths)
	}
	if err := w.prepareWriter(planned, warn); err != nil {
		return console.About(archive, err)
	}
	replaced, _ := os.Lstat(archive) // nil is the same as no file
	out, err := w.openOutputAt(archive, nil)
	if err != nil {
		return err
	}
	defer out.Discard()
	a.own = []fs.FileInfo{out.Info(), replaced}
	w.writer.Reset(out)
	a.members = folder.NewWriter(w.writer.(*flz.Writer))

	var progress console.Progress
	progress.Watch(w.writer.Progress, size)
	stop := progress.Show(console.Label(out.Name), s.quiet || s.verbose)
	s.walkMembers(paths, a.addPath, func() bool { return a.members.Err() != nil })
	err = s.outcomeOfWriting(a.members.Close())
	stop()
	if err == nil && a.added == 0 {
		err = console.About(out.Name, errors.New("is not written, since nothing could be added"))
	}
	if err != nil {
		return err
	}
	return cmp.Or(out.Commit(nil, s.synchronous, warn), a.failed)
}

// checkReplaceable guards against a forgotten name, with which the first file to add would be the archive.
func (s settings) checkReplaceable(archive string, paths []string) error {
	info, _ := os.Stat(archive) // creating the file will tell what is wrong
	if info == nil || console.IsStdout(archive) {
		return nil
	}
	const usage = "-a takes the archive's name first"
	_, hasSuffix := s.plainName(archive)
	switch {
	case info.IsDir():
		return fmt.Errorf("%w; %s", console.ErrFolder, usage)
	case hasSuffix || !info.Mode().IsRegular() || info.Size() == 0:
		if len(paths) == 1 {
			if only, _ := os.Stat(paths[0]); os.SameFile(only, info) {
				return errIsInput
			}
		}
		return nil
	}
	in, err := console.OpenInput(archive, false, true)
	if err != nil {
		return err
	}
	defer in.Close()
	if format, _ := (&input{Input: in}).format(); format != magic.FLZ {
		return errors.New("is no archive, so it is not replaced; " + usage)
	}
	return nil
}

// measure returns about how long the tar file will be.
func (s settings) measure(paths []string) (size int64) {
	s.walkMembers(paths, func(path, _ string, err error) {
		if info, statErr := os.Lstat(path); err == nil && statErr == nil {
			size += folder.SizeInTar(info)
		}
	}, func() bool { return false })
	return size + 1<<10
}

// walkMembers visits each path that is to be added, with its name in the archive, until it is told to stop.
func (s settings) walkMembers(paths []string, visit func(path, name string, err error), stop func() bool) {
	nameOf := func(path string) string { return cmp.Or(strings.Join(localParts(path), "/"), ".") }
	// Paths may overlap, as in a list from find. For each name, this has a hash of its path.
	taken := map[[16]byte]uint64{}
	walk := s.walk()
	walk.Recursive, walk.All = true, true
	walk.Skips = func(path string, isFolder bool) bool {
		if stop() || s.excluded.has(path, isFolder) {
			return true
		} else if len(paths) == 1 {
			return false
		}
		hash := sha256.Sum256([]byte(nameOf(path)))
		name, source := [16]byte(hash[:]), maphash.String(keySeed, absolute(filepath.Clean(path)))
		earlier, isTaken := taken[name]
		if !isTaken {
			taken[name] = source
		} else if earlier != source && !isFolder {
			visit(path, "", fmt.Errorf("is left out, since another file has the name %s", display.Name(nameOf(path))))
		}
		return isTaken && (earlier == source || !isFolder) // two folders become one
	}
	for _, path := range paths {
		if path == console.Stdio {
			path = "." + separator + path
		}
		walk.Visit(path, func(path string, err error) { visit(path, nameOf(path), err) })
	}
}

func (a *adder) addPath(path, name string, err error) {
	var info fs.FileInfo
	if err == nil {
		info, err = os.Lstat(path)
	}
	if err == nil && slices.ContainsFunc(a.own, func(own fs.FileInfo) bool { return os.SameFile(own, info) }) {
		return
	}
	if err == nil {
		err = a.members.Add(name, disk{}, path, info)
	}
	switch {
	case a.members.Err() != nil: // which Close reports
	case errors.Is(err, folder.ErrKind):
		warnUnless(a.quiet, console.About(path, fmt.Errorf("skipped: %w", err)))
	case err != nil:
		a.failed = console.Report(path, err)
	default:
		if a.added++; !a.stripped && name != filepath.ToSlash(filepath.Clean(path)) {
			a.stripped = true
			warnUnless(a.quiet, console.About(path, fmt.Errorf("is stored as %s: a leading / or .. is left out", display.Name(name))))
		}
		if a.verbose {
			fmt.Fprintln(os.Stderr, display.Name(name))
		}
	}
}

// disk is a folder.Source for any path.
type disk struct{}

// Open does not wait for a FIFO that has taken the file's place.
func (disk) Open(path string) (fs.File, error) {
	return os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
}

func (disk) ReadLink(path string) (string, error) {
	target, err := os.Readlink(path)
	return filepath.ToSlash(target), err
}
