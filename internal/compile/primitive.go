package compile

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// primitive returns the name of the builtin that a call can be compiled to inline, or "".
func (u *unit) primitive(n *resolve.Call) string {
	if !n.Callee.Is(value.KindBuiltin) {
		return ""
	}
	b := machine.NativeOf(n.Callee).Builtin
	if !b.Standard || len(n.Args) < b.Signature.Min || machine.ArityOf(n.Callee).Exceeded(len(n.Args)) {
		return ""
	}
	_, isArithmetic := arithmeticOp(b.Name)
	_, _, isComparison := comparisonOp(b.Name)
	switch {
	case isArithmetic && len(n.Args) <= maxOperands, isComparison, kindsAccepted(b.Name) != 0:
	case b.Name == "cons", b.Name == "list" && len(n.Args) > 0 && len(n.Args) <= maxOperands, steps(b.Name) != "":
	case b.Name == "get", b.Name == "put":
	case (b.Name == "min" || b.Name == "max") && len(n.Args) > 2 && len(n.Args) <= maxOperands:
	case b.Name == "len", len(n.Args) == 2 && integerNodes(b.Name) != nil:
	case b.Name == "table:of", b.Name == "table":
		if _, _, isRecord := u.layoutOf(u.keysAndValues(n)); !isRecord {
			return ""
		}
	default:
		return ""
	}
	if !u.isStandardCall(n, b.Name) {
		return ""
	}
	return b.Name
}

// isStandardCall reports whether a call is one of the library's builtin with a name, for as long as the epoch lasts.
func (u *unit) isStandardCall(n *resolve.Call, builtin string) bool {
	if !n.Callee.Is(value.KindBuiltin) || !machine.NativeOf(n.Callee).Builtin.Standard || machine.NameOf(n.Callee) != builtin {
		return false
	}
	name, named := n.Head.(*resolve.Name)
	return !named || symbols.Assume(name.Symbol, u.library)
}

func (u *unit) inline(n *resolve.Call, name string, use kit.Use) code {
	if op, ok := arithmeticOp(name); ok {
		if len(n.Args) > 2 {
			return specialiseLong(u.variadic(n, use), op)
		}
		return u.arithmetic(n, op, nil, use)
	}
	switch {
	case name == "cons":
		return specialiseCons(&pairNode{*u.base(n, use), u.operand(n.Args[0], kit.Kept), u.operand(n.Args[1], kit.Kept)})
	case name == "get", name == "put":
		return u.entry(n, name == "put", use)
	case name == "table:of", name == "table":
		return u.record(n, use)
	case name == "len":
		return length(&accessor{*u.base(n, use), u.operand(n.Args[0], kit.Kept), "", n.Callee})
	case integerNodes(name) != nil && len(n.Args) <= 3:
		return integerNodes(name)(u.variadic(n, use))
	case name == "min", name == "max":
		return anyNumber(u.variadic(n, use))
	case name == "list":
		return list(u.variadic(n, use))
	case steps(name) != "":
		return u.access(n, steps(name), use)
	}
	return u.truthOf(n, use)
}

// steps returns the cars and cdrs that an accessor takes, last first, or "".
func steps(name string) string {
	switch name {
	case "car", "cdr", "caar", "cadr", "cdar", "cddr", "cadar", "caddr", "cadddr":
		return name[1 : len(name)-1]
	}
	return ""
}

// accessor is car, cdr, one of their combinations, or len.
type accessor struct {
	nodeBase
	list    operand
	steps   string
	builtin value.Value
}

func (u *unit) access(call *resolve.Call, steps string, use kit.Use) code {
	n := &accessor{*u.base(call, use), u.operand(call.Args[0], kit.Kept), steps, call.Callee}
	switch {
	case steps == "a" && n.list.shape == inSlot:
		return half[carShape, slotShape](n)
	case steps == "a":
		return half[carShape, computedShape](n)
	case steps == "d" && n.list.shape == inSlot:
		return half[cdrShape, slotShape](n)
	case steps == "d":
		return half[cdrShape, computedShape](n)
	}
	return walk(n)
}

//go:noinline
func half[Which, List number](n *accessor) code {
	return func(c *machine.Call) value.Value {
		if n.epoch.Over {
			return n.crawl(c)
		}
		var v, car, cdr value.Value
		if len(*new(List)) == inSlot {
			v = *c.Slot(n.list.slot)
		} else {
			v = n.list.get(c)()
		}
		switch {
		case v.Is(value.KindPair):
			car, cdr = v.Pair().Car, v.Pair().Cdr
		case v.Is(value.KindText):
			car, cdr = v.SplitText()
		case v.IsCell():
			return n.invoke(c, n.builtin, v)
		}
		if len(*new(Which)) == carOf {
			return car
		}
		return cdr
	}
}

//go:noinline
func walk(n *accessor) code {
	return func(c *machine.Call) value.Value {
		if n.epoch.Over {
			return n.crawl(c)
		}
		whole := n.list.get(c)()
		v := whole
		for i := len(n.steps) - 1; i >= 0; i-- {
			switch {
			case v.IsNil():
				return value.Nil()
			case !v.Is(value.KindPair):
				return n.invoke(c, n.builtin, whole)
			case n.steps[i] == 'a':
				v = v.Pair().Car
			default:
				v = v.Pair().Cdr
			}
		}
		return v
	}
}

//go:noinline
func length(n *accessor) code {
	quick := machine.NativeOf(n.builtin).Builtin.QuickOne
	return func(c *machine.Call) value.Value {
		if n.epoch.Over {
			return n.crawl(c)
		}
		v := n.list.get(c)()
		if v.IsVector() {
			return value.Int(int64(v.Vector().Len()))
		}
		if count, ok := quick(v); ok {
			return count
		}
		return n.callBuiltin(c, machine.NativeOf(n.builtin).Builtin, v)
	}
}

type pairNode struct {
	nodeBase
	car, cdr operand
}

func specialiseCons(n *pairNode) code {
	switch n.car.shape {
	case inSlot:
		return specialiseCdr[slotShape](n)
	case carOf:
		return specialiseCdr[carShape](n)
	}
	return specialiseCdr[computedShape](n)
}

func specialiseCdr[A number](n *pairNode) code {
	if n.cdr.shape == inSlot {
		return cons[A, slotShape](n)
	}
	return cons[A, computedShape](n)
}

//go:noinline
func cons[A, B number](n *pairNode) code {
	return func(c *machine.Call) value.Value {
		if n.epoch.Over {
			return n.crawl(c)
		}
		car := n.car.fetch(len(*new(A)), true, c)()
		cdr := n.cdr.fetch(len(*new(B)), false, c)()
		return c.M.Prepend(car, cdr)
	}
}
