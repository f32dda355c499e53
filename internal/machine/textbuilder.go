package machine

import (
	"strings"

	"github.com/mnml/mnml/value"
)

// TextBuilder makes a string whose length a program controls. It takes steps, and grows within the memory budget.
type TextBuilder struct {
	m    *Machine
	text strings.Builder
}

// BuildText returns an empty builder.
func (m *Machine) BuildText() TextBuilder { return TextBuilder{m: m} }

// Add appends a text.
func (b *TextBuilder) Add(s string) {
	b.m.StepBytes(len(s))
	if b.text.Len()+len(s) > b.text.Cap() {
		b.m.Reserve(2*b.text.Cap() + len(s))
		b.text.Grow(len(s))
	}
	b.text.WriteString(s)
}

// Repeat appends a text count times, if that is more than 0.
func (b *TextBuilder) Repeat(s string, count int) {
	for range count {
		b.Add(s)
	}
}

// Value returns what has been built.
func (b *TextBuilder) Value() value.Value { return b.m.String(b.text.String()) }
