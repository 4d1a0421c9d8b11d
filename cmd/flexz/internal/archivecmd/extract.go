package archivecmd

import (
	"archive/tar"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/unpack"
	"flexz/format/flz"
	"flexz/internal/display"
	"flexz/internal/folder"
)

// A visit goes through the members of an archive, for -x or --contents.
type visit struct {
	settings
	in       *input
	wanted   *selection
	progress console.Progress
	failed   error
}

func newVisit(s settings, archive string, patterns []string) (*visit, error) {
	in, err := openInput(s, archive)
	return &visit{settings: s, in: in, wanted: newSelection(patterns, s.excluded)}, console.About(archive, err)
}

// indexed returns the archive, and whether it can be read by its index.
func (v *visit) indexed() (folder.Archive, bool) {
	archive := folder.Archive{Src: v.in, Size: v.in.Size(), Options: v.options}
	return archive, archive.Size != console.UnknownSize && archive.HasIndex()
}

// readThrough yields the members that read finds in the contents.
func (v *visit) readThrough(read func(contents io.Reader) folder.Entries) folder.Entries {
	return func(yield func(folder.Entry, error) bool) {
		contents, err := flz.NewReader(v.in, v.options)
		if err != nil {
			yield(folder.Entry{}, err)
			return
		}
		defer contents.Close()
		v.progress.Watch(contents.Progress, v.in.Size())
		defer v.progress.Watch(nil, 0)
		read(contents)(yield)
	}
}

func (v *visit) warn(member string, err error) {
	warnUnless(v.quiet, console.About(v.in.Name, console.About(member, err)))
}

func (v *visit) fail(member string, err error) {
	v.failed = console.Report(v.in.Name, console.About(member, err))
}

// end takes any fault of the archive, and reports the patterns that have matched nothing.
func (v *visit) end(err error) error {
	if err != nil {
		return console.About(v.in.Name, v.advise(err, v.in))
	}
	for err := range v.wanted.unmatched {
		v.failed = console.Report(v.in.Name, err)
	}
	return v.failed
}

func extract(s settings, name string, patterns []string) error {
	v, err := newVisit(s, name, patterns)
	if err != nil {
		return err
	}
	defer v.in.Close()
	v.progress.Watch(v.in.read.Load, v.in.Size())
	var entries folder.Entries
	if s.salvage {
		src, size, discard, err := v.in.readAnywhere()
		if err != nil {
			return v.end(err)
		}
		defer discard()
		entries = folder.Archive{Src: src, Size: size, Options: s.options}.Salvage(v.wanted.has)
	} else if archive, ok := v.indexed(); !ok {
		entries = v.readThrough(folder.Scan)
	} else if v.wanted.isAll() {
		entries = v.readThrough(archive.All)
	} else {
		entries = archive.Some(v.wanted.has)
	}
	if s.output == console.Stdio {
		return v.print(entries)
	}
	return v.unpack(entries)
}

// print is -x with -c.
func (v *visit) print(entries folder.Entries) error {
	out, err := newSoleWorker(v.settings).openOutputAt(console.Stdio, v.in.Input)
	if err != nil {
		return err
	}
	for e, err := range entries {
		// A hard link prints nothing, which is an error only if its target does not either.
		isDue := e.Type == tar.TypeReg || e.Type == tar.TypeLink && !v.wanted.has(folder.Member{Attributes: folder.Attributes{Name: e.Link}})
		if err == nil && v.wanted.has(e.Member) && isDue {
			err = console.About(e.Name, v.printFile(out, e))
		}
		if errors.Is(err, folder.ErrLost) || errors.Is(err, folder.ErrTarget) {
			v.failed = console.Report(v.in.Name, err)
		} else if err != nil {
			return v.end(err)
		}
	}
	return v.end(nil)
}

// printFile holds back a salvaged file until it is proved.
func (v *visit) printFile(out io.Writer, e folder.Entry) error {
	if !v.salvage {
		return e.Copy(out)
	}
	spool, size, err := spoolOf(e.Copy)
	if err != nil {
		return err
	}
	defer spool.Discard()
	_, err = io.Copy(out, io.NewSectionReader(spool, 0, size))
	return err
}

func (v *visit) unpack(entries folder.Entries) (err error) {
	top := "."
	if v.outputDir != nil {
		top = v.outputDir.prefix
	}
	tree := unpack.New(top, unpack.Options{
		Force: v.force, Durable: v.synchronous, NoSparse: v.noSparse,
		Keeps: func(info fs.FileInfo) bool { return os.SameFile(info, v.in.Info) || v.base.has(info) },
		Warn:  v.warn,
	})
	stop := v.progress.Show(console.Label(v.in.Name), v.quiet || v.verbose)
	lost, last := 0, error(nil)
	for e, fault := range entries {
		if err = fault; err != nil {
			break
		} else if !v.wanted.has(e.Member) {
			tree.Note(e.Member)
		} else if last = tree.Put(e); errors.Is(last, unpack.ErrTop) {
			stop()
			return last
		} else if last != nil {
			v.fail(e.Name, v.advise(last, v.in))
			if errors.Is(last, folder.ErrLost) {
				lost++
			}
		} else if v.verbose {
			fmt.Fprintln(os.Stderr, display.Name(e.Name))
		}
	}
	stop()
	tree.Close(err == nil, v.fail)
	if err != nil && errors.Is(last, err) { // it has been told, with the name of the file that it cut short
		return v.failed
	} else if err == nil && lost > 0 {
		v.failed = console.Report(v.in.Name, fmt.Errorf("%s could not be restored", display.Plural(lost, "file")))
	}
	return v.end(err)
}
