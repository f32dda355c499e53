// Package argspec reads a script's command line by a declaration of its
// options and arguments, and writes the help for it. It works on text alone:
// it touches no stream, and the caller converts the values.
package argspec

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Entry declares an option, or an argument that is known by its position.
type Entry struct {
	Key      string   // the longest name, without its dashes
	Names    []string // of an option, with their dashes; nil for a positional argument
	Repeats  bool
	Flag     bool // it takes no value
	Required bool
	Value    string // what help calls an option's value
	Help     string
}

// NewEntry reads names such as "-n --count", "file" or "files...".
func NewEntry(names string) (Entry, error) {
	names, repeats := strings.CutSuffix(strings.TrimSpace(names), "...")
	e, words := Entry{Repeats: repeats}, strings.Fields(strings.ReplaceAll(names, ",", " "))
	for _, word := range words {
		key := strings.TrimLeft(word, "-")
		switch dashes := len(word) - len(key); {
		case key == "" || strings.Contains(key, "=") || dashes > 2 || dashes == 0 && len(words) > 1,
			dashes == 1 && utf8.RuneCountInString(key) > 1:
			return e, fmt.Errorf("%.40q is no name; write names such as \"-n --count\", \"file\" or \"files...\"", names)
		case dashes > 0:
			e.Names = append(e.Names, word)
		}
		if len(key) > len(e.Key) {
			e.Key = key
		}
	}
	if e.Key == "" {
		return e, errors.New("an entry has no name")
	}
	return e, nil
}

// Label is what messages call the entry.
func (e Entry) Label() string {
	if e.Names == nil {
		return strings.ToUpper(e.Key)
	}
	return slices.MaxFunc(e.Names, func(a, b string) int { return len(a) - len(b) })
}

// Spec is the declaration of a command line.
type Spec struct {
	Program, About string
	Entries        []Entry
}

// Add adds an entry, unless that would make the command line ambiguous.
func (s *Spec) Add(e Entry) error {
	if e.Names == nil && e.Flag {
		return fmt.Errorf("%s is a flag, so its name needs dashes", e.Key)
	}
	for _, earlier := range s.Entries {
		switch {
		case earlier.Key == e.Key || slices.ContainsFunc(e.Names, func(name string) bool { return slices.Contains(earlier.Names, name) }):
			return fmt.Errorf("%s and %s share a name", earlier.Label(), e.Label())
		case e.Names == nil && earlier.Names == nil && earlier.Repeats && (e.Repeats || !e.Required):
			return fmt.Errorf("%s would leave nothing for %s", earlier.Label(), e.Label())
		}
	}
	s.Entries = append(s.Entries, e)
	return nil
}

// ErrHelp is what Parse returns for --help and -h, unless the declaration has its own use for them.
var ErrHelp = errors.New("help is asked for")

// Parse returns the words that were given for each entry. A flag gets an empty one each time.
func (s *Spec) Parse(words []string) ([][]string, error) {
	p := parser{Spec: s, rest: words, given: make([][]string, len(s.Entries))}
	var positional []string
	for len(p.rest) > 0 {
		var err error
		switch word := p.next(); {
		case word == "--":
			positional, p.rest = append(positional, p.rest...), nil
		case !s.isOption(word):
			positional = append(positional, word)
		case strings.HasPrefix(word, "--"):
			err = p.long(word)
		default:
			err = p.short(word[1:])
		}
		if err != nil {
			return nil, err
		}
	}
	if extra := p.distribute(positional); len(extra) > 0 {
		return nil, fmt.Errorf("unexpected argument %q", extra[0])
	}
	for i, e := range s.Entries {
		if e.Required && p.given[i] == nil {
			return nil, fmt.Errorf("%s is missing", e.Label())
		}
	}
	return p.given, nil
}

// isOption takes a lone dash and a negative number for arguments.
func (s *Spec) isOption(word string) bool {
	if len(word) < 2 || word[0] != '-' {
		return false
	}
	_, notNumber := strconv.ParseFloat(word, 64)
	return notNumber != nil || word[1] > '9' || s.find(word[:2]) >= 0
}

func (s *Spec) find(name string) int {
	return slices.IndexFunc(s.Entries, func(e Entry) bool { return slices.Contains(e.Names, name) })
}

type parser struct {
	*Spec
	rest  []string
	given [][]string
}

func (p *parser) next() (word string) {
	word, p.rest = p.rest[0], p.rest[1:]
	return word
}

// long reads --name, --name VALUE or --name=VALUE.
func (p *parser) long(word string) error {
	name, attached, hasValue := strings.Cut(word, "=")
	if i := p.find(name); i >= 0 && p.Entries[i].Flag && hasValue {
		return fmt.Errorf("%s takes no value", name)
	}
	_, err := p.option(name, attached, hasValue)
	return err
}

// short reads the letters of -v, -vq, -n VALUE, -nVALUE or -n=VALUE.
func (p *parser) short(letters string) error {
	for letters != "" {
		_, size := utf8.DecodeRuneInString(letters)
		name, rest := "-"+letters[:size], letters[size:]
		if tookValue, err := p.option(name, strings.TrimPrefix(rest, "="), rest != ""); tookValue || err != nil {
			return err
		}
		letters = rest
	}
	return nil
}

func (p *parser) option(name, text string, attached bool) (tookValue bool, _ error) {
	i := p.find(name)
	switch {
	case i < 0 && (name == "--help" || name == "-h"):
		return false, ErrHelp
	case i < 0:
		return false, fmt.Errorf("unknown option %q", name)
	case p.Entries[i].Flag:
		text = ""
	case attached:
	case len(p.rest) == 0 || p.isOption(p.rest[0]):
		return false, fmt.Errorf("%s needs a value", name)
	default:
		text = p.next()
	}
	p.given[i] = append(p.given[i], text)
	return !p.Entries[i].Flag, nil
}

// distribute gives each required argument one word, and the spare ones to the
// first that are optional or repeat. It returns the words that are left.
func (p *parser) distribute(words []string) []string {
	spare := len(words)
	for _, e := range p.Entries {
		if e.Names == nil && e.Required {
			spare--
		}
	}
	spare = max(spare, 0)
	for i, e := range p.Entries {
		if e.Names != nil || len(words) == 0 {
			continue
		}
		n := 0
		if e.Repeats {
			n = spare
		} else if !e.Required {
			n = min(spare, 1)
		}
		if spare -= n; e.Required {
			n++
		}
		p.given[i], words = append(p.given[i], words[:n]...), words[n:]
	}
	return words
}

// Usage returns the line that sums up the command line.
func (s *Spec) Usage() string {
	var options, arguments string
	for _, e := range s.Entries {
		word := e.Label()
		if e.Names != nil && !e.Flag {
			word += " " + e.Value
		}
		if e.Repeats {
			word += "..."
		}
		switch {
		case e.Names != nil && e.Required:
			options += " " + word
		case e.Required:
			arguments += " " + word
		case e.Names == nil:
			arguments += " [" + word + "]"
		}
	}
	return "Usage: " + s.Program + " [OPTION...]" + options + arguments + "\n"
}

// Help returns the page that --help shows.
func (s *Spec) Help() string {
	var rows [][2]string
	for _, e := range s.Entries {
		if e.Names == nil {
			rows = append(rows, [2]string{e.Label(), e.Help})
		}
	}
	for _, e := range s.Entries {
		if e.Names != nil {
			rows = append(rows, [2]string{strings.TrimSpace(strings.Join(e.Names, ", ") + " " + e.Value), e.Help})
		}
	}
	if free := slices.DeleteFunc([]string{"-h", "--help"}, func(name string) bool { return s.find(name) >= 0 }); len(free) > 0 {
		rows = append(rows, [2]string{strings.Join(free, ", "), "Shows this help."})
	}
	const widestColumn = 40
	width := 0
	for _, row := range rows {
		width = min(max(width, utf8.RuneCountInString(row[0])), widestColumn)
	}
	var page strings.Builder
	if page.WriteString(s.Usage() + "\n"); s.About != "" {
		page.WriteString(s.About + "\n\n")
	}
	for _, row := range rows {
		page.WriteString(strings.TrimRight(fmt.Sprintf("  %-*s  %s", width, row[0], row[1]), " ") + "\n")
	}
	return page.String()
}
