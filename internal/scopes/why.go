package scopes

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/value"
)

// crawl is the text, as it is being written, that follows one name down a stack.
type crawl struct {
	strings.Builder
	m      *machine.Machine
	style  Style
	name   *value.Symbol
	frames []*closure.Frame
	found  closure.Binding
}

// Why tells how a name resolves on a stack: the frames passed, the one that
// matched, its distance, and what it shadows.
func Why(m *machine.Machine, style Style, name *value.Symbol, stack *closure.Frame) string {
	c := &crawl{m: m, style: style, name: name, frames: framesOf(m, stack), found: stack.Find(&m.Heap, name)}
	distance := slices.Index(c.frames, c.found.Frame)
	passed := len(c.frames)
	if distance >= 0 && !c.found.IsLater() {
		passed = distance
	}
	for i := range min(passed, maxFrames) {
		c.step(c.title(i), Faint, c.whyPassed(c.frames[i]))
	}
	if passed > maxFrames {
		c.step("… "+Count(passed-maxFrames, "more frame"), Faint, "not here")
	}
	if distance < 0 {
		c.global()
	} else {
		c.local(distance)
	}
	return c.String()
}

func (c *crawl) title(i int) string {
	return fmt.Sprintf("#%d %s", i, origin(c.m, c.frames[i].Scope))
}

func (c *crawl) step(where string, ink Ink, outcome string) {
	c.WriteString("  " + where + ": " + c.style.Paint(ink, outcome) + "\n")
}

func (c *crawl) say(format string, args ...any) {
	c.WriteString(c.style.Paint(Bold, Visible(c.name.Name)) + " " + fmt.Sprintf(format, args...) + "\n")
}

func (c *crawl) show(v value.Value) string { return Show(c.m, v, c.style.Width/2) }

// whyPassed says why the crawl passes a frame.
func (c *crawl) whyPassed(f *closure.Frame) string {
	switch i := slices.Index(f.Scope.Names, c.name); {
	case i < 0:
		return "not here"
	case closure.IsMade(f.Values[i]):
		return "only as a later binding"
	}
	return "only as a later binding, which is not made yet"
}

// global ends the text for a name that no frame binds.
func (c *crawl) global() {
	if !c.name.Bound {
		c.step("globals", Faint, "not here")
		if c.m.Strict {
			c.say("is bound nowhere: reading it is an error.")
		} else {
			c.say("is bound nowhere: it reads as NIL, and calling it is an error.")
		}
		return
	}
	c.step("globals", Green, "found")
	c.say("is %s, from the globals, at distance %d.", c.show(c.name.Global), len(c.frames))
	if !c.name.Library.IsNil() && isUsers(c.name) {
		c.WriteString("It replaces the library's " + c.show(c.name.Library) + ".\n")
	}
}

// local ends the text for a name that the frame at a distance binds.
func (c *crawl) local(distance int) {
	if c.found.IsLater() {
		c.step("back to "+c.title(distance), Green, "found among the later bindings")
	} else {
		c.step(c.title(distance), Green, "found")
	}
	c.say("is %s, from #%d, at distance %d.", c.show(*c.found.Place()), distance, distance)
	shadowed := c.shadowed()
	if len(shadowed) == 0 {
		c.WriteString("It shadows nothing.\n")
	}
	for _, binding := range shadowed[:min(len(shadowed), maxFrames)] {
		c.WriteString("It shadows " + binding + ".\n")
	}
	if len(shadowed) > maxFrames {
		c.WriteString("It shadows " + Count(len(shadowed)-maxFrames, "more binding") + ".\n")
	}
}

// shadowed describes the other bindings of the name, from the top of the stack down.
func (c *crawl) shadowed() (bindings []string) {
	for distance, f := range c.frames {
		for i, name := range slices.Backward(f.Scope.Names) {
			if name != c.name || !closure.IsMade(f.Values[i]) || f == c.found.Frame && i == c.found.Index {
				continue
			}
			where := " in "
			if i >= f.Scope.Visible {
				where = ", a later binding in "
			}
			bindings = append(bindings, c.show(f.Values[i])+where+c.title(distance))
		}
	}
	if c.name.Bound {
		bindings = append(bindings, c.show(c.name.Global)+" in the globals")
	}
	return bindings
}
