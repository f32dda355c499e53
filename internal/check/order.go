package check

import (
	"fmt"
	"iter"

	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/resolve"
)

// checkOrder finds a global that a top-level form needs before a later one
// defines it: by itself, or through the functions that it calls.
func (c *checker) checkOrder(e *analysis.Expr) {
	if e.Moment() != nil || e.File != c.Members[0] {
		return
	}
	n := c.needOf(e, maxDepth)
	if n.after < e.Top.End { // The name itself is defined in time.
		n = c.needOf(e, 0)
	}
	if n.definition == nil || n.after < e.Top.End {
		return
	}
	d, name := n.definition, n.definition.Name.Name
	message := fmt.Sprintf("%s is used before its definition, on %s", name, d.File.LineFor(d.Offset, e.File))
	if d.Loads {
		message = fmt.Sprintf("%s is used before the load that binds it, on %s", name, d.File.LineFor(d.Offset, e.File))
	}
	if e.Mention != nil && e.Mention.Binding.Name != name {
		message = e.Mention.Binding.Name + " needs " + name + ", and " + message
	}
	c.warn(e, message, "a file runs from top to bottom")
}

// need is the definition that must have run before some code can.
type need struct {
	definition *analysis.Definition
	after      int // where in the main file it runs
}

func later(a, b need) need {
	if a.definition == nil || b.definition != nil && b.after > a.after {
		return b
	}
	return a
}

// needOf returns the last definition that a name needs. Until the depth is used up, it looks into the function that is called.
func (c *checker) needOf(e *analysis.Expr, depth int) (n need) {
	global := e.Head
	if m := e.Mention; m != nil && m.Role != analysis.Binds && m.Binding.Kind != analysis.Local && !mayBeAbsent(e) {
		global = m.Binding.Symbol()
	}
	if global == nil {
		return n
	}
	n, known := c.firstDefined[global]
	if !known {
		for i, d := range c.Definitions(global) {
			if after := c.runsAt(d); !d.Changes && (n.definition == nil || after < n.after) {
				n = need{&c.Definitions(global)[i], after}
			}
		}
		c.firstDefined[global] = n
	}
	if e.Mention == nil || e.Purpose != analysis.Called || e.Index > 0 || e.Parent.Callee == nil || depth >= maxDepth {
		return n
	}
	if fn := c.factOf(e).fn; fn != nil && fn.function != nil && !fn.curries(len(e.Parent.Parts)-1) {
		return later(n, c.functionNeeds(fn.function, depth+1))
	}
	return n
}

func (c *checker) functionNeeds(fn *analysis.Function, depth int) need {
	n, known := c.needs[fn]
	if known {
		return n
	}
	c.needs[fn] = n
	for e := range alwaysRun(fn) {
		n = later(n, c.needOf(e, depth))
	}
	c.needs[fn] = n
	return n
}

// alwaysRun yields the expressions that every call of a function evaluates.
func alwaysRun(fn *analysis.Function) iter.Seq[*analysis.Expr] {
	return func(yield func(*analysis.Expr) bool) {
		for todo := []*analysis.Expr{fn.Expr.Parts[0]}; len(todo) > 0; todo = todo[1:] {
			e := todo[0]
			if !e.IsCode() || e.IsOpen() {
				continue
			}
			if !yield(e) {
				return
			}
			switch e.Node.(type) {
			case *resolve.Call, *resolve.Seq, *resolve.Let, *resolve.Assign, *resolve.Pipe:
				todo = append(todo, e.Parts...)
			case *resolve.Lambda, *resolve.Def, *resolve.Wrap:
			default:
				todo = append(todo, e.Parts[:min(1, len(e.Parts))]...)
			}
		}
	}
}

// mayBeAbsent reports whether a name is read in a way that allows for the NIL of an unbound one.
func mayBeAbsent(e *analysis.Expr) bool {
	if e.Mention.Role != analysis.Reads || e.Purpose == analysis.Called || e.Parent == nil {
		return false
	}
	if e.Parent.Callee == nil {
		return e.Purpose == analysis.Tested
	}
	name := e.Parent.Callee.LibraryName()
	return name == "<|>" || name == "not" || name == "nil?"
}

// runsAt returns the offset in the main file by which a definition has had its chance to run.
func (c *checker) runsAt(d analysis.Definition) int {
	main := c.Members[0]
	if d.File == main {
		return d.Offset
	}
	if c.loadedAt == nil {
		c.loadedAt = map[*analysis.File]int{main: 0}
		for _, l := range main.Loads {
			for todo := l.Files[:len(l.Files):len(l.Files)]; len(todo) > 0; todo = todo[1:] {
				if _, seen := c.loadedAt[todo[0]]; !seen {
					c.loadedAt[todo[0]] = l.Top
					for _, inner := range todo[0].Loads {
						todo = append(todo, inner.Files...)
					}
				}
			}
		}
	}
	return c.loadedAt[d.File]
}
