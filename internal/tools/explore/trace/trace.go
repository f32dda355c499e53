// Package trace records a program's run on the reference evaluator, as the data
// that the explorer's page steps through. It runs the program in a sandbox, and
// touches nothing outside it.
//
// This file is the format, which web/trace.js reads. A value, a frame and a
// stack are each written once, and named by their index from then on. What
// changes afterwards is written as a change, so a step is a few numbers.
package trace

// Recording is a program, run under both scope rules.
type Recording struct {
	Name    string `json:"name"`
	Source  string `json:"source"`
	Lexical *Run   `json:"lexical"`
	Compat  *Run   `json:"compat"`
	// Matches pair the steps at which both runs do the same thing.
	Matches []Match `json:"matches,omitempty"`
	// Differences are the lexical run's lookups that another binding answers under --compat.
	Differences []int `json:"differences,omitempty"`
}

// Match says that Length steps of one run correspond to as many of the other.
type Match struct {
	Lexical int `json:"lexical"`
	Compat  int `json:"compat"`
	Length  int `json:"length"`
}

// Run is what a program did under one rule. Its first step is a Start, and its last an End.
type Run struct {
	Steps    []Step    `json:"steps"`
	Values   []Value   `json:"values"`
	Frames   []Frame   `json:"frames"`
	Stacks   []Stack   `json:"stacks"`
	Output   []Output  `json:"output,omitempty"`
	Problems []Problem `json:"problems,omitempty"`
}

// The indexes that mean the same in every run.
const (
	NoValue    = 0 // a binding that is not made yet, or a step without a value
	Globals    = 0 // the frame of the globals
	EmptyStack = 0 // the globals alone
)

// Nowhere is the place of code that the program built. Any other place is an
// offset into the source in UTF-16 units, as JavaScript counts.
const Nowhere = -1

// Step is one moment of a run.
type Step struct {
	Kind   StepKind `json:"kind"`
	Detail Detail   `json:"detail,omitempty"`
	At     int      `json:"at"`
	Stack  int      `json:"stack,omitempty"`
	Value  int      `json:"value,omitempty"`
	// Text is the name that is looked up or assigned, the form if the program
	// built it, or why the run has ended.
	Text string `json:"text,omitempty"`
	// Frame is the frame that is pushed or left. With Index, it is the binding that is found or changed.
	Frame int `json:"frame,omitempty"`
	Index int `json:"index,omitempty"`
	// HidesLibrary is set if the library has a meaning for the name, which the binding shadows.
	HidesLibrary bool `json:"hidesLibrary,omitempty"`
}

// StepKind says what happens at a step.
type StepKind string

// The kinds of step.
const (
	Start   StepKind = "start"
	Enter   StepKind = "enter"   // a form is about to be evaluated
	Lookup  StepKind = "lookup"  // a name is crawled for
	Push    StepKind = "push"    // a frame is pushed
	Bind    StepKind = "bind"    // a let makes a binding
	Capture StepKind = "capture" // a lambda makes a function
	Assign  StepKind = "assign"  // a binding gets a value
	Result  StepKind = "result"  // a form gives its value
	Unwind  StepKind = "unwind"  // an error or an escape leaves a form
	End     StepKind = "end"
)

// Detail tells steps of one kind apart.
type Detail string

// The details. A step without one is the usual case of its kind.
const (
	Later   Detail = "later"   // a lookup found a later binding
	Itself  Detail = "itself"  // under --compat, a local function found itself by its name
	Library Detail = "library" // a lookup found the library's meaning
	Unbound Detail = "unbound" // a lookup found nothing

	TailCall Detail = "tail" // a push takes the place of the caller's frame

	SetsGlobal   Detail = "global"  // an assignment is a setq or a def, and does not crawl
	FluidSets    Detail = "fluid"   // an assignment lasts until a fluid is left
	FluidRestore Detail = "restore" // a fluid is left

	Failed Detail = "error" // the run ends in an error
	Cut    Detail = "cut"   // the run ends at a limit
)

// Value is a Lisp value, which refers to its parts by their indexes.
type Value struct {
	Kind  ValueKind `json:"kind"`
	Text  string    `json:"text,omitempty"`
	Items []int     `json:"items,omitempty"`
	Edits []Edit    `json:"edits,omitempty"`
	Stack int       `json:"stack,omitempty"` // what a function captured
}

// ValueKind says what the Text and the Items of a value are.
type ValueKind string

// The kinds of value.
const (
	Atom     ValueKind = "atom"     // Text is how it prints
	Omitted  ValueKind = "omitted"  // the part of a long value that was not recorded
	String   ValueKind = "string"   // the one item is an atom of how it prints, which conc can change
	Pair     ValueKind = "pair"     // the items are the car and the cdr
	Function ValueKind = "function" // the one item is an atom of its code
	Partial  ValueKind = "partial"  // Text names a builtin, and the items are its arguments so far
	Opaque   ValueKind = "opaque"   // Text names a function of the library, and the items are what it holds
	Keyed    ValueKind = "keyed"    // Text names a kind of object, and the items are keys and values in turn
	Indexed  ValueKind = "indexed"  // Text names a kind of object, and the items are its elements
)

// Edit replaces Drop items of a value, from the one at Index on.
type Edit struct {
	Step  int   `json:"step"`
	Index int   `json:"index"`
	Drop  int   `json:"drop"`
	Items []int `json:"items"`
}

// Frame is a frame over its whole life.
type Frame struct {
	Title   string   `json:"title"`
	At      int      `json:"at"`
	Names   []string `json:"names,omitempty"`
	Values  []int    `json:"values,omitempty"` // as they were at first
	Changes []Change `json:"changes,omitempty"`
	Beneath int      `json:"beneath,omitempty"` // the stack that it was pushed on

	First      int `json:"first"`      // the step at which it appears
	LastActive int `json:"lastActive"` // the last step of the call or the form that pushed it
	Last       int `json:"last"`       // the last step at which anything can reach it
}

// Change gives one of a frame's names a value.
type Change struct {
	Step  int `json:"step"`
	Index int `json:"index"`
	Value int `json:"value"`
}

// Stack is a frame on top of another stack. One frame can top several: the
// initialisers of a let see only its first names, and under --compat a call
// puts the captured frames on those of each caller.
type Stack struct {
	Frame   int `json:"frame"`
	Visible int `json:"visible"`
	Beneath int `json:"beneath"`
}

// Output is what the program has written since the step before.
type Output struct {
	Step int    `json:"step"`
	Text string `json:"text"`
}

// Problem is an error or a warning.
type Problem struct {
	At      int      `json:"at"`
	IsError bool     `json:"isError"`
	Message string   `json:"message"`
	Hints   []string `json:"hints,omitempty"`
	// Step is where the run met it. It is 0 for what the checker found.
	Step int `json:"step"`
}
