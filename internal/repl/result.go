package repl

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/scopes"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/value"
)

const (
	resultMark    = "> "
	maxResultRows = 30
	minWidth      = 20
	maxWidth      = 400
)

// formatResult prints a value after the mark, indented to the style's width, and cut if it is long.
func formatResult(m *machine.Machine, style scopes.Style, v value.Value) string {
	width := min(max(style.Width, minWidth), maxWidth)
	text, whole := printedStart(m, v, utf8.UTFMax*width*(maxResultRows+1))
	lines, fits := firstRows(layOut(scopes.Visible(text), width), width)
	for i, line := range lines {
		lines[i] = style.Paint(scopes.Green, line)
	}
	if !whole || !fits {
		note := fmt.Sprintf("… cut after %d lines; (printl %s) shows it all", maxResultRows, scopes.LastResult)
		lines = append(lines, style.Paint(scopes.Faint, note))
	}
	return strings.Join(lines, "\n") + "\n"
}

// printedStart returns v as print writes it, or as much as passes the limit.
func printedStart(m *machine.Machine, v value.Value, limit int) (text string, whole bool) {
	var printed []byte
	enough := &value.Error{Kind: value.UserError}
	_, err := m.Catch(func() value.Value {
		printer.Write(&m.Heap, v, m.PrintStyle(), func(piece []byte) {
			if printed = append(printed, piece...); len(printed) > limit {
				panic(enough)
			}
		})
		return v
	})
	if err != nil && err != enough {
		panic(err)
	}
	return string(printed[:min(len(printed), limit)]), err == nil
}

// firstRows returns the lines that fill at most maxResultRows rows of the screen, on which a long atom wraps.
func firstRows(lines []string, width int) (_ []string, all bool) {
	rowsLeft := maxResultRows
	for i, line := range lines {
		if rowsLeft == 0 {
			return lines[:i], false
		}
		rows := (scopes.Columns(line) + width - 1) / width
		if rows > rowsLeft {
			return append(lines[:i], scopes.Clip(line, rowsLeft*width)), false
		}
		rowsLeft -= rows
	}
	return lines, true
}

// page is printed text that is being broken into lines.
type page struct {
	width  int
	widths map[*item]int // of each item on one line
	lines  []string
	line   strings.Builder
	column int
}

func layOut(text string, width int) []string {
	var shape outline
	if shape.add(text); len(shape.token) > 0 {
		shape.endAtom()
	}
	p := page{width: width, widths: map[*item]int{}}
	p.write(resultMark)
	for _, it := range shape.root.items {
		p.measure(it)
		p.place(it, 0)
	}
	return append(p.lines, p.line.String())
}

func (p *page) measure(it *item) int {
	width := scopes.Columns(it.text)
	for _, inner := range it.items {
		width += p.measure(inner) + 1
	}
	p.widths[it] = width
	return width
}

func (p *page) write(text string) {
	p.line.WriteString(text)
	p.column += scopes.Columns(text)
}

func (p *page) newLine(indent int) {
	p.lines, p.column = append(p.lines, p.line.String()), 0
	p.line.Reset()
	p.write(strings.Repeat(" ", indent))
}

// place writes an item that so many closing brackets follow. A list that does
// not fit fills its lines with atoms, and starts a line for each list in it.
func (p *page) place(it *item, closers int) {
	fits := p.column+p.widths[it]+closers <= p.width
	p.write(it.text)
	indent := min(p.column, p.width/2)
	for i, inner := range it.items {
		after := 0
		if i == len(it.items)-1 {
			after = closers + 1
		}
		switch {
		case i == 0:
		case fits || p.staysOnLine(it.items[i-1], inner, after, i == 1):
			p.write(" ")
		default:
			p.newLine(indent)
		}
		p.place(inner, after)
	}
	if it.closed {
		p.write(")")
	}
}

func (p *page) staysOnLine(before, it *item, closers int, second bool) bool {
	switch {
	case before.list:
		return false
	case p.column+1+p.widths[it]+closers <= p.width:
		return !it.list || second || before.text == "."
	}
	return it.list && (second || before.text == ".") && p.column < p.width/3
}
