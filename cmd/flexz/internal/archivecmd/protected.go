package archivecmd

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"
	"sync/atomic"

	"flexz/cmd/flexz/internal/console"
	"flexz/cmd/flexz/internal/safefile"
)

var (
	errIsInput  = errors.New("is an input itself, so it is not replaced")
	errIsOutput = errors.New("is already the output of an earlier input")
)

// protectedFiles are the inputs and the outputs of this run, which not even -f may replace.
type protectedFiles struct {
	settings       settings
	named, outputs fileSet
	trees          []string    // the folders that -r goes through
	stdin          fs.FileInfo // if it is an input
	madeArchive    atomic.Bool // whether -r would take any of the outputs
}

func newProtectedFiles(s settings, names []string) *protectedFiles {
	p := &protectedFiles{settings: s}
	if !p.mayReplace() {
		return p
	}
	walk := s.walk()
	for _, name := range names {
		switch {
		case name == console.Stdio:
			p.stdin, _ = os.Stdin.Stat() // nil is the same as no file
		case walk.Enters(name):
			p.trees = append(p.trees, name)
		case len(names) > 1: // console.OpenOutput guards an input from its own output
			p.named.add(name)
		}
	}
	return p
}

func (p *protectedFiles) mayReplace() bool {
	return p.settings.force && p.settings.output == "" && p.settings.mode != modeTest
}

func (p *protectedFiles) discard() {
	p.named.log.discard()
	p.outputs.log.discard()
}

// addOutput remembers an output only where -r could take it, where two inputs can well
// have one output, or where that would lose the first for good.
func (p *protectedFiles) addOutput(path string) {
	s := p.settings
	wanted := s.recursive && s.wants(path)
	if wanted || p.mayReplace() && (s.outputDir != nil || s.mode == modeDecompress && s.remove) {
		p.outputs.add(path)
	}
	if wanted {
		p.madeArchive.Store(true)
	}
}

// isNew reports whether a file that -r has found was made by this run.
func (p *protectedFiles) isNew(path string) bool {
	if !p.madeArchive.Load() {
		return false
	}
	info, _ := os.Lstat(path)            // opening it will tell what is wrong
	made, _ := p.outputs.has(path, info) // and to decompress it again loses nothing
	return made
}

// check returns why path may not be replaced, or nil.
func (p *protectedFiles) check(path string) error {
	if !p.mayReplace() && p.settings.base == nil {
		return nil
	}
	info, _ := os.Stat(path)
	if path == console.Stdio {
		info, _ = os.Stdout.Stat()
	}
	if p.settings.base.has(info) {
		return errIsBase
	}
	if !p.mayReplace() || path == console.Stdio || info == nil || !info.Mode().IsRegular() {
		return nil
	}
	itself, _ := os.Lstat(path) // a link to an output may go, but an input may be named through one
	if made, err := p.outputs.has(path, itself); made || err != nil {
		return cmp.Or(err, errIsOutput)
	}
	if named, err := p.named.has(path, info); named || err != nil || os.SameFile(info, p.stdin) || p.isInTree(path, info) {
		return cmp.Or(err, errIsInput)
	}
	return nil
}

// isInTree reports whether -r has taken the file, or will.
func (p *protectedFiles) isInTree(path string, info fs.FileInfo) bool {
	if len(p.trees) == 0 || !p.settings.wants(p.nameInFolder(path, info)) {
		return false
	}
	return slices.ContainsFunc(p.trees, func(tree string) bool {
		top, _ := os.Stat(tree)
		for folder, info := range safefile.Ancestors(path) {
			if os.SameFile(info, top) {
				return true
			} else if p.settings.outputDir.receives(folder, tree) {
				break
			}
		}
		return false
	})
}

// nameInFolder returns the name by which -r may meet a file. On a file system that ignores
// case, a.FLZ can be a.flz.
func (p *protectedFiles) nameInFolder(path string, info fs.FileInfo) string {
	if p.settings.reads() {
		path = withoutLinks(path)
	}
	for _, suffix := range append(slices.Concat(suffixes[:]...), suffix{archive: p.settings.suffix}) {
		if end := len(path) - len(suffix.archive); suffix.archive != "" && end > 0 && strings.EqualFold(path[end:], suffix.archive) {
			if other, _ := os.Stat(path[:end] + suffix.archive); os.SameFile(other, info) {
				return path[:end] + suffix.archive
			}
		}
	}
	return path
}
