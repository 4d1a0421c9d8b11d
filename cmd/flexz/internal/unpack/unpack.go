// Package unpack makes files of an archive's members, and trusts none of them.
//
// All work goes through an os.Root for the folder that it is in, by a name of one part, and no
// symbolic link is followed. So nothing is written outside the top folder. A file gets its name
// only when it is whole. A new folder is private until Close.
package unpack

import (
	"archive/tar"
	"cmp"
	"errors"
	"fmt"
	"hash/maphash"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"
	"strings"

	"flexz/cmd/flexz/internal/safefile"
	"flexz/internal/display"
	"flexz/internal/folder"
)

// Options are those of the command.
type Options struct {
	Force, Durable, NoSparse bool
	// Keeps reports whether a file is one that not even Force replaces.
	Keeps func(fs.FileInfo) bool
	Warn  func(member string, err error)
}

// A Tree is a folder that is being filled.
type Tree struct {
	Options
	top     string
	open    []*openFolder // from the top down to the folder used last
	folders map[string]*folderState

	// What this run has made, by the hashes of the paths and by the files themselves.
	paths map[uint64]struct{}
	files map[folder.FileID]struct{}

	owners   map[folder.Owner]folder.Owner // as they are on this machine
	stripped bool                          // whether a name has lost its leading slash
}

// New returns a tree below top, which it makes only when there is something to put in it.
func New(top string, o Options) *Tree {
	return &Tree{
		Options: o, top: top, folders: map[string]*folderState{}, paths: map[uint64]struct{}{}, files: map[folder.FileID]struct{}{},
		owners: map[folder.Owner]folder.Owner{},
	}
}

var (
	// ErrTop is a failure of the top folder, after which nothing can be put.
	ErrTop = errors.New("nothing can be extracted")

	errExists    = errors.New("already exists; use -f to overwrite it")
	errCollision = errors.New("is not extracted, since here it is the same name as another in the archive")
)

var seed = maphash.MakeSeed()

func (t *Tree) hasMade(path string) bool {
	_, ok := t.paths[maphash.String(seed, path)]
	return ok
}

// partsOf returns the parts of a member's folder.Path, or why no file may have it.
func partsOf(path string) ([]string, error) {
	const deepest = 1000 // each open folder takes a descriptor or two
	if path == "." {
		return nil, nil
	} else if len(path) > folder.LongestPath {
		return nil, fmt.Errorf("is not extracted, since its name has over %d bytes", folder.LongestPath)
	}
	parts := strings.Split(path, "/")
	switch {
	case slices.Contains(parts, ".."):
		return nil, errors.New("is not extracted, since it has .. in its name")
	case slices.ContainsFunc(parts, isReserved):
		return nil, errors.New("is not extracted, since Windows does not allow its name")
	case len(parts) > deepest:
		return nil, fmt.Errorf("is not extracted, since it lies over %d folders deep", deepest)
	}
	return parts, nil
}

// Put extracts a member.
func (t *Tree) Put(e folder.Entry) error {
	path := folder.Path(e.Name)
	parts, err := partsOf(path)
	if err != nil {
		return err
	}
	if !t.stripped && strings.HasPrefix(e.Name, "/") {
		t.stripped = true
		t.Warn(e.Name, errors.New("this name and any others are extracted without their leading /"))
	}
	switch {
	case e.Type == tar.TypeDir:
		return t.putFolder(parts, e.Member)
	case e.Type != tar.TypeReg && e.Type != tar.TypeSymlink && e.Type != tar.TypeLink:
		t.Warn(e.Name, fmt.Errorf("skipped: %w", folder.ErrKind))
		return nil
	case len(parts) == 0:
		return errors.New("is no name for a file")
	}
	in, err := t.enter(parts[:len(parts)-1])
	if err != nil {
		return err
	}
	to := place{in, parts[len(parts)-1], path}
	target := folder.Path(e.Link)
	if e.Type == tar.TypeLink && target == path && t.hasMade(path) { // as GNU tar writes for a name that is given twice
		return nil
	}
	// In a new folder only a collision can take a new name, and putFile finds that without a look ahead.
	taken, isFree := false, e.Type == tar.TypeReg && in.isNew && !t.hasMade(path) && t.folders[path] == nil
	if !isFree {
		taken, err = t.mayReplace(to)
	}
	switch {
	case err != nil:
	case e.Type == tar.TypeReg:
		err = t.putFile(to, taken, e)
	case e.Type == tar.TypeSymlink:
		err = t.putSymlink(to, taken, e.Attributes)
	case !t.hasMade(target):
		err = folder.ErrTarget
	default:
		err = to.link(taken, func(name string) error { return t.open[0].Link(target, in.path+"/"+name) })
	}
	if err == nil {
		t.paths[maphash.String(seed, path)] = struct{}{}
	}
	return err
}

// A place is a name in an open folder, and the folder.Path that this makes.
type place struct {
	*openFolder
	name, path string
}

// mayReplace reports whether a place is taken by something that may go. As in tar, a later
// member replaces an earlier one of just the same name.
func (t *Tree) mayReplace(p place) (taken bool, err error) {
	info, err := p.Lstat(p.name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return false, nil
	case err != nil:
		return false, err
	case !t.hasMade(p.path) && t.isOwn(p, info):
		return false, errCollision
	case info.IsDir():
		return false, errors.New("a folder has that name, and is not replaced")
	case t.Keeps(info):
		return false, errors.New("is the archive or its base, so it is not replaced")
	case !t.Force && !t.hasMade(p.path):
		return false, errExists
	}
	return true, nil
}

// isOwn reports whether this run has made what is at a place, under whichever name. That finds
// names which differ only in case, or in whatever else the file system ignores.
func (t *Tree) isOwn(p place, info fs.FileInfo) bool {
	_, ok := t.files[identify(p, info)]
	return ok
}

func (t *Tree) own(id folder.FileID) {
	if id != (folder.FileID{}) {
		t.files[id] = struct{}{}
	}
}

// link has create make a link at p, in place of any file that has taken it.
func (p place) link(taken bool, create func(name string) error) error {
	if taken {
		return safefile.ReplaceIn(p.Root, p.name, create)
	}
	return create(p.name)
}

func (t *Tree) putSymlink(p place, taken bool, a folder.Attributes) error {
	if err := p.link(taken, func(name string) error { return p.Symlink(a.Link, name) }); err != nil {
		return err
	}
	info, err := p.Lstat(p.name)
	if err != nil {
		return err
	}
	t.own(identify(p, info))
	t.setOwner(a, info, func(uid, gid int) error { return p.Lchown(p.name, uid, gid) })
	t.setTime(p.openFolder, p.name, a)
	return nil
}

func (t *Tree) putFile(p place, taken bool, e folder.Entry) error {
	file, err := safefile.CreateIn(p.Root, p.name)
	if err != nil {
		return err
	}
	defer file.Discard()
	const smallestSparse = 64 << 10 // so that small files are spared the calls that it takes
	dst, sparse := io.Writer(file.File), (*safefile.Sparse)(nil)
	if !t.NoSparse && e.Size >= smallestSparse {
		if sparse = safefile.NewSparse(file.File); sparse != nil {
			dst = sparse
		}
	}
	if err := cmp.Or(e.Copy(dst), sparse.Finish()); err != nil {
		return err
	}
	info, err := file.Stat()
	if err != nil {
		return err
	}
	id, _ := folder.Identify(file.File, info)
	t.setOwner(e.Attributes, info, file.Chown)
	if err := file.Chmod(p.modeFor(e.Attributes) &^ (fs.ModeSetgid | fs.ModeSticky)); !safefile.IsHarmless(err) {
		return err
	}
	if err := file.Complete(t.Durable || taken); err != nil {
		return err
	}
	t.setTime(p.openFolder, file.TempName(), e.Attributes)
	if err := file.Publish(p.handle, taken); errors.Is(err, fs.ErrExist) && p.isNew {
		return errCollision
	} else if errors.Is(err, fs.ErrExist) {
		return errExists
	} else if err != nil {
		return err
	}
	t.own(id)
	return nil
}

// setOwner does nothing unless this is root, which alone may give files away.
func (t *Tree) setOwner(a folder.Attributes, now fs.FileInfo, chown func(uid, gid int) error) {
	if !isRoot {
		return
	}
	owner, ok := t.owners[a.Owner]
	if !ok {
		owner = a.Local()
		t.owners[a.Owner] = owner
	}
	if numbers, _ := folder.OwnerOf(now); numbers.UID == owner.UID && numbers.GID == owner.GID {
		return
	}
	if min(owner.UID, owner.GID) < 0 || int64(max(owner.UID, owner.GID)) >= math.MaxUint32 { // which the system would cut short
		t.Warn(a.Name, errors.New("its owner is not set: the number is out of range"))
	} else if err := chown(owner.UID, owner.GID); err != nil {
		t.Warn(a.Name, fmt.Errorf("its owner is not set: %w", cause(err)))
	}
}

var isRoot = os.Geteuid() == 0

func (t *Tree) setTime(in *openFolder, name string, a folder.Attributes) {
	if err := in.setTime(name, a); !safefile.IsHarmless(err) {
		t.Warn(a.Name, fmt.Errorf("its time is not set: %w", cause(err)))
	}
}

// cause drops the system's wording of an error, which has the name of one part.
func cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	return err
}

func about(path string, err error) error { return fmt.Errorf("%s: %w", display.Name(path), cause(err)) }
