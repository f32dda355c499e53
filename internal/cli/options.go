package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/internal/suggest"
)

const usage = `Usage: mnml [FLAGS]                      the REPL, or standard input as a script
       mnml [FLAGS] FILE [ARG ...]       run a script; FILE - is standard input
       mnml [FLAGS] -e TEXT [ARG ...]    evaluate TEXT
       mnml [FLAGS] -n TEXT [FILE ...]   evaluate TEXT for each line of input
       mnml --check FILE ...             report mistakes, and run nothing
       mnml --fmt [FILE|FOLDER ...]      print source formatted
       mnml --conform [PATH ...]         run conformance cases, or test the scope rules
       mnml --explore [FILE]             step through the closure stack in a browser
       mnml --lsp                        be an editor's language server

  -e TEXT            evaluate TEXT; may be repeated
  -p TEXT            evaluate TEXT, and print its last value
  -n TEXT            evaluate TEXT with line, fields and line-number bound
  -F SEP             with -n: cut fields at SEP, and not at white space
  -i                 open the REPL afterwards
  --strict           make reading an unbound name an error
  --warnings=MODE    what an unfinished call gets: on (a warning), off or error
  --compat           run a program written for the C interpreter (or MNML_COMPAT=1)
  --crawl            use the reference evaluator
  --trace-scope      write each frame pushed and each name resolved to standard error
  --sandbox          allow no files, processes, network or environment
  --timeout 2s       stop after this time
  --max-steps N      stop after N steps
  --max-memory 256M  stop when the program holds more than this (K, M or G)
  -h, --help         show this text
  -v, --version      show the version
  -b, -d             accepted for the C interpreter's scripts; they change nothing

With --fmt:
  --write            replace the files
  --diff             print what would change, and exit with 1 if anything would

With --conform:
  --tap              report in the Test Anything Protocol
  --with COMMAND     run each case as a script of another implementation
  --prelude FILE     put FILE in front of each case

With --explore:
  --port N           serve on this port, and not on a free one
  --output PAGE      write a recorded run of FILE as one page, and serve nothing
`

// options are what a command line asks for.
type options struct {
	given []string // the names of the flags, in alphabetical order
	texts []text
	args  []string // the words that are no flags

	help, version, interactive                 bool
	crawl, strict, compat, traceScope, sandbox bool

	warnings  string // on, off or error; empty for the dialect's default
	separator string // of fields; empty for white space
	timeout   time.Duration
	limits    budget.Limits

	check, format, conform, explore, lsp bool

	write, diff, tap      bool
	with, prelude, output string
	port                  int
}

// text is a program given with -e, -p or -n.
type text struct {
	flag, source string
}

func parseOptions(args []string, compatVariable string) (*options, error) {
	o := &options{}
	var invalid error
	flags := o.flagSet(&invalid)
	for len(args) > 0 {
		err := flags.Parse(args)
		parsed := args[:len(args)-flags.NArg()]
		if args = flags.Args(); err != nil && invalid == nil && isJoinedSeparator(parsed) {
			args = append([]string{"-F", parsed[len(parsed)-1][len("-F"):]}, args...)
			continue
		}
		if invalid != nil {
			return nil, invalid
		} else if err != nil {
			return nil, reworded(err, flags)
		}
		// What follows a script is the script's, but flags may stand among the files of a tool or of -n.
		taken := len(args)
		if (len(o.tools()) > 0 || o.lineMode()) && (len(parsed) == 0 || parsed[len(parsed)-1] != "--") {
			taken = min(taken, 1)
		}
		o.args, args = append(o.args, args[:taken]...), args[taken:]
	}
	flags.Visit(func(f *flag.Flag) { o.given = append(o.given, f.Name) })
	if !o.has("compat") && compatVariable != "" {
		var err error
		if o.compat, err = strconv.ParseBool(compatVariable); err != nil && !o.help {
			return nil, fmt.Errorf("MNML_COMPAT must be 1 or 0, not %q", compatVariable)
		}
	}
	return o, o.validate()
}

// isJoinedSeparator reports whether the last word is spelt as awk's -F, is.
func isJoinedSeparator(words []string) bool {
	return len(words) > 0 && words[len(words)-1] != "-F" && strings.HasPrefix(words[len(words)-1], "-F")
}

func (o *options) has(flag string) bool { return slices.Contains(o.given, flag) }

func (o *options) lineMode() bool { return slices.ContainsFunc(o.texts, text.isForLines) }

func (t text) isForLines() bool { return t.flag == "-n" }

// flagSet binds the flags to o. What is wrong with a flag's value goes to invalid.
func (o *options) flagSet(invalid *error) *flag.FlagSet {
	flags := flag.NewFlagSet("mnml", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	var ignored bool
	for name, target := range map[string]*bool{
		"h": &o.help, "help": &o.help, "v": &o.version, "version": &o.version, "b": &ignored, "d": &ignored,
		"i": &o.interactive, "crawl": &o.crawl, "strict": &o.strict, "compat": &o.compat,
		"trace-scope": &o.traceScope, "sandbox": &o.sandbox,
		"check": &o.check, "fmt": &o.format, "conform": &o.conform, "explore": &o.explore, "lsp": &o.lsp,
		"write": &o.write, "diff": &o.diff, "tap": &o.tap, "stdio": &ignored,
	} {
		flags.BoolVar(target, name, false, "")
	}
	valued := func(name, wanted string, accept func(given string) bool) {
		flags.Func(name, "", func(given string) error {
			if !accept(given) {
				*invalid = fmt.Errorf("%s needs %s, not %q", dashed(name), wanted, given)
			}
			return *invalid
		})
	}
	for _, name := range []string{"e", "p", "n"} {
		flags.Func(name, "", func(source string) error {
			o.texts = append(o.texts, text{"-" + name, source})
			return nil
		})
	}
	valued("timeout", "a time above zero with its unit, such as 2s or 500ms", positive((*int64)(&o.timeout), parseDuration))
	valued("max-steps", "a whole number above zero", positive(&o.limits.Steps, parseCount))
	valued("max-memory", "a size above zero, such as 256M or 2G", positive(&o.limits.Memory, parseSize))
	valued("with", "a command", filled(&o.with))
	valued("prelude", "a file", filled(&o.prelude))
	valued("output", "a file", filled(&o.output))
	valued("F", "a separator", func(given string) bool {
		o.separator = strings.ReplaceAll(given, `\t`, "\t")
		return given != ""
	})
	valued("warnings", "on, off or error", func(given string) bool {
		o.warnings = given
		return given == "on" || given == "off" || given == "error"
	})
	valued("port", "a number from 0 to 65535", func(given string) bool {
		port, err := strconv.ParseUint(given, 10, 16)
		o.port = int(port)
		return err == nil
	})
	return flags
}

func positive(target *int64, parse func(string) (int64, error)) func(string) bool {
	return func(given string) bool {
		n, err := parse(given)
		*target = n
		return err == nil && n > 0
	}
}

func filled(target *string) func(string) bool {
	return func(given string) bool {
		*target = given
		return strings.TrimSpace(given) != ""
	}
}

// validate refuses flags that do not go together, since one of them would be ignored in silence.
func (o *options) validate() error {
	if o.help || o.version {
		return nil
	}
	asked := o.tools()
	for _, t := range o.allTools() {
		if i := slices.IndexFunc(t.own, o.has); i >= 0 && !t.asked {
			return fmt.Errorf("%s needs --%s", dashed(t.own[i]), t.name)
		}
	}
	switch first := slices.IndexFunc(o.texts, text.isForLines); {
	case len(asked) > 1:
		return fmt.Errorf("--%s does not go with --%s", asked[0].name, asked[1].name)
	case o.has("F") && first < 0:
		return errors.New("-F needs -n")
	case len(asked) == 1:
		return o.validateFor(asked[0])
	case first >= 0 && slices.ContainsFunc(o.texts[first+1:], text.isForLines):
		return errors.New("-n can be given once; its TEXT may hold several forms")
	}
	return nil
}

// argv is the script's name, then its arguments. A flag stands in for the name of a script that has none.
func (o *options) argv() []string {
	switch {
	case len(o.texts) > 0:
		return append([]string{o.texts[0].flag}, o.args...)
	case len(o.args) == 0:
		return []string{"-"}
	}
	return o.args
}

// reworded spells the flag in one of package flag's errors as the usage does.
func reworded(err error, flags *flag.FlagSet) error {
	if name, ok := strings.CutPrefix(err.Error(), "flag needs an argument: -"); ok {
		return fmt.Errorf("%s needs a value", dashed(name))
	}
	name, ok := strings.CutPrefix(err.Error(), "flag provided but not defined: -")
	if !ok {
		return err
	}
	var known []string
	flags.VisitAll(func(f *flag.Flag) { known = append(known, f.Name) })
	if meant := suggest.Spelling(name, known); meant != "" {
		return fmt.Errorf("unknown flag %s; did you mean %s?", dashed(name), dashed(meant))
	}
	return fmt.Errorf("unknown flag %s", dashed(name))
}

func dashed(name string) string {
	if len(name) == 1 {
		return "-" + name
	}
	return "--" + name
}
