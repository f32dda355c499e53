package lsp

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/tools/lsp/wire"
	"github.com/mnml/mnml/reader"
)

// workspace is the open documents and the folders around them. A script says
// what it loads, but only a search of those folders finds what loads it.
type workspace struct {
	Options
	grants    host.Grants // what a load may read
	encoding  protocol.PositionEncodingKind
	folders   []string
	documents []*document // the one that changed last comes last
}

// maxEntries is how many files and folders a search looks at, since a workspace may be a whole home folder.
const maxEntries = 20_000

// realPath returns the one name that all paths to a file share. The file need not exist yet.
func realPath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if folder, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
		return filepath.Join(folder, filepath.Base(path))
	}
	return path
}

func (w *workspace) addFolders(folders []protocol.WorkspaceFolder) {
	for _, folder := range folders {
		if folder.URI.IsFile() {
			w.folders = append(w.folders, pathOf(folder.URI))
		}
	}
}

func (w *workspace) didChangeFolders(params *protocol.DidChangeWorkspaceFoldersParams) error {
	for _, removed := range params.Event.Removed {
		w.folders = slices.DeleteFunc(w.folders, func(folder string) bool { return folder == pathOf(removed.URI) })
	}
	w.addFolders(params.Event.Added)
	w.forgetFiles()
	return nil
}

// forgetFiles drops all that is known of the files, of which any may have come, gone or changed.
func (w *workspace) forgetFiles() {
	for _, doc := range w.documents {
		doc.loaders = nil
		doc.forgetProgram()
	}
}

// scriptsAround returns the texts that may load a file, by path: the open documents,
// and the .l files in its folder and in the workspace folder that it lies in.
func (w *workspace) scriptsAround(path string) (texts map[string]string, complete bool) {
	texts = map[string]string{}
	for _, doc := range w.documents {
		texts[doc.path] = doc.Text()
	}
	if !filepath.IsAbs(path) {
		return texts, true
	}
	search := folderSearch{texts: texts, left: maxEntries}
	search.read(filepath.Dir(path))
	for _, root := range w.folders {
		if within, err := filepath.Rel(root, path); err == nil && filepath.IsLocal(within) {
			for todo := []string{root}; len(todo) > 0 && search.left > 0; {
				todo = append(todo[1:], search.read(todo[0])...)
			}
		}
	}
	return texts, search.left > 0
}

type folderSearch struct {
	texts map[string]string
	left  int // how many more entries may be looked at
}

// read adds the scripts of a folder, and returns the folders in it. It follows
// no link, and passes over what cannot be read, which no script can load either.
func (s *folderSearch) read(folder string) (inner []string) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if s.left--; s.left < 0 {
			break
		}
		name := entry.Name()
		path := filepath.Join(folder, name)
		if entry.IsDir() && !strings.HasPrefix(name, ".") && name != "node_modules" {
			inner = append(inner, path)
		}
		if _, known := s.texts[path]; known || !entry.Type().IsRegular() || filepath.Ext(name) != ".l" || stampOf(path).size > wire.MaxBody {
			continue
		}
		if text, err := os.ReadFile(path); err == nil {
			s.texts[path] = string(reader.Decode(text))
		}
	}
	return inner
}

// findLoaders returns the scripts that load a file, directly or not, and
// whether the search went through the whole workspace. The list is never nil.
func (w *workspace) findLoaders(path string) (loaders []string, complete bool) {
	scripts, complete := w.scriptsAround(path)
	delete(scripts, path)
	found := []string{path}
	for i := 0; i < len(found); i++ {
		// Only a script that spells the file's name is worth an analysis.
		name := filepath.Base(found[i]) + `"`
		for _, script := range slices.Sorted(maps.Keys(scripts)) {
			if !strings.Contains(scripts[script], name) {
				continue
			}
			if delete(scripts, script); w.analyse([]string{script}).has(path) {
				found = append(found, script)
			}
		}
	}
	return found[1:], complete
}

// everywhere returns a cursor at the same place, on a program that has every
// mention of the name there: of a global, also those in scripts that merely share a file with this one.
func (s *server) everywhere(at cursor) (cursor, error) {
	if at.mention == nil || at.mention.Binding.Kind == analysis.Local && at.mention.Binding.Export == nil {
		return at, nil
	}
	given, searched, complete := []string{at.path}, map[string]bool{}, true
	for grown := true; grown; {
		grown = false
		for _, mention := range mentionsOf(at.mention.Binding) {
			if path := at.paths[mention.File]; !searched[path] {
				loaders, whole := s.findLoaders(path)
				given, searched[path], complete, grown = append(given, loaders...), true, complete && whole, true
			}
		}
		if slices.Sort(given); grown {
			wider := s.analyse(slices.Compact(slices.Clone(given)))
			file := wider.File(at.path)
			if at = (cursor{view{wider, at.document, file}, at.offset, file.MentionAt(at.offset)}); at.mention == nil {
				break
			}
		}
	}
	if !complete {
		return at, s.warn("the workspace is too large to search whole; a script far down in it may also use this name")
	}
	return at, nil
}
