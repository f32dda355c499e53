package builtins

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/value"
)

// Describe returns the signature and the doc of a function, or of what a symbol
// names globally. The doc may be empty. For any other value ok is false.
func Describe(m *kit.Kit, v value.Value) (usage, doc string, ok bool) {
	if v.Is(value.KindSymbol) {
		name := v.Symbol()
		if e := standard().byName[name.Name]; e != nil && (e.global != nil || e.seenBy == afterLoad && !name.Bound) {
			usage, doc = e.describe()
			return usage, doc, true
		}
		v = name.Global
	}
	switch {
	case v.Is(value.KindBuiltin), v.Is(value.KindPartial):
		b := machine.NativeOf(v).Builtin
		return b.Usage, b.Doc, true
	case !v.Is(value.KindFunction):
		return "", "", false
	}
	l := machine.FunctionOf(v).Lambda
	if e := standard().byName[l.Name]; e != nil && e.def.doc != "" && l.Scope.Library {
		return e.def.usage(), e.def.doc, true
	}
	signature := m.Cons(m.Symbol(l.Name), l.Params.Form)
	if l.Name == `\` {
		signature = m.List(m.Symbol(l.Name), l.Params.Form)
	}
	return render(m, printer.Readable, signature), l.Doc, true
}

func (e *entry) describe() (usage, doc string) {
	switch {
	case e.builtin != nil:
		return e.builtin.Usage, e.builtin.Doc
	case e.global != nil:
		return e.name, e.global.doc
	}
	return e.def.usage(), e.def.doc
}
