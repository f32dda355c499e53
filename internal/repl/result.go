package repl

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/mnml/mnml/internal/analysis/outline"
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
	widths map[*outline.Item]int // of each item on one line
	lines  []string
	line   strings.Builder
	column int
}

func layOut(text string, width int) []string {
	p := page{width: width, widths: map[*outline.Item]int{}}
	p.write(resultMark)
	for _, it := range outline.Parse(text).Items {
		p.measure(it)
		p.place(it, 0)
	}
	return append(p.lines, p.line.String())
}

// opening returns an atom, or what stands before the parts of a list or a prefix.
func opening(it *outline.Item) string {
	if it.Kind == outline.List || it.Kind == outline.Prefix {
		return it.Text[:1]
	}
	return it.Text
}

// pieces returns the parts of an item, with a dot before its tail.
func pieces(it *outline.Item) []*outline.Item {
	if it.Tail == nil {
		return it.Items
	}
	return append(slices.Clip(it.Items), &outline.Item{Kind: outline.Dot, Text: "."}, it.Tail)
}

func isList(it *outline.Item) bool {
	for it.Kind == outline.Prefix && it.Item(0) != nil {
		it = it.Item(0)
	}
	return it.Kind == outline.List
}

func (p *page) measure(it *outline.Item) int {
	width := scopes.Columns(opening(it))
	for _, inner := range pieces(it) {
		if width += p.measure(inner); it.Kind == outline.List {
			width++
		}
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
func (p *page) place(it *outline.Item, closers int) {
	fits := p.column+p.widths[it]+closers <= p.width
	if p.write(opening(it)); it.Kind == outline.Prefix && it.Item(0) != nil {
		p.place(it.Item(0), closers)
		return
	}
	items := pieces(it)
	indent := min(p.column, p.width/2)
	for i, inner := range items {
		after := 0
		if i == len(items)-1 {
			after = closers + 1
		}
		switch {
		case i == 0:
		case fits || p.staysOnLine(items[i-1], inner, after, i == 1):
			p.write(" ")
		default:
			p.newLine(indent)
		}
		p.place(inner, after)
	}
	if it.Kind == outline.List && !it.Unfinished {
		p.write(")")
	}
}

func (p *page) staysOnLine(before, it *outline.Item, closers int, second bool) bool {
	switch {
	case isList(before):
		return false
	case p.column+1+max(p.widths[it], 1)+closers <= p.width:
		return !isList(it) || second || before.Kind == outline.Dot
	}
	return isList(it) && (second || before.Kind == outline.Dot) && p.column < p.width/3
}
