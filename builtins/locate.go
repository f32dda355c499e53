package builtins

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// LoadTarget is what an argument of load names: a script, or a part of the built-in library.
type LoadTarget struct {
	Path     string // of the script, as messages show it; empty for the built-in library
	Identity string // the same for every path to one script
	Dir      string // what the script's own loads are relative to
	Text     []byte // the script, decoded
	// Names are those that a part of the built-in library binds.
	Names []string

	builtInFile bool
	hostModule  string // the module's name, if it is one of Host.Modules
}

// ResolveLoad finds what an argument of load, already evaluated, names when it
// stands in a script in the folder fromDir. It reads a script, but runs nothing.
func ResolveLoad(m *kit.Kit, arg value.Value, fromDir string) (target LoadTarget, err *value.Error) {
	_, err = m.Catch(func() value.Value {
		if name, ok := m.Text(arg); ok && name != "" {
			target = locateFile(m, checkedName(name), fromDir)
		} else {
			target = locateModule(m, arg)
		}
		return value.Nil()
	})
	return target, err
}

func locateFile(m *kit.Kit, name, fromDir string) LoadTarget {
	if inLibrary, ok := strings.CutPrefix(name, "@lib/"); ok {
		return locateInLibrary(m, inLibrary)
	}
	if name = m.Host.ExpandHome(name); !filepath.IsAbs(name) && !strings.HasPrefix(name, "/") {
		name = filepath.Join(fromDir, name)
	}
	return readScript(m, name)
}

func locateInLibrary(m *kit.Kit, name string) LoadTarget {
	if m.Host.Environment && m.Host.CanRead() {
		for _, dir := range filepath.SplitList(os.Getenv("MNML_SCRIPT_PATH")) {
			if candidate := filepath.Join(m.Host.ExpandHome(dir), name); dir != "" && m.Host.Exists(candidate) {
				return readScript(m, candidate)
			}
		}
	}
	if stem, ok := strings.CutSuffix(path.Clean(name), ".l"); ok {
		if names := builtInFile(stem); names != nil {
			return LoadTarget{Names: names, builtInFile: true}
		}
	}
	panic(value.Errorf(value.IOError, "cannot load @lib/%s: it is neither in MNML_SCRIPT_PATH nor in the built-in library", name))
}

// moduleFiles are the built-in files that bind the module of their name.
func moduleFiles() []string {
	return []string{"iterators", "manips", "filter", "args", "term", "test", "http"}
}

// oneNameFiles are the built-in files that bind their own name.
func oneNameFiles() []string {
	return []string{
		"aton", "dedup", "erase", "flatten", "has", "insert", "isort", "iter", "iter2", "join", "last",
		"map", "merge", "ntoa", "replc", "rev", "run", "split", "strlt", "truncr", "<|>",
	}
}

// builtInFile returns the names that @lib/STEM.l binds, or nil if there is no such file.
func builtInFile(stem string) []string {
	switch {
	case slices.Contains(moduleFiles(), stem):
		return moduleNames(stem)
	case slices.Contains(oneNameFiles(), stem):
		return []string{stem}
	case stem == "append":
		return []string{"$+", "append"}
	case stem == "trim":
		return []string{"whitespace?", "triml", "trimr", "trim"}
	case stem == "orelse":
		return []string{"<|>"}
	}
	return nil
}

func readScript(m *kit.Kit, name string) LoadTarget {
	text := reader.Decode(m.Host.ReadFile(name))
	identity, dir := m.Host.LocateScript(name)
	return LoadTarget{Path: name, Identity: identity, Dir: dir, Text: text}
}

func moduleNames(module string) []string {
	var names []string
	for _, e := range standard().members[module] {
		names = append(names, e.name)
	}
	return names
}

func locateModule(m *kit.Kit, arg value.Value) LoadTarget {
	module, wanted, isList := m.Split(arg)
	if !isList {
		module, wanted = arg, value.True()
	}
	if _, end := m.Measure(wanted); !module.Is(value.KindSymbol) || !end.IsNil() && !wanted.Is(value.KindTrue) {
		panic(value.Errorf(value.TypeError, `load expects "path", 'mod, '(mod sym ...) or '(mod . T), got %s`, m.Brief(arg)))
	}
	moduleName := module.Symbol().Name
	all, hostModule := moduleNames(moduleName), ""
	if m.Host.Modules != nil {
		// The embedding program's module wins, so that a built-in one of a later release cannot break it.
		if names := m.Host.Modules.Names(moduleName); names != nil {
			all, hostModule = names, moduleName
		}
	}
	switch {
	case all == nil && builtInFile(moduleName) != nil:
		panic(value.Errorf(value.IOError, `there is no module %s, but there is a file "@lib/%[1]s.l"`, moduleName))
	case all == nil:
		panic(value.Errorf(value.IOError, "there is no module %s", moduleName))
	case wanted.Is(value.KindTrue):
		return LoadTarget{Names: all, hostModule: hostModule}
	}
	var names []string
	for symbol := range m.Items(wanted) {
		if !symbol.Is(value.KindSymbol) || !slices.Contains(all, symbol.Symbol().Name) {
			panic(value.Errorf(value.IOError, "the module %s has no symbol %s", moduleName, m.Brief(symbol)))
		}
		names = append(names, symbol.Symbol().Name)
	}
	return LoadTarget{Names: names, hostModule: hostModule}
}
