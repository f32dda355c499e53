package check

import (
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/testbin"
	"github.com/mnml/mnml/reader"
)

// checkText checks a text as main.l, in a folder that is held in memory.
func checkText(text string, options Options) testbin.Result {
	files := fstest.MapFS{"main.l": {Data: []byte(text)}, "util.l": {Data: []byte("(def helper (depth) (visit))")}}
	var stdout, stderr strings.Builder
	status := write(analysis.Of([]string{"main.l"}, analysis.Options{Compat: options.Compat, Grants: host.Grants{FS: files}}), &stdout, &stderr)
	return testbin.Result{Stdout: stdout.String(), Stderr: stderr.String(), Status: status}
}

var (
	problemLine = regexp.MustCompile(`^[^\n\r]*main\.l:(\d+):(\d+): (error|warning): ([^\n\r]+)\n$`)
	aboutName   = regexp.MustCompile(`^([^\s\\]+) is (?:not bound|bound|read|changed)`)
	lineEnd     = regexp.MustCompile(`\r\n|\r|\n`)
)

// FuzzCheck holds that the checker never fails, always says the same, and
// writes one line for a problem, in order, at the place where it is.
func FuzzCheck(f *testing.F) {
	for _, c := range readCases(f, "*.txt") {
		f.Add(c.files["main.l"], c.args[0] == "--compat")
	}
	f.Fuzz(func(t *testing.T, text string, compat bool) {
		result := checkText(text, Options{Compat: compat})
		require.Empty(t, result.Stderr)
		require.Equal(t, result, checkText(text, Options{Compat: compat}))

		lines := lineEnd.Split(string(reader.Decode([]byte(text))), -1)
		status, lastLine, lastColumn := 0, 1, 1
		for problem := range strings.Lines(result.Stdout) {
			found := problemLine.FindStringSubmatch(problem)
			require.NotNil(t, found, "%q", problem)
			line, _ := strconv.Atoi(found[1])
			column, _ := strconv.Atoi(found[2])
			require.True(t, line > lastLine || line == lastLine && column >= lastColumn, "out of order: %s", problem)
			lastLine, lastColumn = line, column
			rest := string([]rune(lines[line-1])[column-1:])
			if name := aboutName.FindStringSubmatch(found[4]); name != nil {
				require.True(t, strings.HasPrefix(rest, name[1]) || name[1] == "quote" && rest[0] == '\'', "%s points at %q", problem, rest)
			}
			if found[3] == "error" {
				status = 1
			}
		}
		require.Equal(t, status, result.Status)
	})
}

// jumble writes a form of any shape from the library's names and a few others.
func jumble(random *rand.Rand, library []string, depth int) string {
	pick := func(words []string) string { return words[random.IntN(len(words))] }
	if depth == 0 || random.IntN(5) == 0 {
		return pick(strings.Fields(`a a b f f m:f 1 "s" "," ^c NIL T _ 'a '(1) &optional &rest $ $@ < cons ~a` + " `a"))
	}
	var parts []string
	inner := func() string { return jumble(random, library, depth-1) }
	switch random.IntN(6) {
	case 0:
		parts = []string{pick(library)}
	case 1:
		parts = []string{pick(strings.Fields(`a f if cond match |> apply iter filter sort prinl fmt has = list <- catch with ifs template test:run`))}
	case 2:
		parts = []string{pick(strings.Fields(`let let for collect fluid`)), "((" + pick([]string{"a", "f", "(a . b)"}) + " . " + inner() + "))"}
	case 3:
		parts = []string{pick([]string{`\ (a)`, `\ (a b)`, `\ a`, "def f (a b)", "defn f (a &optional b)", "fn (&rest a)", "setq f", "module m (f) (def f (a) a)", "escape f"})}
	}
	for range random.IntN(4) {
		parts = append(parts, inner())
	}
	if len(parts) > 0 && random.IntN(12) == 0 {
		parts = append(parts, ".", inner())
	}
	return "(" + strings.Join(parts, " ") + ")"
}

// The fuzzer seldom finds forms that read, so these are made to, or are cut short as while typing.
func TestFormsOfAnyShapeAreChecked(t *testing.T) {
	var library []string
	for _, entry := range builtins.Catalogue() {
		library = append(library, entry.Name)
	}
	random, warned := rand.New(rand.NewPCG(1, 2)), 0
	for range 500 {
		text := "(load 'control 'test)"
		for range 4 {
			text += "\n" + jumble(random, library, 4)
		}
		text = text[:len(text)-random.IntN(2)*random.IntN(10)]
		a := analysis.Of([]string{"a.l"}, analysis.Options{Texts: map[string][]byte{"a.l": []byte(text)}})
		for _, p := range Problems(a) {
			require.True(t, 0 <= p.Start && p.Start <= p.End && p.End <= len(text), text)
			require.NotContains(t, p.Message, "lib:", text)
			if p.Severity == Warning {
				warned++
			}
		}
		a.Files[0].ScopeAt(random.IntN(len(text) + 1)).Locals()
		require.Empty(t, a.Unreadable, "%v\n%s", a.Unreadable, text)
	}
	require.Greater(t, warned, 100)
}
