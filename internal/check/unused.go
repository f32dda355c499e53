package check

import (
	"strings"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/value"
)

// exposure says which bindings of a stack may be reached by code that is not written there.
type exposure uint8

const (
	noNames   exposure = iota
	dataNames          // those that occur as data, which a function that takes forms may evaluate
	allNames
)

// expose notes that the bindings of a stack can be reached by name at run time.
func (p *program) expose(scope *closure.Scope, how exposure) {
	for ; scope != nil && p.exposures[scope] < how; scope = scope.Outer {
		p.exposures[scope] = how
		if p.Compat && how == allNames && scope.Origin == closure.Call {
			p.callersExposed = true
		}
		if len(scope.Names) > 0 {
			f := p.frames[&scope.Names[0]]
			f.exposure = max(f.exposure, how)
		}
	}
}

// reachable reports whether code that is not written under a binding may read or change it.
func (p *program) reachable(name *value.Symbol, b *binding) bool {
	return p.callersExposed || b.frame.exposure == allNames || b.frame.exposure == dataNames && p.data[name]
}

func (p *program) isUnused(name *value.Symbol, b *binding) bool {
	return !b.used && !strings.HasPrefix(name.Name, "_") && !p.reachable(name, b) && (!p.Compat || !p.readFree[name])
}

func (p *program) reportUnused(name *value.Symbol, b *binding) {
	message := name.Name + " is bound but never used"
	if f, _ := p.locate(b.pos); f.source.Text()[f.offset(b.pos)] == '\'' {
		message += "; a pattern takes no ', which is read as that name"
	}
	p.report(b.pos, isWarning, message)
}
