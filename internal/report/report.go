// Package report words an uncaught error for the person who has to mend it.
// It reads the interpreter's sources and globals, and evaluates nothing.
package report

import (
	"errors"
	"fmt"
	"strings"

	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/value"
)

// Format returns the whole text of an error, ending in a newline: its position
// and message, the source line with a caret, hints, and the backtrace.
func Format(m *machine.Machine, err *value.Error, colour bool) string {
	p := &page{m: m, colour: colour}
	p.explain(err)
	var cleanup *value.Error
	if !err.Kind.Catchable() && errors.As(err.Cause, &cleanup) {
		p.explain(cleanup)
	}
	return p.String()
}

// page is a report being written.
type page struct {
	strings.Builder
	m      *machine.Machine
	colour bool
}

// The parameters of the terminal's "select graphic rendition" sequence.
const (
	bold = "1"
	red  = "1;31"
	cyan = "36"
	grey = "2"
)

func (p *page) paint(style, text string) string {
	if !p.colour {
		return text
	}
	return "\x1b[" + style + "m" + text + "\x1b[0m"
}

func (p *page) line(parts ...string) {
	p.WriteString(strings.Join(parts, "") + "\n")
}

func (p *page) explain(err *value.Error) {
	if err.Kind == value.Quit {
		return
	}
	place := p.place(err.Pos)
	if place == "" {
		place = "mnml"
	}
	if err.Kind == value.Interrupt {
		p.line(p.paint(bold, place+":"), " ", p.paint(red, "interrupted"))
	} else {
		p.line(p.paint(bold, place+":"), " ", p.paint(red, string(err.Kind)+" error:"), " ", err.Message)
	}
	p.source(err.Pos, red)
	for _, hint := range Hints(p.m, err) {
		p.line("  ", p.paint(cyan, "hint:"), " ", visible(hint))
	}
	p.backtrace(err)
}

// source shows the line of a position, with a caret under it.
func (p *page) source(pos value.Pos, style string) {
	if at, ok := p.m.Sources.Locate(pos); ok {
		text, indent := excerpt(at.LineText, at.Column)
		number := fmt.Sprintf("%4d | ", at.Line)
		p.line(p.paint(grey, number), text)
		p.line(p.paint(grey, fmt.Sprintf("%*s", len(number), "| ")), strings.Repeat(" ", indent), p.paint(style, "^"))
	}
}

// place returns FILE:LINE:COL, or "" for a position that is not known.
func (p *page) place(pos value.Pos) string {
	at, ok := p.m.Sources.Locate(pos)
	if !ok {
		return ""
	}
	return fmt.Sprintf("%s:%d:%d", at.Source.Name, at.Line, at.Column)
}
