package lsp

import (
	"os"
	"slices"
	"strings"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/check"
	"github.com/mnml/mnml/internal/tools/lsp/buffer"
)

// program is the analysis of some scripts with all that they load, as they stand in the editor.
type program struct {
	*analysis.Analysis
	given    []string
	encoding protocol.PositionEncodingKind
	paths    map[*analysis.File]string // without links
	sources  map[*analysis.File]source // of the open files, and of others once they are needed
	stamps   map[string]stamp          // of the files that were read from the disk
	problems []check.Problem           // nil until they are needed
}

// stamp tells whether a file has changed. It is zero for one that is missing.
type stamp struct {
	size     int64
	modified time.Time
}

func stampOf(path string) stamp {
	info, err := os.Stat(path)
	if err != nil {
		return stamp{}
	}
	return stamp{info.Size(), info.ModTime()}
}

// analyse reads scripts, with the text of each open document in the place of its file.
func (w *workspace) analyse(paths []string) *program {
	texts := map[string][]byte{}
	for _, doc := range w.documents {
		// The analysis would drop a byte-order mark, and so shift every offset.
		text, marked := strings.CutPrefix(doc.Text(), "\uFEFF")
		if marked {
			text = "   " + text
		}
		texts[doc.path] = []byte(text)
	}
	p := &program{
		Analysis: analysis.Of(paths, analysis.Options{Compat: w.Compat, Texts: texts, Grants: w.grants}),
		given:    paths, encoding: w.encoding,
		paths: map[*analysis.File]string{}, sources: map[*analysis.File]source{}, stamps: map[string]stamp{},
	}
	for _, doc := range w.documents {
		if file := p.File(doc.path); file != nil {
			p.paths[file], p.sources[file] = doc.path, doc.source
		}
	}
	for _, file := range p.Files {
		if _, isOpen := p.paths[file]; !isOpen {
			p.paths[file] = realPath(file.Path)
			p.stamps[file.Path] = stampOf(file.Path)
		}
	}
	return p
}

func (p *program) has(path string) bool { return p.File(path) != nil }

func (p *program) isOutdated() bool {
	for path, then := range p.stamps {
		if now := stampOf(path); now.size != then.size || !now.modified.Equal(then.modified) {
			return true
		}
	}
	return false
}

func (p *program) sourceOf(file *analysis.File) source {
	if _, known := p.sources[file]; !known {
		p.sources[file] = source{buffer.New(file.Text, p.encoding), uri.File(p.paths[file])}
	}
	return p.sources[file]
}

// withLoads returns some files and all that they load, directly or not.
func withLoads(files ...*analysis.File) []*analysis.File {
	var all []*analysis.File
	seen := map[*analysis.File]bool{}
	for todo := slices.Clone(files); len(todo) > 0; todo = todo[1:] {
		if file := todo[0]; !seen[file] {
			seen[file], all = true, append(all, file)
			for _, load := range file.Loads {
				todo = append(todo, load.Files...)
			}
		}
	}
	return all
}

// view is an open document as a part of its program.
type view struct {
	*program
	*document
	file *analysis.File
}

// viewOf analyses a document together with the scripts that load it, since it may use their names.
func (w *workspace) viewOf(doc *document) view {
	if doc.program != nil && !doc.program.isOutdated() {
		return view{doc.program, doc, doc.program.File(doc.path)}
	}
	if doc.loaders == nil {
		doc.loaders, _ = w.findLoaders(doc.path)
	}
	doc.program, doc.published = w.analyse(append(slices.Clip(doc.loaders), doc.path)), false
	v := view{doc.program, doc, doc.program.File(doc.path)}

	var loads []string
	for _, file := range withLoads(v.file)[1:] {
		loads = append(loads, v.paths[file])
	}
	for _, other := range w.documents {
		if other != doc && slices.Contains(loads, other.path) != slices.Contains(doc.loads, other.path) {
			other.loaders = nil
			other.forgetProgram()
		}
	}
	doc.loads = loads
	return v
}

// view returns the view of the document that a request names.
func (w *workspace) view(id protocol.TextDocumentIdentifier) (view, error) {
	doc, err := w.document(id)
	if err != nil {
		return view{}, err
	}
	return w.viewOf(doc), nil
}

// cursor is a place in a document.
type cursor struct {
	view
	offset  int
	mention *analysis.Mention // the name there, or nil
}

func (w *workspace) cursor(place protocol.TextDocumentPositionParams) (cursor, error) {
	v, err := w.view(place.TextDocument)
	if err != nil {
		return cursor{}, err
	}
	offset := v.Offset(place.Position)
	return cursor{v, offset, v.file.MentionAt(offset)}, nil
}
