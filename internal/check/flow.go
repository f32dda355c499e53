package check

import (
	"fmt"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// variable is anything that a function may pass through: its own lambda, a
// binding, a global, an argument. It tells who calls a function, and whether it is kept.
type variable struct {
	into, from []*variable
	calls      []site
	arguments  map[int]*variable
	kept       bool // its value may be used after the form at hand has ended
}

// site is where a call is made.
type site struct {
	in    *surroundings
	scope *closure.Scope
}

// function is a lambda or a def.
type function struct {
	variable
	in    *surroundings
	outer *function // the one whose stack a lambda captures
	// lasting is the function itself, or that of the code around it if it has returned by the time its form has.
	lasting *function
	name    *value.Symbol  // of a def
	around  *closure.Scope // the stack that a def does not capture
}

// moment returns the innermost function around some code that may run at a time of its own.
func (in *surroundings) moment() *function {
	if in.fn == nil {
		return nil
	}
	return in.fn.lasting
}

// destination is what becomes of a node's value. Its zero is anything.
type destination struct {
	called   resolve.Node // the form that calls the value and then drops it
	variable *variable
	named    bool // the variable is a let's or a setq's, and takes its shape from the node
	// atOnce is set if the value is called with so many arguments before called ends, and never after.
	atOnce    bool
	arguments int
	head      bool // the node is the head of called
}

func (to destination) receive(in *surroundings, v *variable) {
	switch {
	case to.called != nil:
		v.calls = append(v.calls, site{in, in.scopeOf(to.called)})
	case to.variable != nil:
		v.flowsInto(to.variable)
	default:
		v.keep()
	}
}

func (v *variable) flowsInto(other *variable) {
	v.into, other.from = append(v.into, other), append(other.from, v)
	if other.kept {
		v.keep()
	}
}

func (v *variable) keep() {
	for todo := []*variable{v}; len(todo) > 0; {
		next := todo[len(todo)-1]
		if todo = todo[:len(todo)-1]; !next.kept {
			next.kept, todo = true, append(todo, next.from...)
		}
	}
}

// argument returns the variable for an argument of the function in v.
func (v *variable) argument(i int) *variable {
	if v.arguments == nil {
		v.arguments = map[int]*variable{}
	}
	if v.arguments[i] == nil {
		v.arguments[i] = &variable{}
	}
	return v.arguments[i]
}

func (p *program) variableOf(global *value.Symbol) *variable {
	if p.variables[global] == nil {
		p.variables[global] = &variable{kept: true}
	}
	return p.variables[global]
}

// loop is a while.
type loop struct {
	pos value.Pos
	fn  *function
}

// change is a variable that outlives the rounds of a loop.
type change struct {
	variable *variable
	loop     *loop
}

func (p *program) while(in *surroundings, node *resolve.While) {
	p.loops = append(p.loops[:in.endLoop], &loop{node.Pos, in.fn})
	inside := *in
	inside.endLoop++
	p.push(&inside, node.Test)
	p.push(&inside, node.Body...)
}

// touch notes that a name is read or set, in or under the outermost loop that
// its binding outlives. The binding is nil for a global.
func (p *program) touch(in *surroundings, name *resolve.Name, b *binding, sets bool) {
	outside := in.firstLoop
	if b != nil {
		outside = b.frame.in.endLoop
	}
	if outside == in.endLoop {
		return
	}
	shared := change{loop: p.loops[outside]}
	if b != nil {
		shared.variable = &b.variable
	} else {
		shared.variable = p.variableOf(name.Symbol)
	}
	if in.fn == shared.loop.fn {
		p.changed[shared] = p.changed[shared] || sets
		return
	}
	p.later(in, func() {
		if p.changed[shared] && in.fn.kept && !in.open {
			p.report(name.Pos, isWarning, fmt.Sprintf(
				"the loop on %s changes %[2]s, and all the lambdas it makes share that one binding; "+
					"give each its own with (let ((%[2]s . %[2]s)) ...)", p.lineOf(shared.loop.pos, name.Pos), name.Symbol.Name))
		}
	})
}
