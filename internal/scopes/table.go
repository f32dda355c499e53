package scopes

import "strings"

// This file lays tables out in box-drawing characters. It knows nothing of frames.

// table is one box of a picture.
type table struct {
	title   string
	remark  string // stands in the bottom line
	rows    []row
	more    int    // rows left out
	arrowTo string // the box that the arrow leads to; "" for no arrow
}

// nextTable is the arrowTo of a table that stands on the next one.
const nextTable = "next"

// row is one binding.
type row struct {
	name, kind, value string
	notes             []string
	faint             bool
}

func (r row) note() string { return strings.Join(r.notes, ", ") }

// grid is the widths that all the tables of a picture have, so that their columns line up.
type grid struct {
	Style
	name, kind int
	inside     int // between the borders and their padding
}

const (
	gap           = 2
	borders       = len("|  |")
	minValueWidth = 8
)

func drawTables(out *strings.Builder, style Style, tables []table) {
	g := gridFor(style, tables)
	for _, t := range tables {
		out.WriteString(g.rule("┌─", Bold, t.title, "┐"))
		for _, r := range t.rows {
			out.WriteString(g.row(r))
		}
		if t.more > 0 {
			out.WriteString("│ " + pad("… "+Count(t.more, "more name"), g.inside) + " │\n")
		}
		corner, arrow := "└┬", " ▼\n"
		if t.arrowTo == "" {
			corner, arrow = "└─", ""
		} else if t.arrowTo != nextTable {
			arrow = " └─▶ " + t.arrowTo + "\n"
		}
		out.WriteString(g.rule(corner, Green, t.remark, "┘") + arrow)
	}
}

// gridFor finds the narrowest widths that hold the tables. It exceeds the style's
// width only if a value would otherwise get less than minValueWidth.
func gridFor(style Style, tables []table) grid {
	g := grid{Style: style}
	available := style.Width - borders
	for _, t := range tables {
		for _, r := range t.rows {
			g.name, g.kind = max(g.name, min(Columns(Visible(r.name)), available/3)), max(g.kind, len(r.kind))
		}
	}
	for _, t := range tables {
		g.inside = max(g.inside, min(available, Columns(t.title)+2), min(available, Columns(t.remark)+2))
		if t.more > 0 {
			g.inside = max(g.inside, Columns("… "+Count(t.more, "more name")))
		}
		for _, r := range t.rows {
			width := Columns(r.value)
			g.inside = max(g.inside, min(available, g.besideValue(r)+width), g.besideValue(r)+min(width, minValueWidth))
		}
	}
	return g
}

// besideValue returns the width of all that a row holds other than its value.
func (g grid) besideValue(r row) int {
	width := g.name + gap + g.kind + gap
	if len(r.notes) > 0 {
		width += gap + Columns(r.note())
	}
	return width
}

// rule draws the top or the bottom line around a caption.
func (g grid) rule(left string, ink Ink, caption, right string) string {
	if caption == "" {
		return left + strings.Repeat("─", g.inside+1) + right + "\n"
	}
	caption = Clip(caption, g.inside-2)
	return left + " " + g.Paint(ink, caption) + " " + strings.Repeat("─", max(g.inside-1-Columns(caption), 0)) + right + "\n"
}

func (g grid) row(r row) string {
	nameInk, valueInk := Cyan, Plain
	if r.faint {
		nameInk, valueInk = Faint, Faint
	}
	space := strings.Repeat(" ", gap)
	line := g.Paint(nameInk, pad(r.name, g.name)) + space + g.Paint(Faint, pad(r.kind, g.kind)) + space +
		g.Paint(valueInk, pad(r.value, g.inside-g.besideValue(r)))
	if len(r.notes) > 0 {
		line += space + g.Paint(Yellow, r.note())
	}
	return "│ " + line + " │\n"
}

// pad makes a text exactly so wide.
func pad(text string, width int) string {
	text = Clip(text, width)
	return text + strings.Repeat(" ", max(width-Columns(text), 0))
}
