package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/cover"
	"golang.org/x/tools/go/packages"
)

// A program is a main package with all that it imports.
type program struct {
	module  *packages.Module
	sources []*source // of module
}

// A source is a file, and the stretches of it that did not run. A stretch has no branch,
// so it runs as a whole.
type source struct {
	pkg    *packages.Package
	file   *token.File
	syntax *ast.File
	unrun  []stretch
}

type stretch struct{ start, end token.Pos }

func (s stretch) has(at token.Pos) bool { return s.start <= at && at < s.end }

// A gap is the first statement of a stretch that should have run.
type gap struct {
	place    string // file:line
	function string // package.Function or package.Type.Method
}

func load(pattern, profilePath string) (*program, error) {
	profiles, err := cover.ParseProfiles(profilePath)
	if err != nil {
		return nil, err
	}
	loaded, err := packages.Load(&packages.Config{Mode: packages.LoadAllSyntax | packages.NeedModule}, pattern)
	if err != nil {
		return nil, err
	}
	if packages.PrintErrors(loaded) > 0 || len(loaded) != 1 || loaded[0].Name != "main" {
		return nil, errors.New(pattern + " is not one main package that compiles")
	}
	p := &program{module: loaded[0].Module}
	blocks := map[string][]cover.ProfileBlock{}
	for _, profile := range profiles {
		blocks[profile.FileName] = profile.Blocks
	}
	for pkg := range packages.Postorder(loaded) {
		if pkg.Module == nil || !pkg.Module.Main {
			continue
		}
		for _, syntax := range pkg.Syntax {
			file := pkg.Fset.File(syntax.Pos())
			name := pkg.PkgPath + "/" + filepath.Base(file.Name())
			if len(blocks[name]) == 0 && len(statementsIn(syntax)) > 0 {
				return nil, fmt.Errorf("%s does not cover %s", profilePath, name)
			}
			p.sources = append(p.sources, &source{pkg, file, syntax, unrunStretches(file, blocks[name])})
		}
	}
	return p, nil
}

func unrunStretches(file *token.File, blocks []cover.ProfileBlock) (unrun []stretch) {
	at := func(line, column int) token.Pos { return file.LineStart(line) + token.Pos(column-1) }
	for _, b := range blocks {
		if b.Count == 0 && b.NumStmt > 0 {
			unrun = append(unrun, stretch{at(b.StartLine, b.StartCol), at(b.EndLine, b.EndCol)})
		}
	}
	return unrun
}

// missed reports whether a place lies in a stretch that did not run.
func (s *source) missed(at token.Pos) bool {
	return slices.ContainsFunc(s.unrun, func(unrun stretch) bool { return unrun.has(at) })
}

// gaps returns them package by package.
func (p *program) gaps() (gaps []gap) {
	reach, paths := newReach(p.sources), newErrorPaths(p.sources)
	for _, s := range p.sources {
		path, _ := filepath.Rel(p.module.Dir, s.file.Name()) // both are absolute
		statements := statementsIn(s.syntax)
		for _, unrun := range s.unrun {
			first := slices.IndexFunc(statements, func(st statement) bool { return st.Pos() >= unrun.start })
			if st := statements[first]; reach.has(s, st) && !paths.has(st.Pos()) {
				gaps = append(gaps, gap{fmt.Sprint(path, ":", s.file.Line(st.Pos())), s.pkg.Name + "." + nameOf(st.declaration)})
			}
		}
	}
	return gaps
}

// A statement is one with the innermost function, and the declaration, that hold it.
type statement struct {
	ast.Stmt
	function, declaration ast.Node
}

// statementsIn returns them in order, less those that only group others.
func statementsIn(file *ast.File) (all []statement) {
	ast.PreorderStack(file, nil, func(node ast.Node, stack []ast.Node) bool {
		switch node := node.(type) {
		case *ast.BlockStmt, *ast.CaseClause, *ast.CommClause:
		case ast.Stmt:
			all = append(all, statement{node, innermostFunction(stack), stack[1]})
		}
		return true
	})
	return all
}

func innermostFunction(stack []ast.Node) ast.Node {
	for _, node := range slices.Backward(stack) {
		if _, ok := node.(*ast.FuncLit); ok {
			return node
		}
	}
	return stack[1]
}

func nameOf(declaration ast.Node) string {
	f, ok := declaration.(*ast.FuncDecl)
	switch {
	case !ok:
		return "init"
	case f.Recv == nil:
		return f.Name.Name
	}
	receiver, _, _ := strings.Cut(strings.TrimPrefix(types.ExprString(f.Recv.List[0].Type), "*"), "[")
	return receiver + "." + f.Name.Name
}
