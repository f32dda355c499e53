package report_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/report"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/value"
)

func TestCaret(t *testing.T) {
	padding := strings.Repeat("1 ", 100)
	for _, c := range []struct {
		name, program, place, shown string
		indent                      int
	}{
		{"plain", "1\n (oops)", "2:2", " (oops)", 1},
		{"tabs", "\t1\t(oops)", "1:4", "    1    (oops)", 9},
		{"wide", `"日本語" (oops)`, "1:7", `"日本語" (oops)`, 9},
		{"combining", "\"e\u0301\" (oops)", "1:6", "\"e\u0301\" (oops)", 4},
		{"emoji", `"🙂" (oops)`, "1:5", `"🙂" (oops)`, 5},
		{"CRLF", "1\r\n(oops)\r\n", "2:1", "(oops)", 0},
		{"CR", "1\r(oops)\r2", "2:1", "(oops)", 0},
		{"mark", "\uFEFF(oops)", "1:1", "(oops)", 0},
		{"escape", "\"\x1b[2J\" (oops)", "1:8", "\"\uFFFD[2J\" (oops)", 7},
		{"long after", "(oops) " + padding, "1:1", "(oops) " + padding[:103] + "...", 0},
		{"long before", padding + "(oops)", "1:201", "..." + padding[:104] + "(oops)", 107},
		{"long around", padding + "(oops)" + padding, "1:201", "..." + padding[:40] + "(oops)" + padding[:64] + "...", 43},
	} {
		lines := strings.Split(reportOn(t, session.Config{}, c.program), "\n")
		assert.Equal(t, "a.l:"+c.place+": unbound error: oops is not bound", lines[0], c.name)
		assert.Equal(t, "   "+c.place[:1]+" | "+c.shown, lines[1], c.name)
		assert.Equal(t, "     | "+strings.Repeat(" ", c.indent)+"^", lines[2], c.name)
	}
}

func TestLongBacktracesAreShortened(t *testing.T) {
	const down = "(def down (n) (if (= n 0) (/ 1 n) (+ 1 (down (- n 1)))))\n"
	for _, crawl := range []bool{false, true} {
		config := session.Config{Crawl: crawl}
		assert.NotContains(t, reportOn(t, config, down+"(down 10)"), "more calls")
		assert.Contains(t, reportOn(t, config, down+"(down 20)"),
			"  in (down 7) at a.l:1:40\n  ... 11 more calls\n  in (down 19) at a.l:1:40\n")
		assert.Contains(t, reportOn(t, config, down+"(down 1000)"),
			"  in (down 7) at a.l:1:40\n  ... 993 more calls\n  in the top level at a.l:2:1\n")
	}
}

func TestArgumentsInABacktraceAreBounded(t *testing.T) {
	text := reportOn(t, session.Config{}, `(def f (a b c d e g h) (oops))
		(setq ring (list 1)) (conc ring ring) (f ring (range 0 100000) car (\ () 1) f 6 7)`)
	assert.Regexp(t, `\n  in \(f \(1 [. ]*\) \(0 1 2 [0-9 ]+… car <lambda> f 6 \.\.\.\) at a.l:1:24\n`, text)
}

func TestBacktracesLeaveOutTheHelpersOfTheLibrary(t *testing.T) {
	text := reportOn(t, session.Config{}, `(def f () (list (term:left "ab" 4))) (f)`)
	_, trace, _ := strings.Cut(text, "\n  in ")
	assert.Equal(t, "(f) at a.l:1:17\n  in the top level at a.l:1:38\n", trace)
}

func TestColourChangesNoText(t *testing.T) {
	s := session.New(session.Config{})
	_, err := s.EvalText(t.Context(), "a.l", []byte("(def f () (prnil)) (f)"))
	require.NotNil(t, err)
	plain, coloured := report.Format(s.Machine, err, false), report.Format(s.Machine, err, true)
	assert.NotEqual(t, plain, coloured)
	assert.Equal(t, plain, regexp.MustCompile("\x1b\\[[0-9;]*m").ReplaceAllString(coloured, ""))
}

func TestErrorsWithoutAPlace(t *testing.T) {
	m := session.New(session.Config{}).Machine
	assert.Equal(t, "mnml: io error: no disk\n", report.Format(m, value.Errorf(value.IOError, "no disk"), false))
	assert.Empty(t, report.Format(m, &value.Error{Kind: value.Quit}, false))
}
