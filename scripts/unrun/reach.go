package main

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"
)

// A reach is the functions that ran, and those that a statement that ran could have called.
// It is rapid type analysis, of those statements and of the packages' variables alone.
// Whatever else leads to a function did not run, and is a gap itself or an error path.
type reach struct {
	named      map[types.Object]bool // by a statement that ran
	tabled     map[types.Object]bool // by a package's variable, which may list encoders too
	literals   map[*ast.FuncLit]bool
	values     typeutil.Map                      // the set of the types of all expressions
	dynamic    typeutil.Map                      // the set of the signatures that were called through a value
	interfaces map[types.Object]*types.Interface // by each method that was called
}

func newReach(sources []*source) *reach {
	r := &reach{
		named: map[types.Object]bool{}, tabled: map[types.Object]bool{},
		literals: map[*ast.FuncLit]bool{}, interfaces: map[types.Object]*types.Interface{},
	}
	for _, s := range sources {
		for _, declaration := range s.syntax.Decls {
			switch d := declaration.(type) {
			case *ast.GenDecl:
				r.scan(s, d, r.tabled)
			case *ast.FuncDecl:
				if d.Body != nil {
					r.scan(s, d.Body, r.named)
				}
			}
		}
	}
	for _, value := range r.values.Keys() {
		r.dispatch(value)
	}
	return r
}

// scan notes what the expressions that ran refer to. Functions go into functions.
func (r *reach) scan(s *source, root ast.Node, functions map[types.Object]bool) {
	info := s.pkg.TypesInfo
	ast.Inspect(root, func(node ast.Node) bool {
		e, ok := node.(ast.Expr)
		if !ok {
			_, isStatement := node.(ast.Stmt)
			return !isStatement || !s.missed(node.Pos())
		}
		if info.Types[e].IsValue() {
			r.values.Set(info.TypeOf(e), true)
		}
		switch e := e.(type) {
		case *ast.Ident:
			if f, ok := info.Uses[e].(*types.Func); ok {
				functions[f.Origin()] = true
				if receiver := f.Signature().Recv(); receiver != nil && types.IsInterface(receiver.Type()) {
					r.interfaces[f] = receiver.Type().Underlying().(*types.Interface)
				}
			}
		case *ast.FuncLit:
			r.literals[e] = true
		case *ast.CallExpr:
			r.scanCall(s, e)
		}
		return true
	})
}

func (r *reach) scanCall(s *source, call *ast.CallExpr) {
	callee, isDeclared := typeutil.Callee(s.pkg.TypesInfo, call).(*types.Func)
	if !isDeclared {
		r.dynamic.Set(s.pkg.TypesInfo.TypeOf(call.Fun).Underlying(), true)
		return
	}
	if callee.Pkg() != nil && strings.HasPrefix(callee.Pkg().Path()+"/", s.pkg.Module.Path+"/") {
		return
	}
	// A library may call whatever it is given.
	for parameter := range callee.Signature().Params().Variables() {
		switch kind := parameter.Type().Underlying().(type) {
		case *types.Signature:
			r.dynamic.Set(kind, true)
		case *types.Interface:
			for method := range kind.Methods() {
				r.interfaces[method] = kind
			}
		}
	}
}

// dispatch adds the methods that calls through interfaces would run on a value. It goes by
// their names, which also serves for generic interfaces.
func (r *reach) dispatch(value types.Type) {
	lookUp := func(method types.Object) *types.Func {
		found, _, _ := types.LookupFieldOrMethod(value, true, method.Pkg(), method.Name())
		f, _ := found.(*types.Func)
		return f
	}
	lacks := func(method *types.Func) bool { return lookUp(method) == nil }
	for method, all := range r.interfaces {
		if lookUp(method) != nil && !slices.ContainsFunc(slices.Collect(all.Methods()), lacks) {
			r.named[lookUp(method).Origin()] = true
		}
	}
}

// has reports whether the function that holds a statement is within reach.
func (r *reach) has(s *source, st statement) bool {
	info := s.pkg.TypesInfo
	if f, ok := st.function.(*ast.FuncDecl); ok {
		object := info.Defs[f.Name]
		return !s.missed(f.Body.List[0].Pos()) || r.named[object] || r.tabled[object] && r.isCalledAs(object.Type())
	}
	literal := st.function.(*ast.FuncLit)
	if _, isTabled := st.declaration.(*ast.GenDecl); isTabled {
		return !s.missed(literal.Body.List[0].Pos()) || r.isCalledAs(info.TypeOf(literal))
	}
	return r.literals[literal]
}

// isCalledAs reports whether a call through a value could be one of a function. For a method it may be.
func (r *reach) isCalledAs(function types.Type) bool {
	return function.(*types.Signature).Recv() != nil || r.dynamic.At(function) != nil
}
