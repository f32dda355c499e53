package check

import (
	"fmt"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// use is one mention of a name.
type use struct {
	*resolve.Name
	in      *surroundings
	called  bool
	assigns bool // it is the target of <-
}

func (p *program) name(in *surroundings, node *resolve.Name, to destination) {
	if node.Symbol == p.hole {
		p.expose(in.scopeOf(node), dataNames)
		return
	}
	if p.calleeOf(node).TakesForms && to.called == nil {
		p.formsTravel = true
	}
	b := p.use(use{Name: node, in: in, called: to.called != nil})
	p.touch(in, node, b, false)
	switch {
	case b != nil:
		to.receive(in, &b.variable)
		if in.fn != b.frame.in.fn {
			b.flowsInto(&in.fn.variable)
		}
	case p.isLibrary(node.Symbol):
		p.libraryName(in, node, to)
	default:
		to.receive(in, p.variableOf(node.Symbol))
	}
}

// libraryName notes the builtins that reach names which are not written out.
func (p *program) libraryName(in *surroundings, node *resolve.Name, to destination) {
	name, v := node.Symbol.Name, node.Symbol.Global
	switch {
	case definesGlobals(name):
		p.buildsDefinitions = true
	case name == "load" && !to.head:
		p.incomplete = true
	case v.Is(value.KindBuiltin):
		if role := machine.NativeOf(v).Builtin.Role; role == kit.UsesStack || role == kit.Evaluates {
			p.expose(in.scopeOf(node), allNames)
		}
	}
}

func (p *program) assign(in *surroundings, node *resolve.Assign) {
	target := node.Target
	var b *binding
	var to destination
	switch {
	case target.Symbol == p.hole:
		p.expose(in.scopeOf(node), allNames)
	case node.Setq:
		to = destination{variable: p.variableOf(target.Symbol), named: true}
		p.setq(in, node)
	default:
		if b = p.use(use{Name: target, in: in, assigns: true}); b != nil {
			b.assigned = true
		}
	}
	p.touch(in, target, b, true)
	p.pushTo(in, node.Value, to)
}

func (p *program) setq(in *surroundings, node *resolve.Assign) {
	target := node.Target
	local, _ := p.lookUp(in, target.Symbol, in.scopeOf(node))
	if local == nil {
		return
	}
	local.used = true
	p.complain(in, target.Pos, isWarning, fmt.Sprintf(
		"setq sets the global %[1]s, not the local on %[2]s; to change the local, write (<- '%[1]s ...)",
		target.Symbol.Name, p.lineOf(local.pos, target.Pos)))
}

// lookUp returns the binding that a name would have on a scope, or else the
// nearest that comes too late for it.
func (p *program) lookUp(in *surroundings, name *value.Symbol, scope *closure.Scope) (found *binding, unmade *resolve.Place) {
	node, _ := in.survey.Form(name.Value(), scope, 0).Root.(*resolve.Name)
	if found = p.madeBinding(in, node); found == nil && node.Later != nil {
		unmade = &node.Later[0]
	}
	return found, unmade
}

// madeBinding returns the first binding of a name that can be made by the time it is read.
func (p *program) madeBinding(in *surroundings, name *resolve.Name) *binding {
	if name.Local != nil {
		return p.bindingAt(*name.Local)
	}
	for _, place := range name.Later {
		if b := p.bindingAt(place); b.frame.in.moment() != in.moment() {
			return b
		}
	}
	return nil
}

// use returns the binding of a name, or nil if it means a global, and then sees to it that there is one.
func (p *program) use(u use) *binding {
	if b := p.madeBinding(u.in, u.Name); b != nil {
		b.used = true
		for _, place := range u.Later {
			p.bindingAt(place).used = true
		}
		return b
	}
	if u.in.fn != nil {
		p.readFree[u.Symbol] = true
	}
	if _, bound := p.global(u.Symbol); !u.in.open && !p.uncaptured(u) && !bound {
		p.unbound(u)
	}
	return nil
}

// maxDefsAround bounds the search through defs that stand in defs.
const maxDefsAround = 8

// uncaptured reports a name in a def that is a local where the def stands.
func (p *program) uncaptured(u use) bool {
	def := u.in.def
	if p.Compat || !u.Symbol.Local || u.called && p.isLibrary(u.Symbol) {
		return false
	}
	for count := 0; def != nil && count < maxDefsAround; def, count = def.in.def, count+1 {
		if b, _ := p.lookUp(def.in, u.Symbol, def.around); b != nil {
			b.used = true
			p.complain(u.in, u.Pos, isError, fmt.Sprintf(
				`def captures nothing, so %[1]s does not see the local %[2]s on %[3]s; `+
					`pass it as an argument, or write (setq %[1]s (\ ...))`,
				def.name.Name, u.Symbol.Name, p.lineOf(b.pos, u.Pos)))
			return true
		}
	}
	return false
}

func (p *program) unbound(u use) {
	name, scope := u.Symbol, u.in.scopeOf(u.Name)
	_, unmade := p.lookUp(u.in, name, scope)
	if unmade != nil {
		p.bindingAt(*unmade).used = true
	}
	p.later(u.in, func() {
		switch {
		case p.mayDefine(name) || p.Compat && p.callerMayBind(u, unmade != nil):
		case unmade == nil:
			p.report(u.Pos, isError, p.explainUnbound(u, scope))
		case p.bindingAt(*unmade).init == unmade.Scope:
			p.report(u.Pos, isError, name.Name+" is "+u.verb()+" in its own initialiser, and nothing outside binds it")
		default:
			p.report(u.Pos, isError, fmt.Sprintf("%s is %s before it is bound, on %s; a let binds in order",
				name.Name, u.verb(), p.lineOf(p.bindingAt(*unmade).pos, u.Pos)))
		}
	})
}

func (u use) verb() string {
	if u.assigns {
		return "changed"
	}
	return "read"
}

// callerMayBind reports whether a name may come from a caller's stack. Any
// function may be called from anywhere, so any other local of that name will do.
func (p *program) callerMayBind(u use, bindsItLater bool) bool {
	binders, some := p.binders[u.Symbol]
	return u.in.fn != nil && (binders.several || some && !bindsItLater || p.hasWith && p.data[u.Symbol])
}
