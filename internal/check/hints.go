package check

import (
	"fmt"
	"slices"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/report"
	"github.com/mnml/mnml/value"
)

// hintEffort is how much one run may spend on hints, in names passed on a stack.
// When it is spent, problems are reported without them, so that the time stays linear.
const hintEffort = 4_000_000

func (c *checker) afford(effort int) bool {
	c.effort -= effort
	return c.effort >= 0
}

func (p *program) explainUnbound(u use, scope *closure.Scope) string {
	name := u.Symbol.Name
	if b := p.callersBinding(u); b != nil {
		b.used = true
		return fmt.Sprintf("%s is bound only by a caller, on %s, and a function does not see its caller's names; "+
			"pass it as an argument, use fluid, or run with --compat", name, p.lineOf(b.pos, u.Pos))
	}
	message := name + " is not bound"
	if u.assigns {
		message = "<- cannot change " + name + ", which is not bound"
	}
	if !u.Symbol.Library.IsNil() {
		if module, _ := builtins.ResolveLoad(&p.m.Kit, p.m.Symbol("test"), ""); slices.Contains(module.Names, name) {
			return message + `; it comes with (load "@lib/test.l")`
		}
	}
	// A near spelling of the program's own is a better guess than a habit; one of the library's is not.
	habit, suggestion := report.Habit(name), p.suggest(name, scope)
	switch {
	case suggestion != "" && (habit == "" || !p.m.Intern(suggestion).Bound):
		return message + "; did you mean " + suggestion + "?"
	case u.assigns:
		return message + "; bind it first, with let or setq"
	case habit != "":
		return message + "; " + habit
	}
	return message
}

// suggest returns the name in scope that is nearest in spelling, or "".
func (p *program) suggest(name string, scope *closure.Scope) string {
	if p.spellings == nil && p.afford(len(p.alongside)) {
		p.spellings = builtins.Names()
		for global := range p.alongside {
			p.spellings = append(p.spellings, global.Name)
		}
	}
	if !p.affordStack(scope) {
		return ""
	}
	candidates := slices.Clone(p.spellings)
	for ; scope != nil; scope = scope.Outer {
		for _, local := range scope.Names {
			candidates = append(candidates, local.Name)
		}
	}
	for _, candidate := range candidates {
		if !p.afford(4 + min(len(name), 100)*min(len(candidate), 400)/16) {
			return ""
		}
	}
	return report.Suggest(name, candidates)
}

// callersBinding returns a local of that name on the stack of some call that leads to a use.
func (p *program) callersBinding(u use) *binding {
	if _, local := p.binders[u.Symbol]; !local {
		return nil
	}
	var queue []*variable
	seen := map[*variable]bool{}
	add := func(v *variable) {
		if p.afford(1) && !seen[v] {
			seen[v], queue = true, append(queue, v)
		}
	}
	addFunctions := func(fn *function) {
		for ; fn != nil && p.effort >= 0; fn = fn.outer {
			add(&fn.variable)
		}
	}
	for addFunctions(u.in.fn); len(queue) > 0; queue = queue[1:] {
		for _, call := range queue[0].calls {
			if !p.affordStack(call.scope) {
				return nil
			}
			if b, _ := p.lookUp(call.in, u.Symbol, call.scope); b != nil {
				return b
			}
			addFunctions(call.in.fn)
		}
		for _, v := range queue[0].into {
			add(v)
		}
	}
	return nil
}

func (p *program) affordStack(scope *closure.Scope) bool {
	for scope != nil && p.afford(1+len(scope.Names)) {
		scope = scope.Outer
	}
	return p.afford(1)
}

// looksLikeBinder reports whether a head that is not bound was meant as a form
// that binds or quotes. Its operands would then only repeat the one mistake.
func (p *program) looksLikeBinder(head *value.Symbol) bool {
	switch head.Name {
	case "lambda", "fn", "λ", "define", "defun", "defn", "de", "defvar", "defparameter", "defconstant", "defmacro",
		"define-syntax", "define-macro", "let*", "letrec", "letrec*", "labels", "flet", "case",
		"do", "loop", "for", "dolist", "dotimes", "handler-case", "guard":
		return true
	}
	return report.Habit(head.Name) == "" &&
		report.Suggest(head.Name, []string{"quote", "cond", "match", "let", "def", "setq", "with", "fluid"}) != ""
}
