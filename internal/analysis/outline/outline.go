// Package outline finds the tokens and the brackets of a text as it is written.
// Unlike the reader it makes no values and refuses nothing, so it serves for a
// text that is still being typed. It touches nothing but the text.
package outline

import (
	"slices"
	"sort"
	"strings"
)

// Item is a form as it is written. At the top level, a stray ) or dot is one too.
type Item struct {
	Span
	Kind       Kind
	Unfinished bool    // it lacks its ) or ", or the form after its prefix
	Text       string  // all of its source
	Items      []*Item // the elements of a list, or the form after a prefix
	Tail       *Item   // what stands after the dot of a list
	Parent     *Item
}

// Parse returns the outline of a text: a list whose items are the top-level
// forms. A list or a string that is never closed ends before the next line that
// starts with (, so that one mistake does not swallow the forms after it.
func Parse(text string) *Item { return ParseFrom(text, 0) }

// ParseFrom is Parse for what follows an offset.
func ParseFrom(text string, start int) *Item {
	tokens := slices.AppendSeq(make([]Token, 0, (len(text)-start)/4), tokensFrom(text, start))
	tokens = endRunawayString(text, tokens)
	markUnclosed(tokens)

	root := &Item{Span: Span{start, len(text)}, Kind: List, Text: text[start:]}
	p := parser{text: text, root: root, open: root}
	for _, token := range tokens {
		p.add(token)
	}
	p.abandonAll(len(text))
	return root
}

// endRunawayString mends the tokens of a text that ends inside a string. One
// missing quote makes strings and code change places, so the string to end is
// the first that takes in a top-level form and is not closed as strings are.
func endRunawayString(text string, tokens []Token) []Token {
	if len(tokens) == 0 || !tokens[len(tokens)-1].Unfinished || tokens[len(tokens)-1].Kind != String {
		return tokens
	}
	for i, token := range tokens {
		if token.Kind != String || !token.Unfinished && strings.ContainsAny(text[token.End:token.End+1], ") \t\r\n") {
			continue
		}
		for at := token.Start; at < token.End; at++ {
			if startsLine(text, at) {
				tokens[i].End, tokens[i].Unfinished = at, true
				return slices.AppendSeq(tokens[:i+1], tokensFrom(text, at))
			}
		}
	}
	return tokens
}

func startsLine(text string, at int) bool {
	return text[at] == '(' && (at == 0 || text[at-1] == '\n' || text[at-1] == '\r')
}

// markUnclosed marks each ( that no ) closes as unfinished.
func markUnclosed(tokens []Token) {
	var open []*Token
	for i := range tokens {
		switch token := &tokens[i]; {
		case token.Kind == Open:
			token.Unfinished, open = true, append(open, token)
		case token.Kind == Close && len(open) > 0:
			open[len(open)-1].Unfinished, open = false, open[:len(open)-1]
		case token.Unfinished:
			open = open[:0]
		}
	}
}

// parser builds an outline without recursion, since a text may nest to any depth.
type parser struct {
	text     string
	root     *Item
	open     *Item // the innermost list or prefix that waits for more
	afterDot bool
}

func (p *parser) add(token Token) {
	switch {
	case token.Kind == Comment:
	case token.Kind == Dot && p.open != p.root:
		p.afterDot = p.open.Kind == List && len(p.open.Items) > 0
	case token.Kind == Close && p.open != p.root:
		for p.open.Kind == Prefix {
			p.abandon(token.Start)
		}
		if p.open == p.root {
			p.add(token)
		} else {
			p.finish(token.End)
		}
	case token.Kind == Open:
		if p.open.Kind == List && p.open.Unfinished && startsLine(p.text, token.Start) {
			p.abandonAll(token.Start)
		}
		token.Kind = List
		p.begin(token)
	default:
		if p.begin(token); token.Unfinished {
			p.abandonAll(token.End)
		} else if token.Kind != Prefix {
			p.finish(token.End)
		}
	}
}

func (p *parser) begin(token Token) {
	list := p.open
	item := &Item{Span: token.Span, Kind: token.Kind, Unfinished: token.Unfinished, Parent: list}
	if list.Tail != nil { // more follows it, so its dot was misplaced
		list.Items, list.Tail = append(list.Items, list.Tail), nil
	}
	if p.afterDot {
		list.Tail = item
	} else {
		list.Items = append(list.Items, item)
	}
	p.open, p.afterDot = item, false
}

// finish ends the innermost item, and the prefixes that waited for it.
func (p *parser) finish(end int) {
	for p.leave(end); p.open.Kind == Prefix; {
		p.leave(end)
	}
}

func (p *parser) abandon(end int) {
	p.open.Unfinished = true
	p.leave(end)
}

func (p *parser) abandonAll(end int) {
	for p.open != p.root {
		p.abandon(end)
	}
}

func (p *parser) leave(end int) {
	p.open.End, p.open.Text = end, p.text[p.open.Start:end]
	p.open, p.afterDot = p.open.Parent, false
}

// At returns the innermost item that holds an offset. An unfinished item also holds its own end.
func (it *Item) At(offset int) *Item {
	for inner := it.PartAt(offset); inner != nil; inner = it.PartAt(offset) {
		it = inner
	}
	return it
}

// PartAt is At among the item's own parts. It returns nil if none holds the offset.
func (it *Item) PartAt(offset int) *Item {
	part := it.Tail
	if part == nil || offset < part.Start {
		part = it.Item(sort.Search(len(it.Items), func(i int) bool { return it.Items[i].Start > offset }) - 1)
	}
	if part == nil || offset > part.End || offset == part.End && !part.Unfinished {
		return nil
	}
	return part
}

// Item returns an element, or nil. Like the methods below, it may be called on nil.
func (it *Item) Item(i int) *Item {
	if it == nil || i < 0 || i >= len(it.Items) {
		return nil
	}
	return it.Items[i]
}

// Word returns the text of a word, and "" for anything else.
func (it *Item) Word() string {
	if it == nil || it.Kind != Word {
		return ""
	}
	return it.Text
}

// Head returns the word that a list starts with, the character of a prefix, or "".
func (it *Item) Head() string {
	switch {
	case it == nil || it.Parent == nil:
		return ""
	case it.Kind == Prefix:
		return it.Text[:1]
	}
	return it.Item(0).Word()
}

// Parts returns the elements, and then the tail.
func (it *Item) Parts() []*Item {
	switch {
	case it == nil:
		return nil
	case it.Tail == nil:
		return it.Items
	}
	return append(slices.Clip(it.Items), it.Tail)
}

// Brief returns the item's source on one line, cut short for a message.
func (it *Item) Brief() string {
	const longest = 30
	text := strings.Join(strings.Fields(it.Text[:min(len(it.Text), 64*longest)]), " ")
	if it.Kind == String || it.Kind == Char {
		text = it.Text[:min(len(it.Text), 8*longest)]
	}
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest-3]) + "..."
	}
	return text
}
