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
		{Usage: "(re:find PATTERN S)", Doc: "Returns a list of the first match and its groups, or NIL.", Fn: regexFind},
		{
			Usage: "(re:all PATTERN S)", Fn: regexAll,
			Doc: "Returns all matches: each a string, or if PATTERN has groups, a list as re:find gives.",
		},
		{Usage: "(re:split PATTERN S)", Doc: "Returns the parts of S between the matches, empty ones too.", Fn: regexSplit},
		{
			Usage: "(re:replace PATTERN WITH S)", Fn: regexReplace,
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
		parts.Add(&s.m.Heap, s.m.Substring(s.text, start, end))
	}
	return parts.List()
}

// found returns a match as re:all gives it.
func (s *patternSearch) found(match regex.Match) value.Value {
	if len(s.groups) > 1 {
		return s.withGroups(match)
	}
	return s.m.Substring(s.text, match.Start, match.End)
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
	return all.List()
}

func regexSplit(m *kit.Kit, args []value.Value) value.Value {
	var parts value.ListBuilder
	s, from := startSearch(m, args[0], args[1]), 0
	for match, ok := s.Next(); ok; match, ok = s.Next() {
		// An empty match at either end separates nothing.
		if match.End > 0 && match.Start < len(s.text) {
			parts.Add(&m.Heap, m.Substring(s.text, from, match.Start))
			from = match.End
		}
	}
	parts.Add(&m.Heap, m.Substring(s.text, from, len(s.text)))
	return parts.List()
}

func regexReplace(m *kit.Kit, args []value.Value) value.Value {
	s, from := startSearch(m, args[0], args[2]), 0
	var template []templatePart
	var fn value.Value
	if with := args[1]; with.Is(value.KindChar) {
		template = []templatePart{{plainText(m, with), noGroup}}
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
			if result.Add(part.text); part.group != noGroup {
				start, end := match.Group(part.group)
				result.Add(s.text[start:end])
			}
		}
	}
	result.Add(s.text[from:])
	return result.Value()
}

// templatePart is a piece of a replacement: a text, and then perhaps a group.
type templatePart struct {
	text  string
	group int
}

const noGroup = -1

// parseTemplate differs from regexp.Expand, which reads $1x as a name and silently drops a group that is not there.
func parseTemplate(m *kit.Kit, template string, groups []string) (parts []templatePart) {
	for template != "" {
		const partSize = 24
		m.Step(len(groups))
		m.Reserve(2 * partSize * len(parts))
		text, rest, hasDollar := strings.Cut(template, "$")
		part, name := templatePart{text, noGroup}, ""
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
			part.group = groupNumber(name, groups)
		}
		parts = append(parts, part)
	}
	return parts
}

func groupNumber(name string, groups []string) int {
	n, err := strconv.Atoi(name)
	if err != nil {
		n = slices.Index(groups, name)
	}
	if n < 0 || n >= len(groups) {
		panic(value.Errorf(value.SyntaxError, "re:replace: the pattern has no group %.40s; write $$ for a dollar sign", name))
	}
	return n
}
