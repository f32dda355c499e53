package check

import (
	"regexp"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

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
