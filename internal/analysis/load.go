package analysis

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/internal/analysis/outline"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// Load is a form that is spelt as a call of load.
type Load struct {
	outline.Span
	Top   int // the offset of the top-level form that it stands in
	Files []*File
	// Failures say what it is certain to fail on.
	Failures []string

	form     value.Value
	topLevel bool
	unknown  bool // it loads something that only a run can know
}

// identity is the same for every path to one file.
func (a *Analysis) identity(path string) string {
	identity, _ := a.place(path)
	return identity
}

// place returns a file's identity, and the folder that its loads start from.
func (a *Analysis) place(path string) (identity, dir string) {
	if !a.Grants.Files {
		return filepath.Clean(path), filepath.Dir(path)
	}
	return a.Machine.Host.LocateScript(path)
}

// open reads a file that was given.
func (a *Analysis) open(path string) *value.Error {
	literal := path
	if path == "" || strings.HasPrefix(path, "@") {
		literal = "./" + path
	}
	target, err := a.locate(a.Machine.String(literal), "")
	if err == nil {
		target.Path = path
		a.fileOf(target).Given = true
	}
	return err
}

// locate finds what an operand of load names, among the unsaved texts first.
func (a *Analysis) locate(operand value.Value, dir string) (builtins.LoadTarget, *value.Error) {
	if path, isPath := a.Machine.Text(operand); isPath && len(a.unsaved) > 0 {
		path = inFolder(dir, path)
		if identity, dir := a.place(path); a.unsaved[identity] != nil {
			return builtins.LoadTarget{Path: path, Identity: identity, Dir: dir, Text: reader.Decode(a.unsaved[identity])}, nil
		}
	}
	return builtins.ResolveLoad(&a.Machine.Kit, operand, dir)
}

func inFolder(dir, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(dir, path)
}

func (a *Analysis) fileOf(target builtins.LoadTarget) *File {
	identity := a.identity(target.Path)
	f := a.byIdentity[identity]
	if f == nil {
		f = a.newFile(target.Path, string(target.Text), 0)
		f.dir, a.byIdentity[identity] = target.Dir, f
		a.read(f)
	}
	return f
}

// followLoads reads all that the files load, and all that those load.
func (a *Analysis) followLoads() {
	for i := 0; i < len(a.Files); i++ {
		f := a.Files[i]
		f.findLoads()
		known := map[string]*File{}
		for _, l := range f.Loads {
			for operand := range a.Machine.Items(l.form.Pair().Cdr) {
				a.follow(f, l, operand, known)
				if operand.Is(value.KindSymbol) && operand.Symbol().Name == "load" {
					break // The rest is spelt as a load of its own.
				}
			}
		}
	}
	done := map[*File]bool{}
	for _, f := range a.Files {
		findCycles([]*File{f}, done)
	}
}

func (f *File) findLoads() {
	for _, top := range f.forms {
		for part := range parts(top.form) {
			if text, ok := part.Packed(); ok {
				f.strings[text]++
			} else if headName(part) == "load" {
				l := &Load{Span: f.SpanAt(part.Pos()), Top: top.item.Start, form: part, topLevel: value.Same(part, top.form)}
				f.Loads, f.loadAt[part.Pair()] = append(f.Loads, l), l
			}
		}
	}
}

func (a *Analysis) follow(f *File, l *Load, operand value.Value, known map[string]*File) {
	quoted := headName(operand) == "quote"
	if quoted {
		operand = operand.Pair().Cdr
	}
	path, isPath := a.Machine.Text(operand)
	if !quoted && !isPath || a.HasHole(operand) || isPath && a.isStream(inFolder(f.dir, path)) {
		l.unknown = true
		return
	}
	if other := known[path]; other != nil {
		l.Files = append(l.Files, other)
		return
	}
	module := headName(operand)
	if operand.Is(value.KindSymbol) {
		module = operand.Symbol().Name
	}
	if names, offered := a.Modules[module]; offered {
		for _, name := range names {
			a.outside[name] = Arity{}
		}
		return
	}
	switch target, err := a.locate(operand, f.dir); {
	case err != nil && l.topLevel && f.strings[path] < 2:
		l.Failures = append(l.Failures, err.Message)
	case err != nil: // It may never be reached, or the file may make what it loads.
		l.unknown = true
	case target.Path != "":
		other := a.fileOf(target)
		known[path], other.Loaded, l.Files = other, true, append(l.Files, other)
	default:
		for _, name := range target.Names {
			f.bring(a.Machine.Intern(name), l)
		}
	}
}

// bring notes that a load binds one of the library's names. It is then bound
// for all the files, so that the resolver knows the forms of a module.
func (f *File) bring(name *value.Symbol, l *Load) {
	if f.analysis.needsLoad(name) != "" {
		name.Global, name.Bound = name.Library, true
	}
	f.brought = append(f.brought, Definition{Name: name, File: f, Offset: l.Top, Loads: true})
}

// needsLoad returns the form that binds a name of the library, or "" if none has to.
func (a *Analysis) needsLoad(name *value.Symbol) string {
	if a.loads == nil {
		a.loads = map[string]string{}
		for _, entry := range builtins.Catalogue() {
			if entry.Load != "" {
				a.loads[entry.Name] = entry.Load
			}
		}
	}
	return a.loads[name.Name]
}

// isStream reports whether a path names a pipe or a device, which reading would drain, or never end.
func (a *Analysis) isStream(path string) bool {
	if !a.Grants.Files {
		return false
	}
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

// findCycles follows the top-level loads of the last file of a chain.
func findCycles(chain []*File, done map[*File]bool) {
	f := chain[len(chain)-1]
	if done[f] {
		return
	}
	for _, l := range f.Loads {
		for _, next := range l.Files {
			if start := slices.Index(chain, next); l.topLevel && start >= 0 {
				message := "load cycle:"
				for _, link := range chain[start:] {
					message += " " + link.Path + " ->"
				}
				l.Failures = append(l.Failures, message+" "+next.Path)
			} else if l.topLevel {
				findCycles(append(chain, next), done)
			}
		}
	}
	done[f] = true
}

// withLoads returns a file and all that it loads, directly or not.
func withLoads(f *File) []*File {
	all, seen := []*File{f}, map[*File]bool{f: true}
	for i := 0; i < len(all); i++ {
		for _, l := range all[i].Loads {
			for _, next := range l.Files {
				if !seen[next] {
					seen[next], all = true, append(all, next)
				}
			}
		}
	}
	return all
}
