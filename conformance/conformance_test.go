package conformance_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/cases"
	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/value"
)

func TestCases(t *testing.T) {
	all, err := cases.Load(os.DirFS("."))
	require.NoError(t, err)
	require.NotEmpty(t, all)
	for _, c := range all {
		t.Run(fmt.Sprintf("%s:%d %s", c.File, c.Line, c.Title), func(t *testing.T) {
			if c.Want != "" {
				t.Run("default", func(t *testing.T) { check(t, c, c.Want, session.Config{}) })
				t.Run("crawl", func(t *testing.T) { check(t, c, c.Want, session.Config{Crawl: true}) })
			}
			if c.Compat != "" {
				t.Run("compat", func(t *testing.T) { check(t, c, c.Compat, session.Config{Compat: true}) })
			}
		})
	}
}

func check(t *testing.T, c cases.Case, want string, config session.Config) {
	t.Chdir(t.TempDir())
	var output, printed strings.Builder
	config.Strict = c.Strict
	config.Host = host.Config{
		Stdin: strings.NewReader(c.Input), Stdout: &output, Args: []string{"case.l"},
		Grants: host.Grants{Files: true, Processes: true, Network: true, Environment: true},
	}
	s := session.New(config)
	result, err := s.EvalText(t.Context(), "case.l", []byte(c.Source))
	if err == nil {
		_, err = s.Do(t.Context(), func() value.Value {
			printer.Write(&s.Heap, result, s.PrintStyle(), func(piece []byte) { printed.Write(piece) })
			return result
		})
	}
	if err == nil {
		require.Equal(t, want, "=> "+printed.String())
	} else {
		kind, message, _ := strings.Cut(want, ": ")
		require.Equal(t, kind, "!! "+string(err.Kind), err.Message)
		require.Contains(t, err.Message, message)
	}
	if c.HasOutput && (want == c.Want || c.Want == "") {
		require.Equal(t, c.Output, output.String())
	}
}
