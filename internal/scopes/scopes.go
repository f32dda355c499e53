// Package scopes makes the closure stack visible: it draws stacks, tells how a
// name resolves, and traces frames and names as a program runs.
//
// As in (closure), frames without names are left out. The others are numbered
// from #0 at the top, so a frame's number is its distance.
package scopes

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/value"
)

// LastResult is the global in which the REPL keeps its last result.
const LastResult = "@"

// DefaultWidth is the width of a page that is no terminal.
const DefaultWidth = 80

// Style is how text is laid out.
type Style struct {
	Width  int
	Colour bool
}

// Ink is a parameter of the terminal's "select graphic rendition" sequence.
type Ink string

// The inks.
const (
	Plain  Ink = ""
	Bold   Ink = "1"
	Faint  Ink = "2"
	Green  Ink = "32"
	Yellow Ink = "33"
	Cyan   Ink = "36"
)

// Paint colours a text, if the style has colour.
func (s Style) Paint(ink Ink, text string) string {
	if !s.Colour || ink == Plain || text == "" {
		return text
	}
	return "\x1b[" + string(ink) + "m" + text + "\x1b[0m"
}

// Visible replaces what would control the terminal, and bytes that are not UTF-8.
func Visible(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) {
			return unicode.ReplacementChar
		}
		return c
	}, text)
}

// Columns returns how wide a text is on a terminal.
func Columns(text string) int { return measure().StringWidth(text) }

// Clip cuts a text to a width, and marks the cut.
func Clip(text string, width int) string { return measure().Truncate(Visible(text), width, "…") }

// measure ignores the locale, in some of which the lines of a table would count double.
func measure() *runewidth.Condition { return &runewidth.Condition{StrictEmojiNeutral: true} }

func typeName(m *machine.Machine, v value.Value) string {
	if v.Is(value.KindPair) && m.IsString(v) {
		return "string"
	}
	return v.TypeName()
}

// Place returns FILE:LINE:COL, or "" for a position that is not known.
func Place(m *machine.Machine, pos value.Pos) string {
	at, ok := m.Sources.Locate(pos)
	if !ok {
		return ""
	}
	return Visible(fmt.Sprintf("%s:%d:%d", at.Source.Name, at.Line, at.Column))
}

// origin says what made the frames of a scope, and where that is written.
func origin(m *machine.Machine, scope *closure.Scope) string {
	return joinOrigin(scope, Place(m, scope.Pos))
}

func joinOrigin(scope *closure.Scope, place string) string {
	what, function := string(scope.Origin), Visible(scope.Label)
	if function == `\` {
		function = "a lambda"
	}
	switch scope.Origin {
	case closure.Call:
		what = "call of " + function
	case closure.Curry:
		what = "curried call of " + function
	case closure.List:
		what = "alist"
	}
	if place == "" || scope.Library {
		return what
	}
	return what + ", " + place
}

// framesOf returns the frames of a stack that have names, innermost first.
func framesOf(m *machine.Machine, stack *closure.Frame) (frames []*closure.Frame) {
	for f := stack; f != nil; f = f.Outer {
		m.Step(1)
		if len(f.Scope.Names) > 0 {
			frames = append(frames, f)
		}
	}
	return frames
}

// Captured returns the stack that a callable captured.
func Captured(m *machine.Machine, fn value.Value) *closure.Frame {
	if fn.Is(value.KindFunction) {
		return machine.FunctionOf(fn).Stack
	}
	stack, _ := closure.FromList(&m.Heap, m.Car(m.Cdr(fn)))
	if stack != nil {
		stack.Scope.Origin, stack.Scope.Label = closure.Curry, machine.NameOf(fn)
	}
	return stack
}

// isUsers reports whether the user, and not the library, gave a global its value.
func isUsers(name *value.Symbol) bool {
	switch name.Name {
	case LastResult, "ARGV", "ENV", "CONFIG":
		return false
	}
	return name.Bound && !isLibrarys(name)
}

func isLibrarys(name *value.Symbol) bool {
	if !name.Library.IsNil() && value.Same(name.Global, name.Library) {
		return true
	}
	if !name.Global.Is(value.KindFunction) {
		return false
	}
	l := machine.FunctionOf(name.Global).Lambda
	return l.Scope.Library && l.Name == name.Name
}

// Count words a number of things.
func Count(n int, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return fmt.Sprintf("%d %s", n, thing)
}

// listed joins words as "a, b and c".
func listed(words []string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " and " + words[last]
}
