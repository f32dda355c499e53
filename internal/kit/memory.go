package kit

import (
	"reflect"
	"strings"

	"github.com/mnml/mnml/value"
)

// This file is how a builtin keeps things, within the memory budget.

// State returns the interpreter's one T, made on first use. Builtins keep caches and the like there.
func State[T any](m *Kit) *T {
	key := reflect.TypeFor[T]()
	if state, ok := m.state[key].(*T); ok {
		return state
	}
	if m.state == nil {
		m.state = map[reflect.Type]any{}
	}
	state := new(T)
	m.state[key] = state
	if cache, ok := m.state[key].(Cache); ok {
		m.AddCache(cache)
	}
	return state
}

// Cache keeps what can be made again, and so must not count against the memory budget.
type Cache interface{ Forget() }

// AddCache has a cache emptied before the budget is measured. A State that is a Cache needs no adding.
func (m *Kit) AddCache(cache Cache) { m.caches = append(m.caches, cache) }

// ForgetCaches empties every cache.
func (m *Kit) ForgetCaches() {
	for _, cache := range m.caches {
		cache.Forget()
	}
}

// NewBuffer makes an empty buffer that counts against the memory budget for as long as it is in use.
func (m *Kit) NewBuffer(capacity int) []byte {
	m.Reserve(capacity)
	buffer := make([]byte, max(capacity, 1))
	value.Charge(&m.Heap, &buffer[0], capacity)
	return buffer[:0]
}

// TextBuilder makes a string whose length a program controls. It takes steps, and grows within the memory budget.
type TextBuilder struct {
	m    *Kit
	text strings.Builder
}

// BuildText returns an empty builder.
func (m *Kit) BuildText() TextBuilder { return TextBuilder{m: m} }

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
