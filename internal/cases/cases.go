// Package cases reads the text files in conformance/.
package cases

import (
	"fmt"
	"io/fs"
	"strings"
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
		found, err := Parse(string(text))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file, err)
		}
		for _, c := range found {
			c.File = file
			all = append(all, c)
		}
	}
	return all, nil
}

// Parse reads a file of cases.
func Parse(text string) ([]Case, error) {
	var all []Case
	for i, line := range strings.Split(text, "\n") {
		line = strings.TrimSuffix(line, "\r")
		if title, ok := strings.CutPrefix(line, "## "); ok {
			all = append(all, Case{Title: title, Line: i + 1})
		} else if len(all) > 0 && !all[len(all)-1].add(line) {
			return nil, fmt.Errorf("line %d: a case ends with one result, and at most one for compat after it: %s", i+1, line)
		}
	}
	for _, c := range all {
		if c.Want == "" && c.Compat == "" {
			return nil, fmt.Errorf("line %d: the case has no expected result", c.Line)
		}
	}
	return all, nil
}

func (c *Case) add(line string) (ok bool) {
	word, rest, _ := strings.Cut(line, " ")
	switch {
	case word == "=>" || word == "!!":
		ok, c.Want = c.Want == "", line
		return ok
	case line == "compat same":
		ok, c.Compat = c.Compat == "" && c.Want != "", c.Want
		return ok
	case strings.HasPrefix(line, "compat => ") || strings.HasPrefix(line, "compat !! "):
		ok, c.Compat = c.Compat == "", rest
		return ok
	case word == "stdout|":
		c.Output, c.HasOutput = c.Output+rest+"\n", true
	case word == "stdin|":
		c.Input += rest + "\n"
	case line == "--strict":
		c.Strict = true
	case c.Want == "" && c.Compat == "":
		c.Source += line + "\n"
	default:
		return strings.TrimSpace(line) == ""
	}
	return true
}
