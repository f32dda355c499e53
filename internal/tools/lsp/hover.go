package lsp

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/analysis/outline"
)

// maxListed is how many names a hover lists in one sentence.
const maxListed = 12

// explanation is a hover in the making.
type explanation struct {
	cursor
	page
}

func (s *server) hover(params *protocol.HoverParams) (*protocol.Hover, error) {
	at, err := s.cursor(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	e := explanation{at, page{markdown: s.client.markdown}}
	span := outline.Span{Start: at.offset, End: at.offset + 1}
	if at.mention != nil {
		span = at.mention.Span
	}
	if fn := at.lambdaAt(span); fn != nil {
		e.add(e.block(headingOf(at.file.ItemAt(fn.Start))))
		e.captures(fn)
	} else if at.mention != nil {
		e.binding(at.mention.Binding)
	} else {
		return nil, nil
	}
	return &protocol.Hover{Contents: e.content(), Range: new(at.rangeOf(span))}, nil
}

// lambdaAt returns the function without a name whose opening bracket or first word has a span, or nil.
func (v view) lambdaAt(span outline.Span) *analysis.Function {
	item := v.file.ItemAt(span.Start)
	if item.Word() != "" && item == item.Parent.Item(0) {
		item = item.Parent
	}
	if fn := functionOf(v.file, item); fn != nil && fn.Name == "" {
		return fn
	}
	return nil
}

// functionOf returns the function that a form makes, or nil.
func functionOf(file *analysis.File, form *outline.Item) *analysis.Function {
	for _, fn := range file.Functions {
		if form != nil && fn.Span == form.Span {
			return fn
		}
	}
	return nil
}

// headingOf shows a lambda without its body.
func headingOf(lambda *outline.Item) string {
	if params := lambda.Item(1); params != nil {
		return "(" + lambda.Head() + " " + params.Text + " ...)"
	}
	return lambda.Text
}

func (e *explanation) binding(b *analysis.Binding) {
	usage, doc := b.Describe()
	var value *outline.Item // of the only definition
	definitions := b.Definitions()
	if len(definitions) == 1 {
		value = valueOf(definitions[0])
	}
	e.add(e.block(cmp.Or(usage, briefly(value), b.Name)))
	e.add(e.text(doc))
	switch b.Kind {
	case analysis.Local:
		e.add(e.frame(b), e.shadows(b), e.changes(b))
	case analysis.Global:
		e.add(e.global(b), e.changes(b))
	case analysis.Library, analysis.Host:
		e.add("From the library.")
	case analysis.Unbound:
		e.add(e.unbound(b))
	}
	if e.mention.Doubtful {
		e.add("It may mean something else here, since it is passed unevaluated or stands under " + e.name("with") + ".")
	}
	if value != nil {
		if fn := functionOf(definitions[0].File, value); fn != nil {
			e.captures(fn)
		}
	}
}

// briefly shows the definition that a value stands in, if it is one short line.
func briefly(value *outline.Item) string {
	const maxSize = 80
	if value == nil || len(value.Parent.Text) > maxSize || strings.ContainsAny(value.Parent.Text, "\r\n") {
		return ""
	}
	return value.Parent.Text
}

func (e *explanation) unbound(b *analysis.Binding) string {
	for _, entry := range builtins.Catalogue() {
		if entry.Name == b.Name && entry.Load != "" {
			return "It is not bound without " + e.name(entry.Load) + "."
		}
	}
	return "Nothing that can be seen here binds this name."
}

// valueOf returns the form after the name in (NAME . FORM) or (setq NAME FORM), or nil.
func valueOf(definition *analysis.Mention) *outline.Item {
	switch form := orZero(definition.File.ItemAt(definition.Start)).Parent; {
	case form == nil:
		return nil
	case len(form.Items) == 1:
		return form.Tail
	case form.Head() == "setq":
		return form.Item(2)
	}
	return nil
}

func (e *explanation) frame(b *analysis.Binding) string {
	switch {
	case e.mention.Role == analysis.Binds:
		return fmt.Sprintf("Local, bound in the frame of %s.", e.frameName(b.Frame))
	case e.mention.Captured:
		return fmt.Sprintf("Captured from the frame of %s, at distance %d.", e.frameName(b.Frame), e.mention.Distance)
	}
	return fmt.Sprintf("Local, from the frame of %s, at distance %d.", e.frameName(b.Frame), e.mention.Distance)
}

func (e *explanation) frameName(frame *analysis.Frame) string {
	what := "the " + e.name(frame.Form)
	if fn := frame.Function; fn != nil && fn.Span == frame.Span {
		if what = "the lambda"; fn.Name != "" {
			what = e.name(fn.Name)
		}
	}
	return what + " on " + e.line(frame.File, frame.Start)
}

// line names the line of an offset, and its file if that is another.
func (e *explanation) line(file *analysis.File, offset int) string {
	line := fmt.Sprint("line ", e.sourceOf(file).Position(offset).Line+1)
	if file != e.file {
		line += " of " + e.text(filepath.Base(file.Path))
	}
	return line
}

func (e *explanation) shadows(b *analysis.Binding) string {
	var hidden []string
	for outer := b.Shadows(); outer != nil && len(hidden) < maxListed; outer = outer.Shadows() {
		switch name, definitions := e.name(outer.Name), outer.Definitions(); {
		case outer.Kind == analysis.Local:
			hidden = append(hidden, "the "+name+" of "+e.frameName(outer.Frame))
		case outer.Kind == analysis.Global && len(definitions) > 0:
			hidden = append(hidden, "the global "+name+" on "+e.line(definitions[0].File, definitions[0].Start))
		case outer.Kind != analysis.Unbound:
			hidden = append(hidden, "the library's "+name)
		}
	}
	return "It shadows " + cmp.Or(inWords(hidden), "nothing") + "."
}

func (e *explanation) global(b *analysis.Binding) string {
	if b.Export != nil {
		return "Global, exported by " + e.frameName(b.Export.Frame) + "."
	}
	if lines := e.linesOf(b, analysis.Binds); lines != "" {
		return "Global, set on " + lines + "."
	}
	return "Global."
}

func (e *explanation) changes(b *analysis.Binding) string {
	if lines := e.linesOf(b, analysis.Assigns); lines != "" {
		return e.name("<-") + " changes it on " + lines + "."
	}
	return ""
}

func (e *explanation) linesOf(b *analysis.Binding, role analysis.Role) string {
	var lines []string
	for _, mention := range b.Mentions {
		if mention.Role == role {
			lines = append(lines, e.line(mention.File, mention.Start))
		}
	}
	return inWords(slices.Compact(lines))
}

func (e *explanation) captures(fn *analysis.Function) {
	all, assigned := fn.Captures()
	if len(all) == 0 {
		e.add("The lambda uses no local from outside itself.")
		return
	}
	var captured, changed []string
	for _, b := range all {
		captured = append(captured, e.name(b.Name)+" of "+e.frameName(b.Frame))
	}
	for _, b := range assigned {
		changed = append(changed, e.name(b.Name))
	}
	e.add("The lambda captures "+inWords(captured)+".", "It assigns "+cmp.Or(inWords(changed), "no captured name")+".")
}

// inWords joins items as a sentence does: a, b and c.
func inWords(items []string) string {
	if more := len(items) - maxListed; more > 0 {
		items = append(items[:maxListed:maxListed], fmt.Sprint(more, " more"))
	}
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}
