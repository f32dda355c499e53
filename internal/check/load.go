package check

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// load is a form that is spelt as a call of load.
type load struct {
	form     value.Value
	topLevel bool
	files    []*file
	failures []failure
	computed bool // it loads something that only a run can know
}

type failure struct {
	message string
	path    string // of a file that is missing
}

// open reads a file that was named on the command line.
func (c *checker) open(path string) (*file, *value.Error) {
	literal := path
	if path == "" || strings.HasPrefix(path, "@") {
		literal = "./" + path
	}
	target, err := builtins.ResolveLoad(&c.m.Kit, c.m.String(literal), "")
	if err != nil {
		return nil, err
	}
	target.Path = path
	f := c.fileOf(target)
	f.given = true
	c.reportSyntax(f)
	return f, nil
}

func (c *checker) fileOf(target builtins.LoadTarget) *file {
	f := c.byPath[target.Identity]
	if f == nil {
		f = c.read(target.Path, target.Text)
		f.dir, c.byPath[target.Identity] = target.Dir, f
	}
	return f
}

// followLoads reads all that the files load, and all that those load.
func (c *checker) followLoads() {
	for i := 0; i < len(c.files); i++ {
		f := c.files[i]
		known := map[string]*file{}
		for _, l := range f.loads {
			for operand := range c.m.Items(l.form.Pair().Cdr) {
				c.follow(f, l, operand, known)
				if operand.Is(value.KindSymbol) && operand.Symbol().Name == "load" {
					break // the rest is spelt as a load of its own
				}
			}
		}
	}
	done := map[*file]bool{}
	for _, f := range c.files {
		findCycles([]*file{f}, done)
	}
}

func (c *checker) follow(f *file, l *load, operand value.Value, known map[string]*file) {
	quoted := headName(operand) == "quote"
	if quoted {
		operand = operand.Pair().Cdr
	}
	path, isPath := c.m.Text(operand)
	if !quoted && !isPath || c.hasHole(operand) || isPath && c.isStream(path, f.dir) {
		l.computed = true
		return
	}
	if other := known[path]; other != nil {
		l.files = append(l.files, other)
		return
	}
	switch target, err := builtins.ResolveLoad(&c.m.Kit, operand, f.dir); {
	case err != nil:
		l.failures = append(l.failures, failure{err.Message, path})
	case target.Path != "":
		other := c.fileOf(target)
		known[path], other.loaded, l.files = other, true, append(l.files, other)
	default:
		for _, spelling := range target.Names {
			if name := c.m.Intern(spelling); !name.Bound {
				f.definitions = append(f.definitions, definition{name: name, shape: shapeOfValue(name.Library)})
			} else if f.first[name] != notMentioned {
				f.first[name] = asUse // a redefinition may be undone
			}
		}
	}
}

// isStream reports whether a path names a pipe or a device, which reading would drain, or never end.
func (c *checker) isStream(path, dir string) bool {
	if !c.m.Host.Files {
		return false
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(dir, path)
	}
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

// findCycles follows the top-level loads of the last file of a chain.
func findCycles(chain []*file, done map[*file]bool) {
	f := chain[len(chain)-1]
	if done[f] {
		return
	}
	for _, l := range f.loads {
		for _, next := range l.files {
			if start := slices.Index(chain, next); l.topLevel && start >= 0 {
				message := "load cycle:"
				for _, link := range chain[start:] {
					message += " " + link.source.Name + " ->"
				}
				l.failures = append(l.failures, failure{message: message + " " + next.source.Name})
			} else if l.topLevel {
				findCycles(append(chain, next), done)
			}
		}
	}
	done[f] = true
}

// withLoads returns a file and all that it loads, directly or not.
func withLoads(f *file) []*file {
	all, seen := []*file{f}, map[*file]bool{f: true}
	for i := 0; i < len(all); i++ {
		for _, l := range all[i].loads {
			for _, next := range l.files {
				if !seen[next] {
					seen[next], all = true, append(all, next)
				}
			}
		}
	}
	return all
}

// load judges a form that has turned out to be a call of load. It is certain
// to fail only if it is always reached, and the file does not make what it loads.
func (p *program) load(in *surroundings, node *resolve.Call) {
	l := in.file.loadAt[node.Form.Pair()]
	if l == nil || l.computed {
		p.incomplete = true
	}
	if l == nil {
		return
	}
	for _, f := range l.files {
		p.reportSyntax(f)
	}
	for _, failed := range l.failures {
		switch {
		case !l.topLevel || in.file.texts[failed.path] > 1:
			p.incomplete = true
		case p.Compat:
			p.report(node.Pos, isWarning, failed.message)
		default:
			p.report(node.Pos, isError, failed.message)
		}
	}
}
