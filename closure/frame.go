// Package closure is the closure stack: frames, the crawl that resolves a
// name, and the view of a stack as a list of alists.
package closure

import "github.com/mnml/mnml/value"

// Origin says what made a frame.
type Origin string

// The origins.
const (
	Call  Origin = "call"
	Curry Origin = "curry"
	Let   Origin = "let"
	With  Origin = "with"
	List  Origin = "list" // a stack that the program wrote as a list

	bridge    Origin = "bridge"
	compacted Origin = "compacted"
	itself    Origin = "itself"
)

// Scope is the part of a frame that is known from the source: its names.
type Scope struct {
	// Names are in binding order. Of two equal names the later wins.
	Names []*value.Symbol
	// Visible counts the names bound so far. It is less than len(Names) only
	// in the initialisers of a let, where the rest are the later bindings.
	Visible int

	Origin Origin
	Label  string // the function's name, for a call
	Pos    value.Pos

	// Library marks the library's own code, which no user's global affects.
	Library bool
	// KeepsCaller marks a call that handed forms to a function that mentions
	// eval. Its frames hold the caller's stack after their values.
	KeepsCaller bool

	// Static is set when every frame of this scope stands on a frame of Outer,
	// itself static or nil. Code can then be compiled for it.
	Static bool
	Outer  *Scope
}

// Declare records that names are bound by some frame. A crawl skips all others.
func Declare(names []*value.Symbol) {
	for _, name := range names {
		name.Local = true
	}
}

// Frame is one alist of a stack, held as names and values side by side.
// A *Frame is also the stack that it tops; nil is the empty stack.
type Frame struct {
	Scope  *Scope
	Outer  *Frame
	Values []value.Value

	above *[]*Frame // the frames above, by distance, as far as Far has been asked
}

const frameSize = 48

// Push returns a new frame of the given values on top of outer.
func Push(h *value.Heap, scope *Scope, outer *Frame, values []value.Value) *Frame {
	f := &Frame{Scope: scope, Outer: outer, Values: values}
	value.Charge(h, f, frameSize+16*len(values))
	return f
}

// New is Push with space for n values, in one allocation when they are few.
func New(h *value.Heap, scope *Scope, outer *Frame, n int) *Frame {
	var f *Frame
	switch n {
	case 1:
		both := new(struct {
			Frame
			values [1]value.Value
		})
		f, both.Values = &both.Frame, both.values[:]
	case 2:
		both := new(struct {
			Frame
			values [2]value.Value
		})
		f, both.Values = &both.Frame, both.values[:]
	case 3, 4:
		both := new(struct {
			Frame
			values [4]value.Value
		})
		f, both.Values = &both.Frame, both.values[:n]
	default:
		f = &Frame{Values: make([]value.Value, n)}
	}
	f.Scope, f.Outer = scope, outer
	value.Charge(h, f, frameSize+16*n)
	return f
}

const unmade = 1

// Unmake marks the values of bindings that a let has yet to make.
func Unmake(values []value.Value) {
	for i := range values {
		values[i] = value.Marker(unmade)
	}
}

// IsMade reports whether v is a value, rather than the mark left by Unmake.
func IsMade(v value.Value) bool { return !v.IsMarker(unmade) }

// InLibrary reports whether the stack belongs to the library's own code.
func (f *Frame) InLibrary() bool { return f != nil && f.Scope.Library }

// ScopeOrNil returns the scope of the top frame, or nil for the empty stack.
func (f *Frame) ScopeOrNil() *Scope {
	if f == nil {
		return nil
	}
	return f.Scope
}

// Hold wraps a stack so that it can lie among values.
func Hold(f *Frame) value.Value {
	if f == nil {
		return value.Nil()
	}
	return value.Wrap(value.KindInternal, f, 0)
}

// Held returns the stack that Hold wrapped.
func Held(v value.Value) *Frame { return value.Unwrap[Frame](v) }

// ForEval returns the stack that an eval written on this one uses.
func (f *Frame) ForEval() *Frame {
	for g := f; g != nil; g = g.Outer {
		if g.Scope.KeepsCaller {
			return Held(g.Values[len(g.Scope.Names)])
		}
	}
	return f
}

// Up returns the frame at a distance from the top.
func (f *Frame) Up(distance int) *Frame {
	for ; distance > 0; distance-- {
		f = f.Outer
	}
	return f
}

// Far is Up for a distance that is asked for again and again.
func (f *Frame) Far(distance int) *Frame {
	if f.above == nil || distance >= len(*f.above) {
		f.remember(distance)
	}
	return (*f.above)[distance]
}

func (f *Frame) remember(distance int) {
	above := make([]*Frame, distance+1)
	f.above = &above
	for i := range above {
		above[i], f = f, f.Outer
	}
}
