package main

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// failureFlag matches the names of the fields in which a parser notes bad input.
var failureFlag = regexp.MustCompile(`^(?i:failed|damaged)$`)

// errorPaths are the stretches that run only once something has failed:
//   - a branch whose condition says so, as err != nil or r.Failed does
//   - a branch whose every way out returns an error that cannot be nil
//   - statements with no branch among them, of which one panics, sets a failureFlag, or
//     returns, assigns or passes on such an error
//
// A path that tells its failure in any other way, as by returning false, is not among them.
type errorPaths struct {
	stretches []stretch
	functions map[types.Object]function
}

type function struct {
	typed
	body *ast.BlockStmt
}

// typed judges the syntax of one package.
type typed struct {
	*types.Info
	paths *errorPaths
}

func newErrorPaths(sources []*source) *errorPaths {
	paths := &errorPaths{functions: map[types.Object]function{}}
	for _, s := range sources {
		for _, declaration := range s.syntax.Decls {
			if f, ok := declaration.(*ast.FuncDecl); ok && f.Body != nil {
				paths.functions[s.pkg.TypesInfo.Defs[f.Name]] = function{typed{s.pkg.TypesInfo, paths}, f.Body}
			}
		}
	}
	for _, s := range sources {
		ast.Inspect(s.syntax, typed{s.pkg.TypesInfo, paths}.collect)
	}
	return paths
}

func (e *errorPaths) has(at token.Pos) bool {
	return slices.ContainsFunc(e.stretches, func(s stretch) bool { return s.has(at) })
}

func (e *errorPaths) add(statements []ast.Stmt) {
	if len(statements) > 0 {
		e.stretches = append(e.stretches, stretch{statements[0].Pos(), statements[len(statements)-1].End()})
	}
}

func (t typed) collect(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.IfStmt:
		if t.meansFailure(node.Cond) {
			t.paths.add(node.Body.List)
		}
	case *ast.CaseClause:
		if len(node.List) == 1 && t.meansFailure(node.List[0]) {
			t.paths.add(node.Body)
		}
		t.collectRuns(node.Body)
	case *ast.BlockStmt:
		t.collectRuns(node.List)
	}
	return true
}

// collectRuns adds all of list, or each run of statements that has no branch, and one that fails.
func (t typed) collectRuns(list []ast.Stmt) {
	if t.mustFail(list) {
		t.paths.add(list)
		return
	}
	for len(list) > 0 {
		end := slices.IndexFunc(list, branches)
		if end < 0 {
			end = len(list)
		}
		if slices.ContainsFunc(list[:end], t.fails) {
			t.paths.add(list[:end])
		}
		list = list[min(end+1, len(list)):]
	}
}

// branches reports whether a statement has others within it.
func branches(statement ast.Stmt) bool {
	for node := range ast.Preorder(statement) {
		if _, ok := node.(*ast.BlockStmt); ok {
			return true
		}
	}
	return false
}

func (t typed) meansFailure(condition ast.Expr) bool {
	switch c := ast.Unparen(condition).(type) {
	case *ast.BinaryExpr:
		switch c.Op {
		case token.LAND:
			return t.meansFailure(c.X) || t.meansFailure(c.Y)
		case token.LOR:
			return t.meansFailure(c.X) && t.meansFailure(c.Y)
		}
		return c.Op == token.NEQ && t.isError(c.X) && t.Types[c.Y].IsNil()
	default:
		return isFailureFlag(c)
	}
}

func isFailureFlag(e ast.Expr) bool {
	field, ok := e.(*ast.SelectorExpr)
	return ok && failureFlag.MatchString(field.Sel.Name)
}

func (t typed) fails(statement ast.Stmt) bool {
	switch s := statement.(type) {
	case *ast.ReturnStmt:
		return slices.ContainsFunc(s.Results, t.isNeverNil)
	case *ast.AssignStmt:
		for i, value := range s.Rhs {
			if t.isNeverNil(value) || isFailureFlag(s.Lhs[i]) && types.ExprString(value) == "true" {
				return true
			}
		}
	case *ast.ExprStmt:
		call, ok := s.X.(*ast.CallExpr)
		return ok && (types.ExprString(call.Fun) == "panic" || slices.ContainsFunc(call.Args, t.isNeverNil))
	}
	return false
}

func (t typed) isError(e ast.Expr) bool {
	kind := t.TypeOf(e)
	return kind != nil && types.Implements(kind, types.Universe.Lookup("error").Type().Underlying().(*types.Interface))
}

// isNeverNil reports whether e is an error that is made on the spot, or a package's variable.
func (t typed) isNeverNil(e ast.Expr) bool {
	if !t.isError(e) {
		return false
	}
	switch e := e.(type) {
	case *ast.CompositeLit:
		return true
	case *ast.UnaryExpr:
		return e.Op == token.AND
	case *ast.SelectorExpr:
		return t.isNeverNil(e.Sel)
	case *ast.Ident:
		v, ok := t.Uses[e].(*types.Var)
		return ok && v.Kind() == types.PackageVar && v.Name() != "EOF" // which is no failure
	case *ast.CallExpr:
		callee := typeutil.StaticCallee(t.Info, e)
		if callee == nil {
			return false
		}
		switch callee.FullName() {
		case "errors.New", "fmt.Errorf":
			return true
		case "cmp.Or":
			return slices.ContainsFunc(e.Args, t.isNeverNil)
		}
		// Nobody spells nil as a call with constant arguments.
		varies := func(argument ast.Expr) bool { return t.Types[argument].Value == nil }
		isConstant := callee.Signature().Recv() == nil && len(e.Args) > 0 && !slices.ContainsFunc(e.Args, varies)
		return isConstant || t.paths.onlyFails(callee)
	}
	return false
}

// onlyFails reports whether all that a function of the module returns is never nil.
func (e *errorPaths) onlyFails(callee types.Object) bool {
	f, ok := e.functions[callee]
	if !ok {
		return false
	}
	delete(e.functions, callee) // so that recursion ends
	defer func() { e.functions[callee] = f }()
	return f.mustFail(f.body.List)
}

// mustFail reports whether list ends in a return, and has no way out but returns that fail.
func (t typed) mustFail(list []ast.Stmt) (ends bool) {
	for _, statement := range list {
		_, ends = statement.(*ast.ReturnStmt)
		for node := range ast.Preorder(statement) {
			switch exit := node.(type) {
			case *ast.BranchStmt:
				return false
			case *ast.ReturnStmt:
				if !t.fails(exit) {
					return false
				}
			case *ast.ForStmt, *ast.RangeStmt: // the work, and then an error if there was too little
				return false
			}
		}
	}
	return ends
}
