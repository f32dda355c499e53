// Package resolve turns forms into trees in which every name is resolved to
// its place on the stack. The fast path compiles those trees, and package
// analysis reads them for the tools. It evaluates nothing and sets no global.
package resolve

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// Unit is code that runs in one call: the body of a function, or one evaluated form.
// The body of a lambda inside it is a unit of its own.
type Unit struct {
	Root   Node
	Params *Block // nil unless the unit is a function's body
	Slots  int    // how many of the call's slots its frames reach to
}

// Frame is a frame that the unit itself pushes.
type Frame struct {
	syntax.Names
	// OnHeap is set if the frame may outlive the call. Otherwise its values
	// lie in the call's slots, from Base on.
	OnHeap     bool
	Base, Size int
}

// Block is a stretch of a unit that stands on one stack: a function's body, a
// let's body, or one of a let's initialisers.
type Block struct {
	Scope *closure.Scope
	Frame *Frame
	Outer *Block // nil if the next frame is outside the unit
	// Kept is set if something in the block needs its whole stack at run time.
	Kept bool
}

// Place is a binding, as seen from some block.
type Place struct {
	Scope    *closure.Scope
	Index    int
	Distance int    // frames between
	Block    *Block // nil if the frame is outside the unit
}

// Node is a resolved form.
type Node interface{ Where() *At }

// At is what all nodes have.
type At struct {
	Form  value.Value
	Pos   value.Pos // its own, or else that of the form around it
	Block *Block
}

// Where returns the node's form and place.
func (at *At) Where() *At { return at }

// Const is data, or a quoted form.
type Const struct {
	At
	Value  value.Value
	Quoted bool
}

// Name is a symbol. It is a local if Local is set. Otherwise it is the first
// of Later that has been made, or else a global.
type Name struct {
	At
	Symbol *value.Symbol
	Local  *Place
	Later  []Place
}

// IsGlobal reports whether no frame can bind the name.
func (n *Name) IsGlobal() bool { return n.Local == nil && n.Later == nil }

// Call is any list that is not known to be a special form.
type Call struct {
	At
	Head Node
	// Callee is the present value of a head that is a global, and may change.
	Callee value.Value
	// Args are all the operands, unless Callee takes unevaluated ones: those are in Forms.
	Args  []Node
	Forms value.Value
}

// Eval is (eval X). Caller is where the stack of the enclosing function's caller is held, if it is.
type Eval struct {
	At
	Code   Node
	Caller *Place
}

// If is if.
type If struct {
	At
	Test, Then, Else Node
}

// Seq is a body of several forms, or with Explicit set, a prog.
type Seq struct {
	At
	Items    []Node
	Explicit bool
}

// While is a loop.
type While struct {
	At
	Test Node
	Body []Node
}

// Logic is and or or.
type Logic struct {
	At
	Or    bool
	Items []Node
}

// Clause is one clause of a cond or a match.
type Clause struct {
	Template  value.Value // as written
	Predicate Node        // for a cond, unless the template is _
	Body      Node
}

// Choice is cond or match.
type Choice struct {
	At
	Match   bool
	Subject Node
	Clauses []Clause
}

// Pipe is |>.
type Pipe struct {
	At
	Subject Node
	Stages  []Node
}

// Init is one binding of a let, with the block that its initialiser stands in.
type Init struct {
	Pattern *syntax.Pattern
	Value   Node
	Block   *Block
}

// Let is let. Inner is the block of its body.
type Let struct {
	At
	Inits []Init
	Inner *Block
	Body  Node
}

// Each is one loop of for or collect. Seq stands outside its frame, and Inner is the block of its body.
type Each struct {
	At
	Kind    syntax.Form // For or Collect
	Seq     Node
	Pattern *syntax.Pattern
	Inner   *Block
	Body    Node
}

// Escape is a form that can be left early. It binds nothing itself.
type Escape struct {
	At
	Body Node
}

// Lambda is a lambda. Function resolves its body.
type Lambda struct {
	At
	Code *machine.Lambda
	// IsCallback is set if it goes straight to a builtin that only calls it. It then does not make its block Kept.
	IsCallback bool
}

// Def is def. Machine.Def makes its function from the operands.
type Def struct {
	At
	Operands value.Value
}

// Assign is setq, whose Target is always the global, or <- with a quoted name.
type Assign struct {
	At
	Setq   bool
	Target *Name
	Value  Node
}

// With is with. Its body can only be resolved once the alist is known.
type With struct {
	At
	Alist Node
	Body  value.Value
}

// Fluid is fluid.
type Fluid struct {
	At
	Names []*value.Symbol
	Inits []Node
	Body  Node
}

// Wrap is a builtin that wraps its operands, such as catch. First is nil if there are none.
type Wrap struct {
	At
	Builtin     *machine.Builtin
	First, Body Node
}

// Deferred is a form too deep in a unit, or too far into one, to be resolved
// with it. Form resolves it as a unit of its own, on the scope of its block.
type Deferred struct{ At }

// Opaque is a form that is left to the reference evaluator: one that is
// malformed, as Err then says, or one held in an unusual way.
type Opaque struct {
	At
	Err *value.Error
}
