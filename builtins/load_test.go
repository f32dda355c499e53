package builtins_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/value"
)

func TestLoadFindsFiles(t *testing.T) {
	dir := inFolderOf(t, map[string]string{
		"app/main.l":       `(list (load "sub/a.l") (load "b.l"))`,
		"app/sub/a.l":      `(list (load "b.l") (load "../b.l"))`,
		"app/sub/b.l":      `'inner`,
		"app/b.l":          "\uFEFF'outer\r\n",
		"app/broken.l":     `(load "sub/throws.l")`,
		"app/sub/throws.l": `(throw 1)`,
		"b.l":              `'top`,
		"home/rc.l":        `(load "rc2.l")`,
		"home/rc2.l":       `'home`,
		"first/rev.l":      `(load "helper.l")`,
		"first/helper.l":   `'first`,
		"second/rev.l":     `'shadowed`,
		"second/x/y.l":     `'second`,
	})
	t.Setenv("HOME", filepath.Join(dir, "home"))
	t.Setenv("USERPROFILE", filepath.Join(dir, "home"))
	t.Setenv("MNML_SCRIPT_PATH", strings.Join([]string{"", "absent", "first", filepath.Join(dir, "second")}, string(os.PathListSeparator)))
	inEachMode(t, func(t *testing.T, config session.Config) {
		for program, want := range map[string]string{
			`(load "app/main.l")`: "((inner outer) outer)",
			`(load "~/rc.l")`:     "home",
			`(load "@lib/rev.l")`: "first",
			`(load "@lib/x/y.l")`: "second",
			`(load "@lib/has.l")`: "has",
			`(catch (\ (_) (load "b.l")) (load "app/broken.l"))`:                   "top",
			`(catch car (load "app/broken.l")) (catch list (load "app/broken.l"))`: "(1)",
			`(load "` + filepath.ToSlash(dir) + `/app/b.l")`:                       "outer",
		} {
			assert.Equal(t, want, newLisp(t, config).outcome(program), program)
		}
	})
}

func TestLinkedScriptLoadsItsRealNeighbours(t *testing.T) {
	inFolderOf(t, map[string]string{"project/tool.l": `(load "part.l")`, "project/part.l": "'found", "self.l": `(load "alias.l")`})
	if err := os.Symlink("project/tool.l", "tool"); err != nil {
		t.Skip("no symbolic links here:", err)
	}
	require.NoError(t, os.Symlink("self.l", "alias.l"))
	l := newLisp(t, session.Config{Host: host.Config{Grants: host.Grants{Files: true}}})
	assert.Equal(t, "found", l.outcome(`(load "tool")`))
	assert.Equal(t, "io error: load cycle: self.l -> alias.l", l.outcome(`(load "self.l")`))
}

func TestLoadCycle(t *testing.T) {
	inFolderOf(t, map[string]string{"main.l": `(load "a.l")`, "a.l": `(list 'a (load "b.l"))`, "b.l": `(list 'b (load "./a.l"))`})
	inEachMode(t, func(t *testing.T, config session.Config) {
		want := "io error: load cycle: a.l -> b.l -> a.l"
		if config.Compat {
			want = "(a (b NIL))"
		}
		assert.Equal(t, want, newLisp(t, config).outcome(`(load "main.l")`))
	})
}

func TestErrorInALoadedFileHasItsPosition(t *testing.T) {
	inFolderOf(t, map[string]string{"bad.l": "1\n  (/ 1 0)"})
	inEachMode(t, func(t *testing.T, config session.Config) {
		l := newLisp(t, config)
		_, err := l.EvalText(t.Context(), "main.l", []byte(`(load "bad.l")`))
		require.NotNil(t, err)
		at, _ := l.Sources.Locate(err.Pos)
		assert.Equal(t, "bad.l", at.Source.Name)
		assert.Equal(t, []int{2, 3}, []int{at.Line, at.Column})
	})
}

func TestRunFileFailsOnAMissingFileInEveryMode(t *testing.T) {
	inFolderOf(t, nil)
	inEachMode(t, func(t *testing.T, config session.Config) {
		l := newLisp(t, config)
		got := l.show(l.Do(t.Context(), func() value.Value { return builtins.RunFile(&l.Kit, "absent.l") }))
		assert.Contains(t, got, "io error: cannot read absent.l")
	})
}

func TestLoadObeysTheGrants(t *testing.T) {
	inFolderOf(t, map[string]string{"own/rev.l": "'own", "a.l": "'disk"})
	t.Setenv("MNML_SCRIPT_PATH", "own")
	given := fstest.MapFS{"a.l": {Data: []byte(`(load "sub/b.l")`)}, "sub/b.l": {Data: []byte(`(load "../c.l")`)}, "c.l": {Data: []byte("'given")}}
	for _, c := range []struct {
		grants          host.Grants
		library, script string
	}{
		{host.Grants{}, "rev", "io"},
		{host.Grants{Environment: true}, "rev", "io"},
		{host.Grants{Files: true}, "rev", "disk"},
		{host.Grants{Files: true, Environment: true}, "own", "disk"},
		{host.Grants{FS: given}, "rev", "given"},
	} {
		l := newLisp(t, session.Config{Host: host.Config{Grants: c.grants}})
		assert.Equal(t, c.library, l.outcome(`(load "@lib/rev.l")`), "%+v", c.grants)
		assert.Equal(t, c.script, l.outcome(`(catch car (load "a.l"))`), "%+v", c.grants)
		assert.Equal(t, "io", l.outcome(`(catch car (load "@lib/../absent.l"))`), "%+v", c.grants)
		assert.Equal(t, c.grants.Environment, l.outcome(`(assoc "MNML_SCRIPT_PATH" ENV)`) == `"own"`, "%+v", c.grants)
	}
}

func TestResolveLoadRunsNothing(t *testing.T) {
	inFolderOf(t, map[string]string{"app/a.l": "(setq ran T)"})
	l := newLisp(t, session.Config{Host: host.Config{Grants: host.Grants{Files: true}}})

	script, err := builtins.ResolveLoad(&l.Kit, l.String("a.l"), "app")
	require.Nil(t, err)
	assert.Equal(t, []string{filepath.Join("app", "a.l"), "app", "(setq ran T)"}, []string{script.Path, script.Dir, string(script.Text)})

	module, err := builtins.ResolveLoad(&l.Kit, l.String("@lib/test.l"), "app")
	require.Nil(t, err)
	assert.ElementsMatch(t, []string{"test:run", "test:slabdelta", "assert:equal", "assert:predicate"}, module.Names)
	assert.Equal(t, "(NIL NIL)", l.outcome("(list ran test:run)"))
}
