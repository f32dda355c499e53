// Package compile is the fast path: it turns resolved trees into trees of Go
// closures. Whatever it cannot do quickly it hands, with a live view of its
// frames, to the reference evaluator, so that no program can tell them apart.
package compile

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/eval"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// code is a compiled form. In tail position it may return machine.Pending.
type code = func(c *machine.Call) value.Value

// Compiler is a machine.Evaluator.
type Compiler struct {
	*eval.Evaluator // the reference evaluator, which defines what is not compiled

	m      *machine.Machine
	lazily code
	cache  evalCache
}

// New makes a compiler for a machine.
func New(m *machine.Machine) *Compiler {
	compiler := &Compiler{m: m, Evaluator: eval.New(m, nil)}
	compiler.lazily = compiler.compileAndRun
	return compiler
}

// Prepare has a lambda compiled at its first call, when the globals that it uses are likely to be defined.
func (compiler *Compiler) Prepare(l *machine.Lambda) {
	if !l.Scope.Static {
		compiler.Evaluator.Prepare(l)
		return
	}
	l.Run = compiler.lazily
}

func (compiler *Compiler) compileAndRun(c *machine.Call) value.Value {
	l := c.Lambda
	compiler.m.Top, c.At = c, machine.At(l.Scope.Pos)
	u := compiler.newUnit(l.Scope)
	u.lambda = l
	tree := resolve.Function(compiler.m, l)
	l.Run = withSlots(tree.Slots, u.function(tree))
	return l.Run(c)
}

// EvalIn evaluates x as the whole of the call c.
func (compiler *Compiler) EvalIn(c *machine.Call, x value.Value, site machine.Site) value.Value {
	scope := site.Stack.ScopeOrNil()
	if !x.Is(value.KindPair) || scope != nil && !scope.Static {
		return compiler.Evaluator.EvalIn(c, x, site)
	}
	key := evalKey{x.Pair(), scope, x.Pos()}
	if key.pos == 0 {
		key.pos = c.At.Pos()
	}
	if run := compiler.cache.find(key, compiler.m.Epoch); run != nil && site.Use == kit.Tail {
		return run(c)
	}
	// Code that a program has built is most often evaluated once, and crawling it is several times faster than compiling it.
	if site.Use == kit.Tail && x.Pos() == 0 && !compiler.cache.hasMet(key) && IsCheapToCrawl(x) {
		compiler.cache.add(key, nil)
		return compiler.Evaluator.EvalIn(c, x, site)
	}
	compiler.m.Top = c
	tree := resolve.Form(compiler.m, x, scope, c.At.Pos())
	run := withSlots(tree.Slots, compiler.newUnit(scope).compile(tree.Root, site.Use))
	if site.Use == kit.Tail { // otherwise it is a top-level form, which is evaluated once
		compiler.cache.add(key, run)
	}
	return run(c)
}

// withSlots makes sure that the code of a whole call runs in a record with so many slots.
func withSlots(count int, run code) code {
	if count <= value.SlotCount {
		return run
	}
	return func(c *machine.Call) value.Value {
		if c.IsWide() {
			return run(c)
		}
		return c.Widen(run)
	}
}

// unit compiles one resolve.Unit, and stays with its code for the slow paths.
type unit struct {
	*Compiler
	epoch   *symbols.Epoch
	library bool
	lambda  *machine.Lambda // to compile again when the epoch is over; may be nil

	nesting int32          // Go frames between the call and the node being compiled
	anchor  *resolve.Block // where the innermost loop around that node stands

	leaves   map[*resolve.Call]bool // the calls that can leave an escape by returning
	leftWith value.Value            // the argument of such a call, on its way to the escape
}

func (compiler *Compiler) newUnit(scope *closure.Scope) *unit {
	return &unit{Compiler: compiler, epoch: compiler.m.Epoch, library: scope != nil && scope.Library}
}

// nodeCost estimates the Go stack that a running node takes, in bytes.
const nodeCost = 128

// nested counts n more Go frames until the returned function is called.
func (u *unit) nested(n int) (leave func()) {
	u.nesting += int32(n)
	return func() { u.nesting -= int32(n) }
}

func (u *unit) compile(node resolve.Node, use kit.Use) code {
	defer u.nested(1)()
	u.m.Step(1)
	switch n := node.(type) {
	case *resolve.Const:
		return u.constant(n, use)
	case *resolve.Name:
		return u.name(n)
	case *resolve.Call:
		return u.call(n, use)
	case *resolve.Eval:
		return u.eval(n, use)
	case *resolve.If:
		return u.conditional(n, use)
	case *resolve.Logic:
		return u.truthOf(n, use)
	case *resolve.Seq:
		return u.sequence(n, use)
	case *resolve.While:
		return u.while(n, use)
	case *resolve.Each:
		return u.each(n, use)
	case *resolve.Escape:
		return u.escape(n, use)
	case *resolve.Choice:
		return u.choice(n, use)
	case *resolve.Pipe:
		return u.pipe(n, use)
	case *resolve.Let:
		return u.let(n, use)
	case *resolve.Lambda:
		return u.closure(n, use)
	case *resolve.Assign:
		return u.assign(n, use)
	case *resolve.With:
		return u.with(n, use)
	case *resolve.Fluid:
		return u.fluid(n, use)
	case *resolve.Wrap:
		return u.wrap(n, use)
	case *resolve.Deferred:
		return u.deferred(n, use)
	case *resolve.Def:
		return u.def(n, use)
	}
	return u.base(node, use).crawl
}

func (u *unit) compileAll(nodes []resolve.Node, use kit.Use) []code {
	codes := make([]code, len(nodes))
	for i, node := range nodes {
		codes[i] = u.compile(node, use)
	}
	return codes
}
