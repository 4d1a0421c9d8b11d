package unpack

import (
	"archive/tar"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"flexz/cmd/flexz/internal/safefile"
	"flexz/internal/folder"
)

// A folderState is what is known of a folder, which may not exist yet.
type folderState struct {
	member *folder.Attributes // or nil, if the archive has had none for it so far
	// entered is set once the folder is known to be there. If isOurs is set too it is
	// private, and Close gives it its attributes.
	entered, isOurs bool
	isNew           bool // so that all that is in it is from this run
	// exposed is set if it was there before, and admits people whom its member, or one above it, keeps out.
	exposed bool
}

type openFolder struct {
	*os.Root
	*folderState
	name, path string
	handle     *os.File // of the folder itself
}

func (f *openFolder) close() { _, _ = f.handle.Close(), f.Close() } // nothing was written to either

// modeFor returns the mode of a member in f. It has no setuid bit.
func (f *openFolder) modeFor(a folder.Attributes) fs.FileMode {
	mode := fs.FileMode(a.Mode).Perm()
	if a.Mode&0o2000 != 0 {
		mode |= fs.ModeSetgid
	}
	if a.Mode&0o1000 != 0 {
		mode |= fs.ModeSticky
	}
	if f.exposed {
		mode &^= 0o077
	}
	return mode
}

func (t *Tree) stateOf(path string) *folderState {
	if t.folders[path] == nil {
		t.folders[path] = new(folderState)
	}
	return t.folders[path]
}

// Note keeps a folder's attributes, and makes nothing. A folder that is not wanted may still be
// needed for others, and must then be as private.
func (t *Tree) Note(m folder.Member) {
	if m.Type == tar.TypeDir {
		t.stateOf(folder.Path(m.Name)).member = &m.Attributes
	}
}

func (t *Tree) putFolder(parts []string, m folder.Member) error {
	t.Note(m)
	f, err := t.enter(parts)
	if err == nil && len(parts) == 0 && !f.isOurs {
		if info, err := f.handle.Stat(); err == nil && isMoreOpen(info, f.member) {
			t.Warn(m.Name, errors.New("was private, but its files go into a folder that is not"))
		}
	}
	return err
}

// enter opens the folder that has a path of these parts, and makes it and those above it if need be.
func (t *Tree) enter(parts []string) (*openFolder, error) {
	if len(t.open) == 0 {
		if err := t.openTop(); err != nil {
			return nil, fmt.Errorf("%w: %w", ErrTop, about(t.top, err))
		}
	}
	for i, name := range parts {
		if i+1 < len(t.open) && t.open[i+1].name == name {
			continue
		}
		t.closeFrom(i + 1)
		p := place{t.open[i], name, path.Join(t.open[i].path, name)}
		if err := t.openBelow(p); err != nil {
			return nil, about(p.path, err)
		}
	}
	return t.open[len(parts)], nil
}

func (t *Tree) closeFrom(depth int) {
	for _, f := range t.open[depth:] {
		f.close()
	}
	t.open = t.open[:depth]
}

// openTop leaves a folder that is there already as it is, whatever the archive says of ".".
func (t *Tree) openTop() error {
	_, err := os.Stat(t.top)
	isNew := errors.Is(err, fs.ErrNotExist)
	if isNew {
		if err := cmp.Or(os.MkdirAll(filepath.Dir(filepath.Clean(t.top)), fs.ModePerm), os.Mkdir(t.top, 0o700)); err != nil {
			return err
		}
	}
	root, err := os.OpenRoot(t.top)
	if err != nil {
		return err
	}
	state := t.stateOf(".")
	state.entered, state.isOurs, state.isNew = true, isNew, isNew
	return t.push(&openFolder{Root: root, folderState: state, path: "."})
}

func (t *Tree) push(f *openFolder) (err error) {
	if f.handle, err = f.OpenFile(".", os.O_RDONLY|safefile.NoPoll, 0); err != nil {
		_ = f.Close() // the failure to open is the one to report
		return err
	}
	t.open = append(t.open, f)
	return nil
}

// openBelow opens a folder in the last of t.open.
func (t *Tree) openBelow(p place) error {
	state := t.stateOf(p.path)
	if !state.entered {
		if err := t.prepare(p, state); err != nil {
			return err
		}
		state.entered = true
	}
	root, err := p.OpenRoot(p.name)
	if err != nil {
		return err
	}
	return t.push(&openFolder{Root: root, folderState: state, name: p.name, path: p.path})
}

// prepare makes sure of a real folder. Only with Force does one that is there take its member's attributes.
func (t *Tree) prepare(p place, state *folderState) error {
	if err := t.makeFolder(p, state); !errors.Is(err, fs.ErrExist) {
		return err
	}
	info, err := p.Lstat(p.name)
	switch {
	case err != nil:
		return err
	case !t.hasMade(p.path) && t.isOwn(p, info):
		return errCollision
	case info.IsDir() && state.member != nil && t.Force:
		denied := fs.ModePerm &^ fs.FileMode(state.member.Mode)
		err := p.Chmod(p.name, info.Mode()&^denied|0o700) // the owner must be able to fill it
		if state.isOurs = err == nil; state.isOurs {
			return nil
		}
		fallthrough // it is another user's
	case info.IsDir():
		if state.exposed = p.exposed; isMoreOpen(info, state.member) {
			state.exposed = true
			t.Warn(p.path, errors.New("is more open than in the archive, so what is put in it is for its owner alone"))
		}
		return nil
	case !t.Force || t.hasMade(p.path) || t.Keeps(info):
		if info.Mode()&fs.ModeSymlink != 0 {
			return errors.New("is a symbolic link, which -x does not follow")
		}
		return errors.New("is not a folder")
	}
	if err := safefile.RemoveIn(p.Root, p.name); err != nil {
		return err
	}
	return t.makeFolder(p, state)
}

// isMoreOpen reports whether a folder lets its group or others in, where its member, if it has one, does not.
func isMoreOpen(info fs.FileInfo, member *folder.Attributes) bool {
	const entering = 0o011
	return hasModes && member != nil && info.Mode()&entering&^fs.FileMode(member.Mode) != 0
}

func (t *Tree) makeFolder(p place, state *folderState) error {
	if err := p.Mkdir(p.name, 0o700); err != nil {
		return err
	}
	if info, err := p.Lstat(p.name); err == nil {
		t.own(identify(p, info))
	}
	state.isOurs, state.isNew = true, true
	return nil
}

// Close gives the folders their attributes, and tells fail of any that it cannot. A folder that has no
// member gets the usual mode, but only if the archive is whole: the member may have been in the rest.
func (t *Tree) Close(whole bool, fail func(path string, err error)) {
	if len(t.open) == 0 {
		return
	}
	paths := slices.DeleteFunc(slices.Sorted(maps.Keys(t.folders)), func(path string) bool { return path == "." })
	slices.Reverse(paths) // a folder may shut even its owner out, so those below it go first
	for _, path := range append(paths, ".") {
		if state := t.folders[path]; state.entered && (state.isOurs || t.Durable) {
			if err := t.finish(path, whole); err != nil {
				fail(path, err)
			}
		}
	}
	t.closeFrom(0)
}

func (t *Tree) finish(path string, whole bool) error {
	parts, _ := partsOf(path) // which Put has allowed
	f, err := t.enter(parts)
	if err != nil {
		return err
	}
	if t.Durable {
		if err := syncFolder(f.handle); err != nil {
			return err
		}
	}
	parent, a := t.open[max(len(parts)-1, 0)], f.member
	switch {
	case !f.isOurs || a == nil && !whole:
		return nil
	case a == nil:
		a = &folder.Attributes{Mode: 0o777 &^ umask()}
	default:
		info, err := f.handle.Stat()
		if err != nil {
			return err
		}
		t.setOwner(*a, info, f.handle.Chown)
		t.setTime(f, ".", *a)
	}
	if !hasModes {
		return nil
	}
	if err := f.handle.Chmod(parent.modeFor(*a)); !safefile.IsHarmless(err) {
		return err
	}
	return nil
}
