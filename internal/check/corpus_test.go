package check

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/cases"
	"github.com/mnml/mnml/internal/testbin"
)

func TestNoAlarmOnTheProjectsPrograms(t *testing.T) {
	t.Chdir(testbin.Root())
	// It shows a binding that a closure does not see.
	onPurpose := map[string]string{"examples/closures.l": "warning: a is bound but never used"}
	for _, dir := range []string{"lib", "bench", "examples"} {
		var programs []string
		require.NoError(t, filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
			if filepath.Base(path) == "embed" { // Its Go program checks its rule, with the names that it defines.
				return fs.SkipDir
			}
			if filepath.Ext(path) == ".l" {
				programs = append(programs, path)
			}
			return err
		}))
		require.NotEmpty(t, programs, dir)
		var all string
		for _, path := range programs {
			result := run(path)
			if all += result.Stdout; onPurpose[filepath.ToSlash(path)] == "" {
				assert.Equal(t, testbin.Result{}, result, path)
			} else {
				assert.Regexp(t, `^\S+ `+onPurpose[filepath.ToSlash(path)]+`\n$`, result.Stdout)
			}
		}
		assert.Equal(t, all, run(programs...).Stdout, "all of %s at once", dir)
	}
}

// The cases that succeed are correct programs, but some show on purpose what a mistake does.
func TestAlarmsOnTheConformanceCases(t *testing.T) {
	onPurpose := map[string]string{
		"Minima.l: a local function is shielded from a later redefinition":                        "3:10: warning: a is bound but never used",
		"Minima.l: def captures nothing, even inside a let":                                       "1:26: error: def captures nothing",
		"Minima.l: setq is global, even under a local":                                            "1:28: warning: setq sets the global a",
		"Ysharp: three functions share a private counter":                                         "5:64: error: count is not bound",
		"Lyng: arguments, then the closure's ancestry, then the globals":                          "2:8: warning: a is bound but never used",
		"Lyng: the caller's ancestry is searched only under --compat":                             "3:8: warning: who is bound but never used",
		"Lyng: a callback sees where it was made, not the helper that runs it":                    "1:31: warning: contract is bound but never used",
		"ECMAScript theory: the downward funarg":                                                  "2:23: warning: x is bound but never used",
		"ECMAScript theory: the upward funarg":                                                    "2:8: warning: x is bound but never used",
		"ECMAScript theory: static and dynamic scope side by side":                                "3:14: warning: a is bound but never used",
		"ECMAScript theory: closures made in a loop share an outer binding, and own an inner one": "3:29: warning: the loop on line 2 changes i",
		"an unbound name is NIL":                                                                  "1:7: error: nothing is not bound",
		"a curried function holds its arguments as a frame":                                       "2:1: warning: this call of add is missing b",
		"let binds in order":                        "1:30: error: a is bound twice",
		"a lambda keeps the binding made before it": "1:31: error: a is bound twice",
	}
	for _, name := range []string{"closures.txt", "language.txt", "library.txt"} {
		text, err := os.ReadFile(filepath.Join(testbin.Root(), "conformance", name))
		require.NoError(t, err)
		all, err := cases.Parse(string(text))
		require.NoError(t, err)
		for _, c := range all {
			if !strings.HasPrefix(c.Want, "=>") {
				continue
			}
			if said, want := checkText(c.Source, Options{}).Stdout, onPurpose[c.Title]; want == "" {
				assert.Empty(t, said, c.Title)
			} else {
				assert.Regexp(t, "^main.l:"+want+".*\n$", said, c.Title)
			}
		}
	}
}

// The blocks of a page share one interpreter, and show mistakes of scope on purpose. A block that
// expects an error, and a form whose value is shown, are no programs that a warning could help.
func TestNoAlarmOfCallsOrKindsOnTheManual(t *testing.T) {
	t.Chdir(testbin.Root())
	pages, err := filepath.Glob("docs/*.md")
	require.NoError(t, err)
	block, ofScope := regexp.MustCompile("(?s)```lisp([^\n]*)\n(.*?)```"), regexp.MustCompile(`never used|setq sets|the loop on`)
	for _, page := range append(pages, "README.md") {
		text, err := os.ReadFile(page)
		require.NoError(t, err)
		programs := []string{""}
		for _, found := range block.FindAllStringSubmatch(string(text), -1) {
			switch code := found[2]; {
			case found[1] == "":
				programs[0] += code
			case filepath.Base(page) != "check.md" && !strings.Contains(found[1], "compat") && !showsWarningOf(text, found[1]):
				programs = append(programs, code)
			}
		}
		for _, program := range programs {
			for _, p := range problemsOf(program) {
				line, _, _ := strings.Cut(program[p.End:], "\n")
				shown := strings.Contains(line, "# !!") || strings.Contains(line, "# =>") && strings.Contains(p.Message, "does nothing")
				if p.Severity == Warning && !shown && !ofScope.MatchString(p.Message) {
					t.Errorf("%s: %s: %s", page, program[p.Start:p.End], p.Message)
				}
			}
		}
	}
}

// showsWarningOf reports whether a page prints a warning about the block that is marked file=NAME.
func showsWarningOf(page []byte, marks string) bool {
	_, name, isFile := strings.Cut(marks, "file=")
	return isFile && regexp.MustCompile(`(?m)^`+regexp.QuoteMeta(name)+`:\d+:\d+: warning`).Match(page)
}
