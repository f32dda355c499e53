package compile

import (
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// primitive returns the name of the builtin that a call can be compiled to inline, or "".
func (u *unit) primitive(n *resolve.Call) string {
	if !n.Callee.Is(value.KindBuiltin) {
		return ""
	}
	b := machine.NativeOf(n.Callee).Builtin
	if !b.Standard || len(n.Args) < b.Shape.Min || machine.ArityOf(n.Callee).Exceeded(len(n.Args)) {
		return ""
	}
	_, isArithmetic := arithmeticOp(b.Name)
	_, _, isComparison := comparisonOp(b.Name)
	switch {
	case isArithmetic && len(n.Args) <= maxOperands, isComparison, kindsAccepted(b.Name) != 0:
	case b.Name == "cons", b.Name == "list" && len(n.Args) <= maxOperands, steps(b.Name) != "":
	default:
		return ""
	}
	if name, named := n.Head.(*resolve.Name); named && !resolve.Assume(name.Symbol, u.library) {
		return ""
	}
	return b.Name
}

// maxOperands is how many operands of an inlined builtin are held on Go's stack.
const maxOperands = 6

func (u *unit) inline(n *resolve.Call, name string) code {
	if op, ok := arithmeticOp(name); ok {
		if len(n.Args) > 2 {
			return u.longArithmetic(n, op)
		}
		return u.arithmetic(n, op, nil)
	}
	switch {
	case name == "cons":
		return cons(u.site(n, false), u.operands(n.Args))
	case name == "list":
		return list(u.site(n, false), u.operands(n.Args))
	case steps(name) != "":
		return access(u.site(n, false), n.Callee, u.operand(n.Args[0], false), steps(name))
	}
	return u.truthOf(n)
}

// steps returns the cars and cdrs that an accessor takes, last first, or "".
func steps(name string) string {
	switch name {
	case "car", "cdr", "caar", "cadr", "cdar", "cddr", "cadar", "caddr", "cadddr":
		return name[1 : len(name)-1]
	}
	return ""
}

//go:noinline
func access(s *site, fn value.Value, list operand, steps string) code {
	return func(c *machine.Call) value.Value {
		if s.epoch.Over {
			return s.crawl(c)
		}
		whole := list.get(c)
		v := whole
		for i := len(steps) - 1; i >= 0; i-- {
			switch {
			case v.IsNil():
				return value.Nil()
			case !v.Is(value.KindPair):
				return accessOther(s, c, fn, whole, steps)
			case steps[i] == 'a':
				v = v.Pair().Car
			default:
				v = v.Pair().Cdr
			}
		}
		return v
	}
}

func accessOther(s *site, c *machine.Call, fn, list value.Value, steps string) value.Value {
	if len(steps) > 1 || !list.Is(value.KindText) {
		return s.invoke(c, fn, list)
	}
	car, cdr, _ := c.M.Split(list)
	if steps == "a" {
		return car
	}
	return cdr
}

//go:noinline
func cons(s *site, args []operand) code {
	pair := (*[2]operand)(args)
	return func(c *machine.Call) value.Value {
		if s.epoch.Over {
			return s.crawl(c)
		}
		car := pair[0].get(c)
		cdr := pair[1].get(c)
		return c.M.Cons(car, cdr)
	}
}

//go:noinline
func list(s *site, args []operand) code {
	return func(c *machine.Call) value.Value {
		if s.epoch.Over {
			return s.crawl(c)
		}
		var items value.ListBuilder
		for i := range args {
			items.Add(&c.M.Heap, args[i].get(c))
		}
		return items.List()
	}
}
