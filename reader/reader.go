// Package reader turns text into values, each marked with its position.
// Like the rest of the interpreter, it raises errors as panics of *value.Error.
package reader

import (
	"io"

	"github.com/mnml/mnml/value"
)

// MaxNesting is how deeply source may nest.
const MaxNesting = 1 << 17

// Config is what a reader needs from its interpreter.
type Config struct {
	Heap   *value.Heap
	Intern func(name string) *value.Symbol
	// Eval gives the value of the form after ` or ~.
	Eval func(form value.Value) value.Value
	// Source is the text that the input runs through, or nil when data is read:
	// data has no positions, and may hold bytes that are not UTF-8.
	Source *Source
	// Lenient makes ; a symbol character, skips a stray ) at the top level, and wraps integers at 64 bits.
	Lenient bool
}

// Reader reads one form at a time, and consumes nothing after it.
type Reader struct {
	Config
	in    Input
	open  []opening
	token []byte
	cells cells
	// Most forms are so small that open and token need no more than these.
	firstOpen  [4]opening
	firstToken [16]byte
}

// opening is a list or a prefix that waits for what follows it.
type opening struct {
	mark rune // ( ' ` or ~
	dot  dotState
	pos  value.Pos
	head value.Value
	last *value.Pair
}

type dotState uint8

const (
	noDot dotState = iota
	afterDot
	afterTail
)

// New makes a reader.
func New(in Input, config Config) *Reader {
	r := &Reader{Config: config, in: in, cells: cells{anchor: config.Source.Anchor()}}
	r.open, r.token = r.firstOpen[:0], r.firstToken[:0]
	return r
}

// Read returns the next form, or false at the end of the input. If the input
// ends inside a form, the error's Cause is io.ErrUnexpectedEOF.
func (r *Reader) Read() (form value.Value, ok bool) {
	r.open = r.open[:0]
	r.cells.startForm()
	for {
		c := r.skipSpace()
		if c == end {
			r.checkNothingOpen()
			return value.Nil(), false
		}
		if form, start, complete := r.step(c); complete {
			if form, done := r.deliver(form, start); done {
				return form, true
			}
		}
	}
}

// step reads the token that starts with c, and returns the form that it completes, if any.
func (r *Reader) step(c rune) (form value.Value, start value.Pos, complete bool) {
	start = r.pos()
	switch c {
	case '(', '\'', '`', '~':
		r.skip(1)
		r.begin(c, start)
		return form, start, false
	case ')':
		r.skip(1)
		return r.closeList(start)
	case '"':
		r.skip(1)
		return r.text(start), start, true
	case '^':
		r.skip(1)
		return r.char(start), start, true
	}
	word := r.word()
	if word == "." {
		r.dot(start)
		return form, start, false
	}
	return r.atom(word, start), start, true
}

func (r *Reader) innermost() *opening {
	if len(r.open) == 0 {
		return nil
	}
	return &r.open[len(r.open)-1]
}

func (r *Reader) pop() opening {
	top := *r.innermost()
	*r.innermost() = opening{}
	r.open = r.open[:len(r.open)-1]
	return top
}

func (r *Reader) begin(mark rune, pos value.Pos) {
	if len(r.open) >= MaxNesting {
		panic(r.errorAt(pos, "forms are nested more than %d levels deep", MaxNesting))
	}
	if top := r.innermost(); mark == '~' && (top == nil || top.mark != '(' || top.dot != noDot) {
		panic(r.errorAt(pos, "~ splices into a list, and must stand among its elements"))
	}
	r.open = append(r.open, opening{mark: mark, pos: pos})
}

func (r *Reader) dot(pos value.Pos) {
	top := r.innermost()
	if top == nil || top.mark != '(' || top.dot != noDot || top.last == nil {
		panic(r.errorAt(pos, "a dot must stand between the elements of a list and its tail"))
	}
	top.dot = afterDot
}

func (r *Reader) closeList(pos value.Pos) (list value.Value, start value.Pos, complete bool) {
	switch top := r.innermost(); {
	case top == nil && r.Lenient:
		return list, pos, false
	case top == nil:
		panic(r.errorAt(pos, "this ) closes nothing"))
	case top.mark != '(':
		panic(r.errorAt(top.pos, "%c needs a form after it", top.mark))
	case top.dot == afterDot:
		panic(r.errorAt(pos, "a dot needs a form after it"))
	}
	top := r.pop()
	return top.head.At(top.pos), top.pos, true
}

// deliver hands a form to whatever waits for it, and reports whether that ends a top-level form.
func (r *Reader) deliver(form value.Value, start value.Pos) (_ value.Value, done bool) {
	for top := r.innermost(); top != nil; top = r.innermost() {
		switch top.mark {
		case '(':
			r.add(top, form, start)
			return form, false
		case '\'':
			start = r.pop().pos
			form = r.cells.cons(r.Heap, r.Intern("quote").Value().At(start), form).At(start)
		case '`':
			start = r.pop().pos
			form = r.Eval(form)
		case '~':
			r.splice(r.Eval(form), r.pop().pos)
			return form, false
		}
	}
	return form, true
}

func (r *Reader) add(list *opening, form value.Value, start value.Pos) {
	switch list.dot {
	case noDot:
		cell := r.cells.cons(r.Heap, form, value.Nil()).At(start)
		if list.last == nil {
			list.head = cell
		} else {
			list.last.Cdr = cell
		}
		list.last = cell.Pair()
	case afterDot:
		list.last.Cdr, list.dot = form, afterTail
	case afterTail:
		panic(r.errorAt(start, "only one form may follow a dot"))
	}
}

// splice adds the elements of a list, or an atom as itself.
func (r *Reader) splice(v value.Value, pos value.Pos) {
	if !v.IsList() {
		v = r.Heap.List(v)
	}
	for item := range r.Heap.Items(v) {
		r.add(r.innermost(), item, pos)
	}
}

func (r *Reader) checkNothingOpen() {
	switch top := r.innermost(); {
	case top == nil:
	case top.mark == '(':
		panic(r.unfinished(top.pos, "the list that opens here is not closed"))
	default:
		panic(r.unfinished(top.pos, string(top.mark)+" needs a form after it"))
	}
}

func (r *Reader) pos() value.Pos {
	if r.Source == nil {
		return 0
	}
	return r.Source.base + value.Pos(r.in.Offset())
}

func (r *Reader) errorAt(pos value.Pos, format string, args ...any) *value.Error {
	err := value.Errorf(value.SyntaxError, format, args...)
	err.Pos = pos
	return err
}

func (r *Reader) unfinished(pos value.Pos, message string) *value.Error {
	return &value.Error{Kind: value.SyntaxError, Message: message, Pos: pos, Cause: io.ErrUnexpectedEOF}
}
