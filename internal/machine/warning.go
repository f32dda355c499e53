package machine

import (
	"fmt"
	"strings"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/value"
)

// A call with too few arguments curries. This file warns of one whose result
// can be of no use. Every record says what becomes of the value of the call
// that it is making, so the question is only asked when something curries.

// Warning tells of an unfinished call.
type Warning struct {
	Pos     value.Pos
	Message string
	Hints   []string // the signature, and the likely cure if there is one
}

// RaiseWarning makes an arity error of a warning. It serves as Machine.Warn.
func RaiseWarning(_ *Machine, w Warning) {
	message := strings.Join(append([]string{w.Message}, w.Hints...), "; ")
	panic(&value.Error{Kind: value.ArityError, Message: message, Pos: w.Pos})
}

// unfinished is a call that has curried.
type unfinished struct {
	result value.Value
	pos    value.Pos
	by     string // the builtin that made it, if it is a callback
	depth  int32  // of the top-level form whose value it is, while the use of that is unknown
}

// judge warns if the result of a call that c has curried is of no use. It
// returns the result, marked with its place in case it is written as text.
// Unless it is new, the result is the callee itself, which must stay unmarked.
func (c *Call) judge(result value.Value, isNew bool) value.Value {
	m := c.M
	if m.Warn == nil {
		return result
	}
	call := unfinished{pos: m.CallPos()}
	if c.Lambda.builtin {
		call.by = c.Lambda.Name
	}
	if result.Is(value.KindFunction) {
		call.result = value.Wrap(value.KindFunction, FunctionOf(result), int64(call.pos))
	} else if n := NativeOf(result); isNew {
		n.curriedAt, call.result = call.pos, result
	} else {
		marked := *n
		marked.curriedAt, call.result = call.pos, m.nativeValue(&marked)
	}
	m.follow(call, c)
	return call.result
}

// follow finds what becomes of a value that the call c is waiting for, and warns if it is lost.
func (m *Machine) follow(call unfinished, c *Call) {
	for ; c != &m.root; c = c.prev {
		switch c.At.Use() {
		case kit.Kept:
			return
		case kit.Discarded:
			m.warn(call, "it does nothing")
			return
		case kit.Tested:
			m.warn(call, "it gives a function, which counts as true")
			return
		case kit.Returned, kit.Tail:
			if c.Lambda == &topLambda {
				call.depth = c.depth()
				m.undecided = call
				return
			}
		}
	}
	m.undecided = call
}

// DiscardLast says that nothing will look at the value that EvalSource has just returned.
func (m *Machine) DiscardLast() {
	call := m.undecided
	m.undecided = unfinished{}
	m.discard(call)
}

func (m *Machine) discard(call unfinished) {
	if !call.result.IsNil() {
		m.warn(call, "it does nothing")
	}
}

// WrittenAsText is told by the printer of each function whose insides it writes as text.
func (m *Machine) WrittenAsText(fn value.Value) {
	pos := value.Pos(value.Payload(fn))
	if !fn.Is(value.KindFunction) {
		pos = NativeOf(fn).curriedAt
	}
	if pos != 0 && m.Warn != nil && m.Running() {
		m.warn(unfinished{result: fn, pos: pos}, "it gives a function, which is written as text")
	}
}

// maxWarned bounds the places that are remembered, for a host that evaluates text after text.
const maxWarned = 4096

func (m *Machine) warn(call unfinished, consequence string) {
	if m.warned[call.pos] {
		return
	}
	s := m.shortfall(call.result)
	subject := "this call of " + s.name
	if call.by != "" {
		subject = fmt.Sprintf("the call that %s makes of %s", call.by, s.name)
	}
	w := Warning{
		Pos:     call.pos,
		Message: fmt.Sprintf("%s is missing %s, so %s", subject, inWords(s.missing), consequence),
		Hints:   []string{"the signature is " + s.signature},
	}
	if s.cure != "" {
		w.Hints = append(w.Hints, s.cure)
	}
	m.Warn(m, w)
	if m.warned == nil || len(m.warned) >= maxWarned {
		m.warned = map[value.Pos]bool{}
	}
	m.warned[call.pos] = true
}

// shortfall is what a curried function lacks, in words.
type shortfall struct {
	name, signature, cure string
	missing               []string
}

func (m *Machine) shortfall(fn value.Value) shortfall {
	if !fn.Is(value.KindFunction) {
		n := NativeOf(fn)
		b, given := n.Builtin, len(n.Given)
		return shortfall{b.Name, b.Usage, Cure(b.Name, given), b.required[given:]}
	}
	brief := func(v value.Value) string { return printer.Brief(&m.Heap, v, 200) }
	f := FunctionOf(fn)
	whole := f.Lambda.uncurried()
	params := whole.Params.Written(&m.Heap)
	s := shortfall{name: whole.Name, signature: brief(m.Cons(m.Symbol(whole.Name), params))}
	if whole.Name == `\` {
		s.name, s.signature = "the lambda", `(\ `+brief(params)+` ...)`
	}
	written, _ := m.Elements(params)
	given := len(whole.Params.Items) - len(f.Lambda.Params.Items)
	for _, param := range written[given:len(whole.Params.Items)] {
		s.missing = append(s.missing, brief(param))
	}
	if given == 1 && len(written) == 2 && len(f.Stack.Values) == 1 && f.Stack.Values[0].Is(value.KindPair) {
		s.cure = PatternCure(brief(written[0]), brief(written[1]))
	}
	return s
}

// PatternCure is the cure for a function of two parameters that is given one pair.
func PatternCure(first, second string) string {
	return fmt.Sprintf("to take a pair apart, write one parameter as a pattern: ((%s . %s))", first, second)
}

// Cure returns what was likely meant by a call of a builtin with so few arguments, or "".
func Cure(builtin string, given int) string {
	switch {
	case builtin == "-" && given == 1:
		return "to change a sign, write (neg X)"
	case builtin == "+":
		return "to add up a list of any length, write (seq:sum LST)"
	case builtin == "*":
		return "to multiply a list of any length, write (foldl * 1 LST)"
	case builtin == "range" && given == 1:
		return "to count from 0, write (range 0 TO)"
	case builtin == "run" && given == 2:
		return "pass NIL for the environment, or use proc:run"
	}
	return ""
}

func inWords(items []string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// OperandUse says what becomes of the arguments of a call of fn whose head is written as head.
func OperandUse(head, fn value.Value) kit.Use {
	if isNamed(head, "not") && isStandard(fn, "not") {
		return kit.Tested
	}
	return kit.Kept
}
