package cli_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/mnml/mnml/internal/testbin"
)

// TestScripts runs testdata/*.txtar through the real binary, on each evaluator.
// There, "mnml ARG..." must exit with 0, and "exits N ARG..." with N.
func TestScripts(t *testing.T) {
	binary := testbin.Path(t)
	for name, evaluator := range map[string]string{"default": "--crawl=false", "crawl": "--crawl"} {
		exits := func(ts *testscript.TestScript, negated bool, args []string) {
			if negated {
				ts.Fatalf("name the status: exits N ARG...")
			}
			status := 0
			var exit *exec.ExitError
			if err := ts.Exec(binary, append([]string{evaluator}, args[1:]...)...); errors.As(err, &exit) {
				status = exit.ExitCode()
			} else {
				ts.Check(err)
			}
			if strconv.Itoa(status) != args[0] {
				ts.Fatalf("the exit status is %d, not %s", status, args[0])
			}
		}
		t.Run(name, func(t *testing.T) {
			testscript.Run(t, testscript.Params{
				Dir: "testdata",
				Setup: func(env *testscript.Env) error {
					env.Setenv("PATH", filepath.Dir(binary)+string(os.PathListSeparator)+env.Getenv("PATH"))
					return nil
				},
				Cmds: map[string]func(*testscript.TestScript, bool, []string){
					"exits": exits,
					"mnml": func(ts *testscript.TestScript, negated bool, args []string) {
						exits(ts, negated, append([]string{"0"}, args...))
					},
				},
			})
		})
	}
}
