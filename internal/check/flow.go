package check

import (
	"fmt"
	"iter"

	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/resolve"
)

// This file follows functions from where they are made to where they are
// called. That tells whose caller binds a name, and which lambdas outlive a round of a loop.

// holder is anything that a function may pass through: its own lambda, a binding, an argument.
type holder struct {
	into, from []*holder
	calls      []*analysis.Expr
	arguments  map[int]*holder
	kept       bool // its value may be used after the form at hand has ended
}

type flow struct {
	bindings  map[*analysis.Binding]*holder
	functions map[*analysis.Function]*holder
	// loops are those around the expression at hand, outermost first. Of them, the
	// expression with number n lies in loops[:loopDepth[n]].
	loops     []*analysis.Expr
	loopDepth []int
	outerDef  []int // for each expression, how many of those loops lie outside its def
	changed   map[loopShare]bool
	captures  []capture
}

// loopShare is a binding that outlives the rounds of a loop.
type loopShare struct {
	binding *analysis.Binding
	loop    *analysis.Expr
}

// capture is a mention of such a binding in a lambda that the loop makes.
type capture struct {
	loopShare
	by *analysis.Expr
}

func (c *checker) traceFlow() {
	f := &c.flow
	f.bindings, f.functions, f.changed = map[*analysis.Binding]*holder{}, map[*analysis.Function]*holder{}, map[loopShare]bool{}
	f.loopDepth, f.outerDef = make([]int, len(c.Exprs)), make([]int, len(c.Exprs))
	for _, e := range c.Exprs {
		f.enter(e)
		if m := e.Mention; e.Makes != nil {
			f.function(e)
		} else if m != nil && m.Binding.Kind != analysis.Library {
			f.name(e)
		}
	}
	for _, captured := range f.captures {
		if e := captured.by; f.changed[captured.loopShare] && f.ofFunction(e.Function).kept && !e.IsOpen() {
			c.report(e, Problem{Span: e.Mention.Span, Severity: Warning, Message: fmt.Sprintf(
				"the loop on line %d changes %[2]s, and all the lambdas it makes share that one binding; "+
					"give each its own with (let ((%[2]s . %[2]s)) ...)", e.File.Line(captured.loop.Span().Start), captured.binding.Name)})
		}
	}
}

func (f *flow) enter(e *analysis.Expr) {
	n, parent := e.Number, e.Parent
	if parent == nil {
		return
	}
	f.loopDepth[n], f.outerDef[n] = f.loopDepth[parent.Number], f.outerDef[parent.Number]
	if _, isDef := parent.Node.(*resolve.Def); isDef {
		f.outerDef[n] = f.loopDepth[n]
	} else if repeats(e) {
		f.loops = append(f.loops[:f.loopDepth[n]], parent)
		f.loopDepth[n]++
	}
}

// repeats reports whether the form around an expression evaluates it once for each round.
func repeats(e *analysis.Expr) bool {
	_, isWhile := e.Parent.Node.(*resolve.While)
	_, isEach := e.Parent.Node.(*resolve.Each)
	return isWhile || isEach && e.Index == 1
}

func (f *flow) function(e *analysis.Expr) {
	fn := e.Makes
	own, named := f.ofFunction(fn), (*holder)(nil)
	if e.Mention != nil {
		named = f.ofBinding(e.Mention.Binding)
		own.flowsInto(named)
	} else {
		named = f.send(e, own)
		if outer := e.Function; outer != nil && f.loopDepth[outer.Expr.Number] == f.loopDepth[e.Number] {
			own.flowsInto(f.ofFunction(outer))
		}
	}
	for i, pattern := range fn.Code.Params.Items {
		if named != nil && pattern.IsName() {
			named.argument(i).flowsInto(f.ofBinding(fn.Frame.Bindings[pattern.Index]))
		}
	}
}

func (f *flow) name(e *analysis.Expr) {
	m, b := e.Mention, e.Mention.Binding
	if m.Role == analysis.Reads {
		if f.send(e, f.ofBinding(b)); m.Captured {
			f.ofBinding(b).flowsInto(f.ofFunction(e.Function))
		}
	}
	outside := f.outerDef[e.Number]
	if b.Kind == analysis.Local {
		outside = f.loopDepth[b.Frame.Expr.Number]
		if _, isEach := b.Frame.Expr.Node.(*resolve.Each); isEach {
			outside++ // Each round makes its own.
		}
	}
	if outside == f.loopDepth[e.Number] {
		return
	}
	if share := (loopShare{b, f.loops[outside]}); e.Function != share.loop.Function {
		f.captures = append(f.captures, capture{share, e})
	} else if m.Role != analysis.Reads {
		f.changed[share] = true
	}
}

// send passes the value of an expression on, and returns the holder that receives it, if any.
func (f *flow) send(e *analysis.Expr, from *holder) (to *holder) {
	switch call := e.Parent; {
	case e.CalledBy() != nil:
		from.calls = append(from.calls, call)
		return nil
	case e.Purpose == analysis.Stored:
		to = f.ofBinding(e.Target)
	case call == nil || call.Callee == nil:
	case !call.Callee.Known || call.Callee.Curried || call.Callee.LibraryName() != "" || call.Parts[0].Mention == nil:
	case len(call.Parts) > call.Callee.Min || call.CalledBy() != nil:
		to = f.ofBinding(call.Parts[0].Mention.Binding).argument(e.Index - 1)
	}
	if to == nil {
		from.keep()
	} else {
		from.flowsInto(to)
	}
	return to
}

func (f *flow) ofBinding(b *analysis.Binding) *holder {
	if f.bindings[b] == nil {
		f.bindings[b] = &holder{kept: b.Kind != analysis.Local}
	}
	return f.bindings[b]
}

func (f *flow) ofFunction(fn *analysis.Function) *holder {
	if f.functions[fn] == nil {
		f.functions[fn] = &holder{}
	}
	return f.functions[fn]
}

func (h *holder) flowsInto(other *holder) {
	h.into, other.from = append(h.into, other), append(other.from, h)
	if other.kept {
		h.keep()
	}
}

func (h *holder) keep() {
	for todo := []*holder{h}; len(todo) > 0; {
		next := todo[len(todo)-1]
		if todo = todo[:len(todo)-1]; !next.kept {
			next.kept, todo = true, append(todo, next.from...)
		}
	}
}

// argument returns the holder of an argument of the function in h.
func (h *holder) argument(i int) *holder {
	if h.arguments == nil {
		h.arguments = map[int]*holder{}
	}
	if h.arguments[i] == nil {
		h.arguments[i] = &holder{}
	}
	return h.arguments[i]
}

// callersOf yields the scopes of the calls that may lead to a function, nearest first.
func (c *checker) callersOf(fn *analysis.Function) iter.Seq[analysis.Scope] {
	return func(yield func(analysis.Scope) bool) {
		var queue []*holder
		seen := map[*holder]bool{}
		add := func(h *holder) {
			if c.Afford(1) && !seen[h] {
				seen[h], queue = true, append(queue, h)
			}
		}
		addFunctions := func(fn *analysis.Function) {
			for ; fn != nil && c.Afford(0); fn = fn.Outer {
				add(c.flow.ofFunction(fn))
			}
		}
		for addFunctions(fn); len(queue) > 0; queue = queue[1:] {
			for _, call := range queue[0].calls {
				if !yield(call.Scope()) {
					return
				}
				addFunctions(call.Function)
			}
			for _, h := range queue[0].into {
				add(h)
			}
		}
	}
}
