// Package cases reads files of conformance cases, in the format of conformance/README.md.
// It only parses: internal/tools/conform runs them.
package cases

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// Case is a program and what it must give.
type Case struct {
	File   string
	Title  string
	Line   int
	Source string
	Want   string // "=> VALUE" or "!! KIND", then ": part of the message" if given
	Compat string // the same under --compat, or empty
	Output string
	Input  string
	// HasOutput is set if the case says what is written to standard output.
	HasOutput bool
	Strict    bool
	// Warnings holds a part of each warning that the case must give, in order.
	Warnings []string
	// WarningMode is what follows --warnings=, or empty.
	WarningMode string
}

// UnderCompat returns the case with what it must give under --compat in the place of the rest.
func (c Case) UnderCompat() Case {
	c.Want = c.Compat
	if c.WarningMode == "" {
		c.WarningMode, c.Warnings = "off", nil
	}
	return c
}

// ListsWarnings reports whether the case says which warnings it gives, be it none.
func (c Case) ListsWarnings() bool { return len(c.Warnings) > 0 || c.WarningMode != "" }

// Error is what is wrong with a line of a case file.
type Error struct {
	File    string // empty if Parse was given the text alone
	Line    int
	Message string
}

func (e *Error) Error() string {
	if e.File == "" {
		return fmt.Sprintf("line %d: %s", e.Line, e.Message)
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Message)
}

// Load reads the cases of all the .txt files in a folder.
func Load(folder fs.FS) ([]Case, error) {
	files, err := fs.Glob(folder, "*.txt")
	if err != nil {
		return nil, err
	}
	var all []Case
	for _, file := range files {
		text, err := fs.ReadFile(folder, file)
		if err != nil {
			return nil, err
		}
		found, err := ParseFile(file, text)
		if err != nil {
			return nil, err
		}
		all = append(all, found...)
	}
	return all, nil
}

// Parse reads the cases of a text that has no name.
func Parse(text string) ([]Case, error) { return ParseFile("", []byte(text)) }

// ParseFile reads the cases of a file, which is encoded as source is. Its error is an *Error.
// It refuses a case that would check less than its author meant it to.
func ParseFile(name string, text []byte) ([]Case, error) {
	lines := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(reader.Decode(text)))
	var all []Case
	for i, line := range strings.Split(lines, "\n") {
		var err error
		switch title, isTitle := strings.CutPrefix(strings.TrimPrefix(line, "\uFEFF"), "## "); {
		case isTitle:
			all = append(all, Case{File: name, Title: strings.TrimSpace(title), Line: i + 1})
		case len(all) > 0:
			err = all[len(all)-1].add(line)
		case strings.ContainsRune(line, 0):
			err = errors.New("a NUL byte: the encoding may be UTF-16 without a byte-order mark; save the file as UTF-8")
		case strings.HasPrefix(line, "=> ") || strings.HasPrefix(line, "!! "):
			err = errors.New(`this result belongs to no case; a case starts with a line "## title"`)
		}
		if err != nil {
			return nil, &Error{name, i + 1, err.Error()}
		}
	}
	for _, c := range all {
		if err := c.checkWhole(); err != nil {
			return nil, &Error{name, c.Line, err.Error()}
		}
	}
	return all, nil
}

// add takes a line after the title.
func (c *Case) add(line string) error {
	word, rest, _ := strings.Cut(line, " ")
	switch trimmed := strings.TrimSpace(line); {
	case word == "=>" || word == "!!":
		return setResult(&c.Want, line)
	case trimmed == "compat same" && c.Want == "":
		return errors.New("compat same must follow the result")
	case trimmed == "compat same":
		return setResult(&c.Compat, c.Want)
	case strings.HasPrefix(line, "compat => ") || strings.HasPrefix(line, "compat !! "):
		return setResult(&c.Compat, rest)
	case word == "stdout|":
		c.Output, c.HasOutput = c.Output+rest+"\n", true
	case word == "stdin|":
		c.Input += rest + "\n"
	case word == "warning|":
		c.Warnings = append(c.Warnings, strings.TrimSpace(rest))
	case strings.HasPrefix(line, "--"):
		return c.addFlag(trimmed)
	case strings.HasPrefix(trimmed, "stdout|") || strings.HasPrefix(trimmed, "stdin|") || strings.HasPrefix(trimmed, "warning|"):
		return errors.New("stdin|, stdout| and warning| stand at the start of a line, with a space after them")
	case c.Want == "" && c.Compat == "":
		c.Source += line + "\n"
	case trimmed != "":
		return fmt.Errorf(`%.60q follows the result; the next case starts with a line "## title"`, trimmed)
	}
	return nil
}

func (c *Case) addFlag(flag string) error {
	switch flag {
	case "--strict":
		c.Strict = true
	case "--warnings=on", "--warnings=off", "--warnings=error":
		c.WarningMode = strings.TrimPrefix(flag, "--warnings=")
	default:
		return fmt.Errorf("a case takes the flags --strict and --warnings=on|off|error, not %.60q", flag)
	}
	return nil
}

func setResult(target *string, result string) error {
	mark, rest, _ := strings.Cut(result, " ")
	kind, _, _ := strings.Cut(strings.TrimSpace(rest), ": ")
	switch {
	case *target != "":
		return errors.New("a case has one result, and at most one more for compat")
	case kind == "":
		return fmt.Errorf("nothing follows %s", mark)
	case mark == "!!" && !isErrorKind(value.ErrorKind(kind)):
		return fmt.Errorf(`%.60q is no kind of error; write "!! KIND" or "!! KIND: TEXT", as in "!! type"`, kind)
	}
	*target = strings.TrimRight(result, " \t")
	return nil
}

// isErrorKind leaves out the kinds that stop a case from outside, which no case may pass by.
func isErrorKind(kind value.ErrorKind) bool {
	switch kind {
	case value.SyntaxError, value.UnboundError, value.TypeError, value.ArityError, value.ArithError,
		value.IOError, value.DepthError, value.UserError, value.Quit:
		return true
	default:
		return false
	}
}

func (c *Case) checkWhole() error {
	switch {
	case c.Want == "" && c.Compat == "":
		return errors.New(`the case has no result; end it with a line "=> VALUE" or "!! KIND"`)
	case strings.TrimSpace(c.Source) == "":
		return errors.New("the case has no source")
	case len(c.Warnings) > 0 && (c.WarningMode == "off" || c.WarningMode == "error"):
		return fmt.Errorf("the case wants a warning, and under --warnings=%s there are none", c.WarningMode)
	}
	return nil
}
