package repl

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/internal/analysis/outline"
	"github.com/mnml/mnml/internal/scopes"
	"github.com/mnml/mnml/internal/suggest"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// command is something to type at a prompt, after a colon.
type command struct {
	name, operands, help string
	min, max             int // forms; max is -1 for any number
	run                  func(l *level, forms []value.Value)
	inBreak              bool // it has a meaning only there
}

const loadCommand = "load"

func commands() []command {
	return []command{
		{name: "env", operands: "[EXPR ...]", help: "draw the stack, or those that functions captured", max: -1, run: (*level).env},
		{name: "why", operands: "NAME [EXPR]", help: "tell how NAME resolves, here or in a function", min: 1, max: 2, run: (*level).why},
		{name: "doc", operands: "NAME", help: "show how a function is called and what it does", min: 1, max: 1, run: (*level).doc},
		{name: "search", operands: "WORD ...", help: "find functions by their names and docs", min: 1, max: -1, run: (*level).search},
		{name: loadCommand, operands: "FILE", help: "run a file", min: 1, max: 1, run: (*level).load},
		{name: "time", operands: "EXPR", help: "evaluate EXPR and show how long it took", min: 1, max: 1, run: (*level).time},
		{name: "dump", operands: "EXPR", help: "show how a value is held in Go", min: 1, max: 1, run: (*level).dump},
		{name: "bt", help: "show the calls of the last error, or of this break", run: (*level).backtrace},
		{name: "continue", operands: "[EXPR]", help: "resume from (break), which returns EXPR", max: 1, run: (*level).resume, inBreak: true},
		{name: "abort", help: "give up the evaluation that reached (break)", run: (*level).abort, inBreak: true},
		{name: "help", help: "show this list", run: (*level).help},
		{name: "quit", help: "leave mnml", run: (*level).quit},
	}
}

func (c command) usage() string { return strings.TrimSpace(":" + c.name + " " + c.operands) }

func commandNames() (names []string) {
	for _, c := range commands() {
		names = append(names, ":"+c.name)
	}
	return names
}

// splitCommand takes apart an entry that starts with a colon and a letter.
func splitCommand(entry string) (name, rest string, ok bool) {
	entry, ok = strings.CutPrefix(strings.TrimLeftFunc(entry, unicode.IsSpace), ":")
	end := strings.IndexFunc(entry+" ", outline.EndsWord)
	name, rest = entry[:end], entry[end:]
	return name, rest, ok && strings.IndexFunc(name, unicode.IsLetter) == 0
}

// barePath returns the operand of a :load that is not written as a string.
func barePath(entry string) (path string, ok bool) {
	name, rest, ok := splitCommand(entry)
	path = strings.TrimSpace(rest)
	return path, ok && name == loadCommand && !strings.HasPrefix(path, `"`)
}

// command runs an entry that is a command, whose operands the reader gives.
func (l *level) command(entry string, operands *reader.Reader) {
	name, _, _ := splitCommand(entry)
	i := slices.IndexFunc(commands(), func(c command) bool { return c.name == name })
	if i < 0 {
		advice := ":help lists them"
		if meant := suggest.Spelling(":"+name, commandNames()); meant != "" {
			advice = "did you mean " + meant + "?"
		}
		l.complain(fmt.Sprintf("There is no command :%s; %s\n", scopes.Visible(name), advice))
		return
	}
	c := commands()[i]
	switch forms, ok := l.readOperands(entry, operands); {
	case !ok:
	case c.inBreak && l.paused == nil:
		l.complain(":" + name + " works only at the prompt of a (break).\n")
	case len(forms) < c.min || c.max >= 0 && len(forms) > c.max:
		l.complain("Usage: " + c.usage() + "\n")
	default:
		c.run(l, forms)
	}
}

func (l *level) readOperands(entry string, operands *reader.Reader) (forms []value.Value, ok bool) {
	failed := l.failed
	defer func() { l.failed = failed }()
	ok = l.attempt(func() {
		if path, bare := barePath(entry); bare && path != "" {
			forms = append(forms, l.s.String(path))
			return
		}
		for form, more := operands.Read(); more; form, more = operands.Read() {
			forms = append(forms, form)
		}
	})
	return forms, ok
}

func (l *level) help([]value.Value) {
	style := l.style()
	var page strings.Builder
	for _, c := range commands() {
		page.WriteString(style.Paint(scopes.Cyan, fmt.Sprintf("%-18s", c.usage())) + c.help + "\n")
	}
	l.print(page.String() + scopes.LastResult + " is the last result. Tab completes, Ctrl-C interrupts, and Ctrl-D leaves.\n")
}

// search lists each function that doc:search finds, with its doc.
func (l *level) search(forms []value.Value) {
	l.show(func() string {
		var words []string
		for _, form := range forms {
			word, isText := l.s.Text(form)
			if !isText || word == "" {
				word = l.s.Brief(form)
			}
			words = append(words, word)
		}
		query, style := strings.Join(words, " "), l.style()
		var page strings.Builder
		for _, found := range builtins.Search(&l.s.Kit, query) {
			page.WriteString(style.Paint(scopes.Bold, scopes.Visible(found.Usage)))
			if found.Load != "" {
				page.WriteString(style.Paint(scopes.Faint, " after "+found.Load))
			}
			page.WriteString("\n" + indented(found.Doc, style.Width))
		}
		return cmp.Or(page.String(), "No name or doc has "+scopes.Visible(query)+".\n")
	})
}

func (l *level) load(forms []value.Value) {
	var v value.Value
	if l.attempt(func() {
		if l.s.Dialect.LenientFiles { // where load would keep quiet about a missing file
			v = builtins.RunFile(&l.s.Kit, expandHome(l.s.TextArg(forms[0])))
		} else {
			v = l.s.Apply(l.s.Intern("load").Library, forms[0])
		}
	}) {
		l.answer(v)
	}
}

func (l *level) time(forms []value.Value) {
	var v value.Value
	var took time.Duration
	if l.attempt(func() {
		start := time.Now()
		v = l.eval(forms[0])
		took = time.Since(start)
	}) {
		l.answer(v)
		l.print(l.style().Paint(scopes.Faint, "took "+threeDigits(took).String()) + "\n")
	}
}

func threeDigits(d time.Duration) time.Duration {
	unit := time.Nanosecond
	for d/unit >= 1000 {
		unit *= 10
	}
	return d.Round(unit)
}

func (l *level) resume(forms []value.Value) {
	if len(forms) == 0 || l.attempt(func() { l.result = l.eval(forms[0]) }) {
		l.leave(nil)
	}
}

// errAborted is the cause of the interrupt that :abort raises.
var errAborted = errors.New("aborted")

func (l *level) abort([]value.Value) {
	l.leave(&value.Error{Kind: value.Interrupt, Message: "interrupted", Cause: errAborted})
}

func (l *level) quit([]value.Value) { l.leave(&value.Error{Kind: value.Quit}) }
