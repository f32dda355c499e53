package builtins

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mnml/mnml/internal/argspec"
	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func commandLineBuiltins() []builtin {
	return []builtin{{
		Usage: "(args:options SPEC)", Kinds: "list -> table", Fn: readCommandLine,
		Doc: `Returns a table of the options and arguments in ARGV. SPEC lists entries such as ("-n --count" integer "Help." 10). ` +
			"It answers --help, and exits with 2 on misuse.",
	}}
}

// commandLine is a SPEC that has been checked. Its parameters go with the entries of the same index.
type commandLine struct {
	argspec.Spec
	m          *kit.Kit
	parameters []parameter
}

// parameter says how the words for an entry become its value.
type parameter struct {
	kind     string // flag, text, integer or number; empty if there are choices
	choices  []value.Value
	fallback value.Value
}

func readCommandLine(m *kit.Kit, args []value.Value) value.Value {
	const maxEntries = 1000 // Each is compared with all the others.
	c := commandLine{m: m}
	for entry := range m.Items(m.ListArg(args[0])) {
		if about, isText := m.Text(entry); isText {
			c.About = strings.TrimSpace(c.About + "\n" + checkedName(about))
			m.StepBytes(len(c.About))
		} else if c.declare(entry); len(c.Entries) > maxEntries {
			panic(m.Expected(fmt.Sprintf("at most %d entries", maxEntries), args[0]))
		}
	}
	var words []string
	for word := range m.Items(m.ListArg(m.Intern("ARGV").Global)) {
		words = append(words, m.TextArg(word))
	}
	if c.Program = "mnml"; len(words) > 0 {
		if words[0] != "" && words[0][0] != '-' {
			c.Program = filepath.Base(words[0])
		}
		words = words[1:]
	}
	given, err := c.Parse(words)
	if errors.Is(err, argspec.ErrHelp) {
		panic(c.exit(m.Host.Stdout, c.Help(), 0))
	} else if err != nil {
		panic(c.misuse(err.Error()))
	}
	fields := make([]field, len(given))
	for i, entry := range c.Entries {
		fields[i] = field{entry.Key, c.valueOf(i, given[i])}
	}
	return record(m, fields...)
}

// declare adds an entry (NAMES TYPE HELP [DEFAULT]).
func (c *commandLine) declare(declaration value.Value) {
	m := c.m
	n, end := m.Measure(declaration)
	if n < 3 || n > 4 || !end.IsNil() {
		panic(m.Expected("an entry (NAMES TYPE HELP [DEFAULT])", declaration))
	}
	parts := append(m.Slice(declaration), value.Nil())
	names, _ := wordOf(m, parts[0])
	if names == "" {
		panic(m.Expected(`names in one string, such as "-n --count"`, parts[0]))
	}
	entry, err := argspec.NewEntry(checkedName(names))
	p := c.parameterOf(parts[1])
	p.fallback = parts[3]
	entry.Flag, entry.Help = p.kind == "flag", m.TextArg(parts[2])
	if !entry.Flag {
		entry.Required, entry.Value = n == 3, cmp.Or(strings.ToUpper(p.kind), c.choiceList(p, "|"))
	}
	if !p.fallback.IsNil() {
		entry.Help += " Default: " + plainText(m, p.fallback) + "."
	}
	if err == nil {
		err = c.Add(entry)
	}
	if err != nil {
		panic(value.Errorf(value.TypeError, "args:options: %v", err))
	}
	c.parameters = append(c.parameters, p)
}

func (c *commandLine) parameterOf(kind value.Value) parameter {
	m := c.m
	isNoWord := func(v value.Value) bool {
		word, _ := wordOf(m, v)
		return word == ""
	}
	switch {
	case kind.Is(value.KindSymbol) && slices.Contains([]string{"flag", "text", "integer", "number"}, kind.Symbol().Name):
		return parameter{kind: kind.Symbol().Name}
	case kind.Is(value.KindPair) && !slices.ContainsFunc(m.Slice(kind), isNoWord):
		return parameter{choices: m.Slice(kind)}
	}
	panic(m.Expected("flag, text, integer, number or a list of choices as a TYPE", kind))
}

func (c *commandLine) choiceList(p parameter, separator string) string {
	var words []string
	for _, choice := range p.choices {
		words = append(words, plainText(c.m, choice))
	}
	return strings.Join(words, separator)
}

// valueOf returns the value of an entry. Of an option that is given twice and does not repeat, the last counts.
func (c *commandLine) valueOf(i int, words []string) value.Value {
	entry, p := c.Entries[i], c.parameters[i]
	switch {
	case entry.Flag && entry.Repeats:
		return value.Int(int64(len(words)))
	case len(words) == 0 && entry.Repeats:
		return asList(p.fallback)
	case len(words) == 0:
		return p.fallback
	}
	var all value.ListBuilder
	var last value.Value
	for _, word := range words {
		last = c.convert(entry, p, word)
		all.Add(&c.m.Heap, last)
	}
	if entry.Repeats {
		return all.List()
	}
	return last
}

func (c *commandLine) convert(entry argspec.Entry, p parameter, word string) value.Value {
	m, wanted := c.m, "a number"
	m.Step(1 + len(p.choices))
	switch p.kind {
	case "flag":
		return value.True()
	case "text":
		return textResult(m, word)
	case "integer", "number":
		number := typedNumber(m, []value.Value{m.String(word)})
		if number.IsNumber() && (p.kind == "number" || !number.IsFloat()) {
			return number
		} else if p.kind == "integer" {
			wanted = "an integer"
		}
	default:
		if i := slices.IndexFunc(p.choices, func(choice value.Value) bool { return plainText(m, choice) == word }); i >= 0 {
			return p.choices[i]
		}
		wanted = "one of " + c.choiceList(p, ", ")
	}
	panic(c.misuse(fmt.Sprintf("%s must be %s, not %.80q", entry.Label(), wanted, word)))
}

func (c *commandLine) misuse(problem string) *value.Error {
	return c.exit(c.m.Host.Stderr, c.Program+": "+problem+"\n"+c.Usage(), 2)
}

// exit shows a text, and returns the error that ends the program as quit does.
func (c *commandLine) exit(out *host.Output, text string, status int) *value.Error {
	c.m.Host.Flush()
	out.PutString(text)
	out.Flush()
	return &value.Error{Kind: value.Quit, Message: "the program quit", Status: status}
}
