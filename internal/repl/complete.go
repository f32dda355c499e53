package repl

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/analysis/outline"
	"github.com/mnml/mnml/internal/scopes"
	"github.com/mnml/mnml/reader"
)

// completer is given a line up to the cursor. It returns how many bytes at the
// end of that are to be replaced, and with what they could be.
type completer func(typed string) (replaced int, candidates []string)

// indentation is what Tab inserts where there is nothing to complete.
const indentation = "  "

// complete completes the last line of an entry, given the lines before it.
func (l *level) complete(before, typed string) (replaced int, candidates []string) {
	if path, bare := barePath(before + typed); bare && (path != "" || strings.HasSuffix(typed, " ")) {
		path = typed[strings.LastIndex(typed, path):]
		return len(path), l.paths(path)
	}
	entry := before + typed
	var last outline.Token
	for last = range outline.Tokens(entry) {
	}
	word := entry[last.Start:last.End]
	switch {
	case last.End == len(entry) && len(word) > len(typed):
		return 0, nil
	case last.Kind == outline.String && last.Unfinished:
		return len(word) - 1, l.quotedPaths(word[1:])
	case word == "" || last.End < len(entry) || last.Kind != outline.Word || !reader.IsSymbol(word+"x") || unicode.IsDigit(rune(word[0])):
		return 0, []string{indentation}
	case word[0] == ':' && strings.TrimSpace(entry) == word:
		return len(word), startingWith(word, commandNames())
	}
	scope := l.scopeAt(entry)
	var names []string
	for _, b := range scope.Globals() {
		names = append(names, b.Name)
	}
	for _, b := range scope.Locals() {
		names = append(names, b.Name)
	}
	return len(word), startingWith(word, names)
}

// scopeAt returns what a name sees at the end of an entry, on the level's stack.
func (l *level) scopeAt(entry string) analysis.Scope {
	var onStack []string
	for f := l.stack; f != nil; f = f.Outer {
		for i, name := range f.Scope.Names {
			if closure.IsMade(f.Values[i]) {
				onStack = append(onStack, name.Name)
			}
		}
	}
	entry = strings.ReplaceAll(entry, "\n(", "\n (") // Here a line that starts with ( goes on with the open form.
	return analysis.Around(l.s.Machine, "", entry, len(entry), onStack...).ScopeAt(len(entry))
}

func startingWith(prefix string, names []string) []string {
	names = slices.DeleteFunc(names, func(name string) bool { return !strings.HasPrefix(name, prefix) || !reader.IsSymbol(name) })
	slices.Sort(names)
	return slices.Compact(names)
}

// paths returns the files that a path could go on to name. A folder ends in a slash.
func (l *level) paths(start string) (paths []string) {
	if !l.s.Host.Files {
		return nil
	}
	dir, base := filepath.Split(start)
	entries, _ := os.ReadDir(filepath.Clean(expandHome(dir))) // a folder that cannot be read offers nothing
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(name, base) || base == "" && name[0] == '.' || scopes.Visible(name) != name {
			continue
		}
		if info, err := os.Stat(expandHome(dir + name)); err == nil && info.IsDir() {
			name += "/"
		}
		paths = append(paths, dir+name)
	}
	return paths
}

// quotedPaths is paths for the inside of a string.
func (l *level) quotedPaths(start string) []string {
	paths := l.paths(strings.NewReplacer(`\\`, `\`, `\"`, `"`).Replace(start))
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`)
	for i, path := range paths {
		paths[i] = escape.Replace(path)
	}
	return paths
}

func expandHome(path string) string {
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(path, "~/") {
		return home + path[1:]
	}
	return path
}
