package lsp

import (
	"fmt"
	"path/filepath"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/check"
)

// unpublished returns the document whose diagnostics are the most urgent, or nil if none are due.
func (w *workspace) unpublished() *document {
	for _, doc := range slices.Backward(w.documents) {
		if !doc.published {
			return doc
		}
	}
	return nil
}

func (s *server) publish(doc *document) error {
	defer func() { doc.published = true }() // also after a fault, which would otherwise repeat for ever
	v := s.viewOf(doc)
	diagnostics := []protocol.Diagnostic{}
	elsewhere := map[*analysis.File]check.Problem{}
	for _, problem := range slices.Backward(v.allProblems()) {
		if problem.File == v.file {
			diagnostics = append(diagnostics, v.diagnostic(problem))
		} else if problem.Severity == check.Error && !slices.Contains(doc.loaders, v.paths[problem.File]) {
			elsewhere[problem.File] = problem
		}
	}
	slices.Reverse(diagnostics)
	for _, fault := range v.Unreadable {
		s.complain(doc.path, fault)
	}
	return notify(s, protocol.MethodTextDocumentPublishDiagnostics, &protocol.PublishDiagnosticsParams{
		URI: doc.uri, Version: protocol.NewOptional(doc.version), Diagnostics: append(diagnostics, v.diagnosticsOfLoads(elsewhere)...),
	})
}

func (p *program) allProblems() []check.Problem {
	if p.problems == nil {
		p.problems = append([]check.Problem{}, check.Problems(p.Analysis)...)
	}
	return p.problems
}

func (v view) diagnostic(problem check.Problem) protocol.Diagnostic {
	d := protocol.Diagnostic{
		Range: v.rangeOf(problem.Span), Severity: protocol.DiagnosticSeverityWarning,
		Source: protocol.NewOptional("mnml"), Message: protocol.String(problem.Message),
	}
	if problem.Severity == check.Error {
		d.Severity = protocol.DiagnosticSeverityError
	}
	if problem.Unused {
		d.Tags = protocol.NewDiagnosticTags(protocol.DiagnosticTagUnnecessary)
	}
	return d
}

// diagnosticsOfLoads shows the first error of a loaded file at the load, since that file may not be open.
func (v view) diagnosticsOfLoads(firstErrors map[*analysis.File]check.Problem) (diagnostics []protocol.Diagnostic) {
	for _, load := range v.file.Loads {
		if len(firstErrors) == 0 {
			break
		}
		for _, file := range withLoads(load.Files...) {
			if problem, found := firstErrors[file]; found {
				delete(firstErrors, file)
				cause := v.sourceOf(file).locate(problem.Span)
				d := v.diagnostic(check.Problem{
					Span: load.Span, Severity: problem.Severity,
					Message: fmt.Sprintf("line %d of %s: %s", cause.Range.Start.Line+1, filepath.Base(file.Path), problem.Message),
				})
				d.RelatedInformation = []protocol.DiagnosticRelatedInformation{{Location: cause, Message: problem.Message}}
				diagnostics = append(diagnostics, d)
			}
		}
	}
	return diagnostics
}

// quickFixes offers the fixes for the problems on the lines of a range, so that the cursor need not be on the very word.
func (s *server) quickFixes(params *protocol.CodeActionParams) ([]protocol.CodeAction, error) {
	v, err := s.view(params.TextDocument)
	only := params.Context.Only
	if err != nil || len(only) > 0 && !slices.Contains(only, protocol.CodeActionKindQuickFix) {
		return nil, err
	}
	start, end := v.Span(params.Range)
	var touched, nearby []protocol.CodeAction
	offered := map[check.Fix]bool{}
	for _, problem := range v.allProblems() {
		if problem.File != v.file || problem.Fix == nil || offered[*problem.Fix] {
			continue
		}
		d := v.diagnostic(problem)
		if d.Range.End.Line < params.Range.Start.Line || d.Range.Start.Line > params.Range.End.Line {
			continue
		}
		offered[*problem.Fix] = true
		action := protocol.CodeAction{
			Title: problem.Fix.Title, Kind: new(protocol.CodeActionKindQuickFix), Diagnostics: []protocol.Diagnostic{d},
			Edit: &protocol.WorkspaceEdit{Changes: map[uri.URI][]protocol.TextEdit{
				v.uri: {{Range: v.rangeOf(problem.Fix.Span), NewText: problem.Fix.Text}},
			}},
		}
		if problem.Start <= end && start <= problem.End {
			action.IsPreferred = new(true)
			touched = append(touched, action)
		} else {
			nearby = append(nearby, action)
		}
	}
	return append(touched, nearby...), nil
}
