package kit

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/printer"
)

// Dialect is every way in which --compat differs. Its zero is the language proper.
type Dialect struct {
	CallerScope   bool // a name also resolves in the caller's stack; no later bindings; eval uses the current stack
	LenientCalls  bool // a head that is no function makes a list; too many arguments give NIL
	EagerAnd      bool // and evaluates all its operands
	LenientAssign bool // (setq x NIL) changes nothing; <- of an unbound name gives NIL
	BackwardList  bool // list evaluates from right to left, and keeps a dotted tail
	WordIntegers  bool // integers wrap at 64 bits; NIL counts as 0
	CharLists     bool // print writes strings as (^h ^i)
	LenientReader bool // ; is a symbol character; a stray ) at the top level is skipped
	ScriptInput   bool // input starts as the file being loaded, and paths for in are relative to it
	AppendingOut  bool // out appends
	LenientFiles  bool // a failed in, out or load gives NIL
	FilterDrops   bool // filter drops what its function accepts
	ListenOnAll   bool // listen takes every interface
	QuietTestRun  bool // a failed test:run returns NIL
	NilFails      bool // the exit status is 255 when the last value is NIL
}

// Compat returns the dialect of the C interpreter.
func Compat() Dialect {
	return Dialect{
		CallerScope: true, LenientCalls: true, EagerAnd: true, LenientAssign: true, BackwardList: true,
		WordIntegers: true, CharLists: true, LenientReader: true, ScriptInput: true, AppendingOut: true,
		LenientFiles: true, FilterDrops: true, ListenOnAll: true, QuietTestRun: true, NilFails: true,
	}
}

// DialectOn returns the dialect in which code on a stack is evaluated. The
// library's own code is always in the language proper.
func (m *Kit) DialectOn(stack *closure.Frame) Dialect {
	if stack.InLibrary() {
		return Dialect{}
	}
	return m.Dialect
}

// PrintStyle returns the style in which print writes.
func (m *Kit) PrintStyle() printer.Style {
	if m.Dialect.CharLists {
		return printer.CharLists
	}
	return printer.Readable
}
