package analysis

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// The rewrite of module binds each name to NIL where it is first written, gives
// it its value with <-, and copies each export to a global. That is all that the
// rest of the walk needs. This file also makes those steps definitions again, so
// that a function of a module is known as well as a def is.

// moduleAssign returns the assignment that a def, a defn or a setq in a module has become, or nil for any other node.
func (p *Program) moduleAssign(node resolve.Node, scope *closure.Scope) *resolve.Assign {
	call := callByRewrite(node, "<-")
	if call == nil || call.Form.Pos() == 0 {
		return nil
	}
	name, given := p.Machine.Cdr(call.Args[0].Where().Form), call.Args[1]
	target, _ := p.survey.Form(name, scope, call.Pos).Root.(*resolve.Name)
	if named := callByRewrite(given, "lib:named"); named != nil {
		given = named.Args[len(named.Args)-1]
	}
	return &resolve.Assign{At: call.At, Target: target, Value: given}
}

// callByRewrite returns a node if it is a call that a rewrite has made of some builtin, and otherwise nil.
func callByRewrite(node resolve.Node, builtin string) *resolve.Call {
	if call, ok := node.(*resolve.Call); ok && call.Form.Pair().Car.Is(value.KindBuiltin) && headName(call.Form) == builtin {
		return call
	}
	return nil
}

// member returns the local of a module that an assignment is the first to give a value, or nil.
func (p *Program) member(assign *resolve.Assign) *Binding {
	if assign == nil || assign.Target.Local == nil || assign.Target.Form.Pos() != 0 {
		return nil
	}
	return p.bindingAt(*assign.Target.Local)
}

// export ties a global to a local, if a setq is the one with which a module exports it.
func (p *Program) export(e *Expr, setq *resolve.Assign) {
	if name, ok := setq.Value.(*resolve.Name); ok && name.Local != nil && !e.Mention.Written && !e.repeated {
		global, local := e.Mention.Binding, p.bindingAt(*name.Local)
		global.Export, local.Export = local, global
	}
}
