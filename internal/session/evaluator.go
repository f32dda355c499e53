package session

import (
	"github.com/mnml/mnml/eval"
	"github.com/mnml/mnml/internal/compile"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

func evaluatorFor(m *machine.Machine, config Config) machine.Evaluator {
	switch {
	case config.Tracer != nil:
		m.Crawl()
		return eval.New(m, config.Tracer(m))
	case config.Crawl || config.Compat:
		m.Crawl()
		return eval.New(m, nil)
	case config.Embedded:
		return &lateCompiler{Evaluator: eval.New(m, nil), m: m}
	}
	return compile.New(m)
}

// lateCompiler is the fast path for an interpreter that may not live long.
// Compiling a form costs several times as much as crawling it once. So it has
// the reference evaluator do a top-level form, and the first call of a global
// function, if that is short and none of it can be repeated.
type lateCompiler struct {
	*eval.Evaluator
	m    *machine.Machine
	made *compile.Compiler // nil until something is compiled
}

func (late *lateCompiler) compiler() *compile.Compiler {
	if late.made == nil {
		late.made = compile.New(late.m)
		late.m.AddCache(late.made)
	}
	return late.made
}

func (late *lateCompiler) Prepare(l *machine.Lambda) {
	switch {
	case !l.Scope.Static:
		late.Evaluator.Prepare(l)
	case l.Scope.Outer == nil:
		l.Run = runFirstCall
	default:
		late.compiler().Prepare(l)
	}
}

func runFirstCall(c *machine.Call) value.Value {
	l := c.Lambda
	if !compile.IsCheapToCrawl(l.Body) {
		return runCompiled(c)
	}
	c.M.Evaluator.(*lateCompiler).Evaluator.Prepare(l)
	crawl := l.Run
	l.Run = runCompiled
	return crawl(c)
}

// runCompiled hands a function over to the compiler for good.
func runCompiled(c *machine.Call) value.Value {
	c.M.Evaluator.(*lateCompiler).compiler().Prepare(c.Lambda)
	return c.Lambda.Run(c)
}

func (late *lateCompiler) EvalIn(c *machine.Call, x value.Value, site machine.Site) value.Value {
	if site.Use != kit.Tail && site.Stack == nil && (isDef(x) || compile.IsCheapToCrawl(x)) {
		return late.Evaluator.EvalIn(c, x, site)
	}
	return late.compiler().EvalIn(c, x, site)
}

// isDef reports whether a form is a def, whose function is compiled whichever evaluator makes it.
func isDef(form value.Value) bool {
	if !form.Is(value.KindPair) || !form.Pair().Car.Is(value.KindSymbol) {
		return false
	}
	head := form.Pair().Car.Symbol().Global
	return head.Is(value.KindBuiltin) && machine.NativeOf(head).Builtin.Form == syntax.Def
}
