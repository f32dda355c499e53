// Package check finds scope mistakes without running anything. It reads the
// trees that the fast path's resolver makes, on a machine that never evaluates.
package check

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/value"
)

// Options say which language is checked.
type Options struct {
	Compat bool // a function may use its caller's names
}

// Files checks files, and writes their problems to stdout, one a line. What it
// cannot read it names on stderr. It returns 1 if there is an error, or else 0.
func Files(paths []string, options Options, stdout, stderr io.Writer) int {
	return newChecker(options, host.Grants{Files: true, Environment: true}).run(paths, stdout, stderr)
}

// checker is what all the programs of one run share.
type checker struct {
	Options
	m *machine.Machine
	// hole stands for whatever read-time evaluation would give.
	hole *value.Symbol

	files     []*file // in the order of their positions
	byPath    map[string]*file
	alongside map[*value.Symbol]shape // the globals of all files
	binders   map[*value.Symbol]binders

	// verdicts wait until every file has been walked.
	// The last are on unused bindings, which the others may have explained.
	verdicts, lastVerdicts []func()
	problems               []problem
	effort                 int // what is left for hints
}

func newChecker(options Options, grants host.Grants) *checker {
	m := session.New(session.Config{Host: host.Config{Grants: grants}, Crawl: true, Compat: options.Compat}).Machine
	// This spares each lambda a search of its body for eval, which is quadratic when they nest.
	m.Dialect.CallerScope = true
	return &checker{
		Options: options, m: m, hole: &value.Symbol{Name: "`...", Bound: true}, effort: hintEffort,
		byPath: map[string]*file{}, alongside: map[*value.Symbol]shape{}, binders: map[*value.Symbol]binders{},
	}
}

func (c *checker) run(paths []string, stdout, stderr io.Writer) (status int) {
	fail := func(message string) {
		_, _ = fmt.Fprintln(stderr, "mnml:", message)
		status = 1
	}
	_, fault := c.m.Run(context.Background(), func() value.Value {
		var given []*file
		for _, path := range paths {
			if f, err := c.open(path); err != nil {
				fail(err.Message)
			} else {
				given = append(given, f)
			}
		}
		c.check(given)
		return value.Nil()
	})
	if err := c.write(stdout); err != nil {
		fail("cannot write the problems: " + err.Error())
	}
	if fault != nil {
		fail(fault.Error())
	}
	if c.foundError() {
		return 1
	}
	return status
}

// check walks each given file as a part of the program that loads it, or else as a program of its own.
func (c *checker) check(given []*file) {
	c.followLoads()
	var definitions []definition
	for _, f := range c.files {
		definitions = append(definitions, f.definitions...)
	}
	collect(c.alongside, definitions)
	for _, loaded := range []bool{false, true} {
		for _, f := range given {
			if !f.walked && f.loaded == loaded {
				c.newProgram(withLoads(f)).walk()
			}
		}
	}
	for _, verdict := range slices.Concat(c.verdicts, c.lastVerdicts) {
		verdict()
	}
}
