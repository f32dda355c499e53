package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/internal/report"
)

const usage = `Usage: mnml [FLAGS]                      the REPL, or standard input as a script
       mnml [FLAGS] FILE [ARG ...]       run a script; FILE - is standard input
       mnml [FLAGS] -e TEXT [ARG ...]    evaluate TEXT
       mnml --check FILE ...             report scope mistakes, and run nothing

  -e TEXT            evaluate TEXT; may be repeated
  -p TEXT            evaluate TEXT, and print its last value
  -i                 open the REPL afterwards
  --strict           make reading an unbound name an error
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
`

// options are what a command line asks for.
type options struct {
	texts []text
	args  []string // what follows the flags

	help, version, check, interactive          bool
	crawl, strict, compat, traceScope, sandbox bool

	timeout time.Duration
	limits  budget.Limits
}

// text is a program given with -e or -p.
type text struct {
	flag, source string
}

func parseOptions(args []string, compatVariable string) (*options, error) {
	o := &options{}
	var invalid error
	flags := o.flagSet(&invalid)
	for len(args) > 0 {
		if err := flags.Parse(args); invalid != nil {
			return nil, invalid
		} else if err != nil {
			return nil, reworded(err, flags)
		}
		// What follows a script is the script's, but flags may stand among the files of --check.
		taken := flags.NArg()
		if parsed := len(args) - taken; o.check && (parsed == 0 || args[parsed-1] != "--") {
			taken = min(taken, 1)
		}
		o.args, args = append(o.args, flags.Args()[:taken]...), flags.Args()[taken:]
	}
	given := false
	flags.Visit(func(f *flag.Flag) { given = given || f.Name == "compat" })
	if !given && compatVariable != "" {
		var err error
		if o.compat, err = strconv.ParseBool(compatVariable); err != nil && !o.help {
			return nil, fmt.Errorf("MNML_COMPAT must be 1 or 0, not %q", compatVariable)
		}
	}
	return o, o.validate()
}

// flagSet binds the flags to o. What is wrong with a flag's value goes to invalid.
func (o *options) flagSet(invalid *error) *flag.FlagSet {
	flags := flag.NewFlagSet("mnml", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	var ignored bool
	for name, target := range map[string]*bool{
		"h": &o.help, "help": &o.help, "v": &o.version, "version": &o.version, "b": &ignored, "d": &ignored,
		"i": &o.interactive, "check": &o.check, "crawl": &o.crawl, "strict": &o.strict, "compat": &o.compat,
		"trace-scope": &o.traceScope, "sandbox": &o.sandbox,
	} {
		flags.BoolVar(target, name, false, "")
	}
	for _, name := range []string{"e", "p"} {
		flags.Func(name, "", func(source string) error {
			o.texts = append(o.texts, text{"-" + name, source})
			return nil
		})
	}
	limit := func(name, wanted string, target *int64, parse func(string) (int64, error)) {
		flags.Func(name, "", func(given string) (err error) {
			if *target, err = parse(given); err != nil || *target <= 0 {
				*invalid = fmt.Errorf("--%s needs %s, not %q", name, wanted, given)
			}
			return *invalid
		})
	}
	limit("timeout", "a time above zero with its unit, such as 2s or 500ms", (*int64)(&o.timeout), parseDuration)
	limit("max-steps", "a whole number above zero", &o.limits.Steps, parseCount)
	limit("max-memory", "a size above zero, such as 256M or 2G", &o.limits.Memory, parseSize)
	return flags
}

func (o *options) validate() error {
	switch {
	case o.help || o.version || !o.check:
		return nil
	case len(o.texts) > 0 || o.interactive:
		return errors.New("--check runs nothing, so it does not go with -e, -p or -i")
	case len(o.args) == 0:
		return errors.New("--check needs a file")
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
	if meant := report.Suggest(name, known); meant != "" {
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
