package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/mnml/mnml/bench/internal/measure"
	"github.com/mnml/mnml/internal/tools/lsp/client"
)

// section is a piece of an ordinary program. Each copy has its own number for @.
const section = `# Orders, part @.
(setq rate-@ 0.2)

(def total-@ (orders)
  "The sum of the prices, with tax."
  (let ((sum . 0))
    (iter (\ ((_ count price)) (<- 'sum (+ sum (* count price)))) orders)
    (* sum (+ 1 rate-@))))

(def account-@ (balance)
  (let ((pay . (\ (amount)
                 (when (> amount balance) (error "short by " (- amount balance) " €"))
                 (<- 'balance (- balance amount)))))
    (\ (orders) (pay (total-@ orders)))))

(def label-@ (x)
  (cond x
    (str? . (prinl "text: " x))
    (_ . (map (account-@ 100) (list x)))))

`

// program returns a text of about so many lines, in which the checker finds nothing.
func program(lines int) string {
	var text strings.Builder
	for i := range max(1, lines/strings.Count(section, "\n")) {
		text.WriteString(strings.ReplaceAll(section, "@", fmt.Sprint(i)))
	}
	return text.String()
}

// subject is a file that is open in a running server, with the seconds that each round took.
type subject struct {
	check, misspelling, opening measure.Figure

	mnml, path string
	server     *exec.Cmd
	editor     *client.Client
	version    int32
	middle     protocol.Position // of an empty line
}

func start(mnml, path, text string) (*subject, error) {
	s := &subject{mnml: mnml, path: path, server: exec.Command(mnml, "--lsp")}
	half := len(text)/2 + strings.Index(text[len(text)/2:], "\n\n")
	s.middle.Line = uint32(strings.Count(text[:half], "\n") + 1)
	s.server.Stderr = os.Stderr
	in, inErr := s.server.StdinPipe()
	out, outErr := s.server.StdoutPipe()
	if err := errors.Join(inErr, outErr, os.WriteFile(path, []byte(text), 0o644)); err != nil {
		return nil, err
	}
	if err := s.server.Start(); err != nil {
		return nil, err
	}
	s.editor = client.New(in, out)
	if _, err := client.Call[protocol.InitializeResult](s.editor, protocol.MethodInitialize, protocol.InitializeParams{}); err != nil {
		return nil, err
	}
	opened := protocol.DidOpenTextDocumentParams{TextDocument: protocol.TextDocumentItem{URI: uri.File(path), Text: text}}
	if err := client.Notify(s.editor, protocol.MethodTextDocumentDidOpen, opened); err != nil {
		return nil, err
	}
	return s, s.expect(0)
}

func (s *subject) stop() error {
	_, err := client.Call[*struct{}](s.editor, protocol.MethodShutdown, struct{}{})
	return errors.Join(err, client.Notify(s.editor, protocol.MethodExit, struct{}{}), s.server.Wait())
}

// round times the check and both changes, one after the other.
func (s *subject) round() error {
	checked, err := measure.Job{Command: []string{s.mnml, "--check", s.path}}.Run()
	if err == nil && checked.Output != "" {
		err = fmt.Errorf("--check printed %.200q", checked.Output)
	}
	misspelling, misspellingErr := s.mistake("(totl-0 NIL)")
	opening, openingErr := s.mistake("(total-0 ")
	s.check, s.misspelling, s.opening = append(s.check, checked.Seconds), append(s.misspelling, misspelling), append(s.opening, opening)
	return errors.Join(err, misspellingErr, openingErr)
}

// mistake times a change that makes one problem, and then takes it back.
func (s *subject) mistake(text string) (seconds float64, err error) {
	began := time.Now()
	err = s.setMiddleLine(text, 1)
	seconds = time.Since(began).Seconds()
	return seconds, errors.Join(err, s.setMiddleLine("", 0))
}

func (s *subject) setMiddleLine(text string, problems int) error {
	s.version++
	line := protocol.Range{Start: s.middle, End: protocol.Position{Line: s.middle.Line, Character: 100}}
	err := client.Notify(s.editor, protocol.MethodTextDocumentDidChange, protocol.DidChangeTextDocumentParams{
		TextDocument: protocol.VersionedTextDocumentIdentifier{
			TextDocumentIdentifier: protocol.TextDocumentIdentifier{URI: uri.File(s.path)}, Version: s.version,
		},
		ContentChanges: []protocol.TextDocumentContentChangeEvent{&protocol.TextDocumentContentChangePartial{Range: line, Text: text}},
	})
	if err != nil {
		return err
	}
	return s.expect(problems)
}

func (s *subject) expect(problems int) error {
	diagnostics, err := s.editor.Diagnostics(uri.File(s.path), s.version)
	if err == nil && len(diagnostics) != problems {
		err = fmt.Errorf("the server found %d problems, not %d", len(diagnostics), problems)
	}
	return err
}
