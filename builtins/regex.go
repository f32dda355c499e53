package builtins

import (
	"slices"
	"strconv"
	"strings"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/regex"
	"github.com/mnml/mnml/value"
)

func regexBuiltins() []builtin {
	return []builtin{
		{Usage: "(re:find PATTERN S)", Kinds: "text text -> list", Doc: "Returns a list of the first match and its groups, or NIL.", Fn: regexFind},
		{
			Usage: "(re:all PATTERN S)", Kinds: "text text -> list", Fn: regexAll,
			Doc: "Returns all matches: each a string, or if PATTERN has groups, a list as re:find gives.",
		},
		{Usage: "(re:split PATTERN S)", Kinds: "text text -> list", Doc: "Returns the parts of S between the matches, empty ones too.", Fn: regexSplit},
		{
			Usage: "(re:replace PATTERN WITH S)", Kinds: "text text|char|function text -> text", Fn: regexReplace,
			Doc: "Replaces each match. WITH is a string, where $1 or ${name} is a group and $$ a dollar, or a function of the match.",
		},
	}
}

// patternSearch is a pattern at work on a text.
type patternSearch struct {
	regex.Matches
	m      *kit.Kit
	text   string
	groups []string
}

func startSearch(m *kit.Kit, pattern, subject value.Value) patternSearch {
	p, text := regex.Compile(m, m.TextArg(pattern)), m.TextArg(subject)
	return patternSearch{p.In(&m.Heap, text), m, text, p.Names}
}

func (s *patternSearch) withGroups(match regex.Match) value.Value {
	var parts value.ListBuilder
	for n := range s.groups {
		start, end := match.Group(n)
		s.m.StepBytes(end - start)
		parts.Add(&s.m.Heap, asText(s.m.Substring(s.text, start, end)))
	}
	return parts.List()
}

// found returns a match as re:all gives it.
func (s *patternSearch) found(match regex.Match) value.Value {
	if len(s.groups) > 1 {
		return s.withGroups(match)
	}
	return asText(s.m.Substring(s.text, match.Start, match.End))
}

func regexFind(m *kit.Kit, args []value.Value) value.Value {
	s := startSearch(m, args[0], args[1])
	if match, ok := s.Next(); ok {
		return s.withGroups(match)
	}
	return value.Nil()
}

func regexAll(m *kit.Kit, args []value.Value) value.Value {
	var all value.ListBuilder
	s := startSearch(m, args[0], args[1])
	for match, ok := s.Next(); ok; match, ok = s.Next() {
		all.Add(&m.Heap, s.found(match))
	}
	return asList(all.List())
}

func regexSplit(m *kit.Kit, args []value.Value) value.Value {
	var parts value.ListBuilder
	s, from := startSearch(m, args[0], args[1]), 0
	for match, ok := s.Next(); ok; match, ok = s.Next() {
		// An empty match at either end separates nothing.
		if match.End > 0 && match.Start < len(s.text) {
			parts.Add(&m.Heap, asText(m.Substring(s.text, from, match.Start)))
			from = match.End
		}
	}
	parts.Add(&m.Heap, asText(m.Substring(s.text, from, len(s.text))))
	return parts.List()
}

func regexReplace(m *kit.Kit, args []value.Value) value.Value {
	s, from := startSearch(m, args[0], args[2]), 0
	var template []templatePart
	var fn value.Value
	if with := args[1]; with.Is(value.KindChar) {
		template = []templatePart{{text: plainText(m, with)}}
	} else if text, ok := m.Text(with); ok {
		template = parseTemplate(m, text, s.groups)
	} else {
		fn = m.Callable(with)
	}
	result := m.BuildText()
	for match, ok := s.Next(); ok; match, ok = s.Next() {
		result.Add(s.text[from:match.Start])
		from = match.End
		if !fn.IsNil() {
			result.Add(plainText(m, m.Apply(fn, s.found(match))))
		}
		for _, part := range template {
			result.Add(part.text)
			if i := slices.IndexFunc(part.groups, match.TookPart); i >= 0 {
				start, end := match.Group(part.groups[i])
				result.Add(s.text[start:end])
			}
		}
	}
	result.Add(s.text[from:])
	return asText(result.Value())
}

// templatePart is a piece of a replacement: a text, and then perhaps a group.
type templatePart struct {
	text string
	// Several groups may have one name. It stands for the first that took part in the match.
	groups []int
}

// parseTemplate differs from regexp.Expand, which reads $1x as a name and silently drops a group that is not there.
func parseTemplate(m *kit.Kit, template string, groups []string) (parts []templatePart) {
	for size := 0; template != ""; {
		const partSize, groupSize = 40, 8
		m.Step(len(groups))
		m.Reserve(size)
		text, rest, hasDollar := strings.Cut(template, "$")
		part, name := templatePart{text: text}, ""
		template = strings.TrimLeft(rest, "0123456789")
		switch {
		case len(template) < len(rest):
			name = rest[:len(rest)-len(template)]
		case strings.HasPrefix(rest, "{"):
			var closed bool
			if name, template, closed = strings.Cut(rest[1:], "}"); !closed || name == "" {
				panic(value.Errorf(value.SyntaxError, "re:replace expects a group and } after ${; write $$ for a dollar sign"))
			}
		case hasDollar:
			part.text, template = text+"$", strings.TrimPrefix(rest, "$")
		}
		if name != "" {
			part.groups = groupsCalled(name, groups)
		}
		parts, size = append(parts, part), size+2*partSize+groupSize*cap(part.groups)
	}
	return parts
}

// groupsCalled returns the groups that a number or a name stands for.
func groupsCalled(name string, groups []string) (numbers []int) {
	if n, err := strconv.Atoi(name); err == nil && n >= 0 && n < len(groups) {
		return []int{n}
	}
	for n, group := range groups {
		if group == name {
			numbers = append(numbers, n)
		}
	}
	if numbers == nil {
		panic(value.Errorf(value.SyntaxError, "re:replace: the pattern has no group %.40s; write $$ for a dollar sign", name))
	}
	return numbers
}
