//go:build unix

package host_test

import (
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/value"
)

func TestEachGrantStandsAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("f", []byte("1"), 0o600))
	port := webServer(t, func(http.ResponseWriter, *http.Request) {})
	programs := map[string][]string{
		"Files": {`(in "f" (read))`, `(slurp "f")`, `(dir ".")`, `(exists? "f")`, `(load "f")`, `(out "g")`, `(out "+g")`, `(spit "g" "")`, `(unlink "g")`,
			`(fs:stat "f")`, `(fs:read "f")`, `(hash:file 'md5 "f")`, `(fs:glob "*")`, `(fs:walk ".")`, `(fs:cwd)`, `(path:abs "f")`,
			`(fs:mkdir "d")`, `(fs:copy "f" "c")`, `(fs:move "c" "m")`, `(fs:remove "m")`, `(fs:with-temp list)`, `(out "/dev/fd/1")`},
		"Processes": {`(run "true" NIL NIL)`, `(wait (spawn "true" NIL NIL))`, `(pipe)`, `(proc:run '("true"))`},
		"Network": {`(listen 0)`, fmt.Sprintf(`(connect "127.0.0.1" %d)`, port), fmt.Sprintf(`(http/get "127.0.0.1" %d "/" list)`, port),
			fmt.Sprintf(`(http:request "GET" "http://127.0.0.1:%d")`, port)},
	}
	only := map[string]host.Grants{"Files": {Files: true}, "Processes": {Processes: true}, "Network": {Network: true}}
	allBut := map[string]host.Grants{
		"Files":     {Processes: true, Network: true, Environment: true},
		"Processes": {Files: true, Network: true, Environment: true},
		"Network":   {Files: true, Processes: true, Environment: true},
	}
	for grant, list := range programs {
		for _, program := range list {
			require.ErrorIs(t, newLisp(t, host.Config{Grants: allBut[grant]}).fails(value.IOError, "%s", program), fs.ErrPermission)
			newLisp(t, host.Config{Grants: only[grant]}).eval("%s", program)
		}
	}
	require.ErrorIs(t, newLisp(t, host.Config{Grants: allBut["Processes"]}).fails(value.IOError, `(proc:kill 0 0)`), fs.ErrPermission)
	require.ErrorIs(t, newLisp(t, host.Config{Grants: allBut["Network"]}).fails(value.IOError, `(http/serve 0 list)`), fs.ErrPermission)
}

func TestTheSandboxRefusesExecEvenToTheCommand(t *testing.T) {
	l := newLisp(t, host.Config{})
	l.Host.AllowExec = true
	require.ErrorIs(t, l.fails(value.IOError, `(exec "false" NIL NIL)`), fs.ErrPermission)
}

func TestTheSystemsDescriptorsAreOutOfReach(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "private"))
	require.NoError(t, err)
	l := newLisp(t, host.Config{Grants: everything})
	for _, program := range []string{`(in %d)`, `(out %d)`, `(dup %d)`, `(close %d)`, `(select '(%d) car car)`, `(accept %d)`} {
		require.Contains(t, l.fails(value.IOError, program, file.Fd()).Message, "is not open")
	}
	require.NoError(t, file.Close())
}

func TestTheEnvironmentNeedsItsGrant(t *testing.T) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	require.NoError(t, os.WriteFile(filepath.Join(home, "f"), []byte("at home"), 0o600))
	const printHome = `(run "/bin/sh" '("-c" "echo $HOME") NIL)`

	with := newLisp(t, host.Config{Grants: everything})
	require.Equal(t, `"at home"`, with.eval(`(slurp "~/f")`))
	require.Equal(t, fmt.Sprintf("(0 %q)", home), with.eval(printHome))

	without := newLisp(t, host.Config{Grants: host.Grants{Files: true, Processes: true}})
	require.Equal(t, "(0 NIL)", without.eval(printHome))
	refused := []string{`(slurp "~/f")`, `(exists? "~/f")`, `(dir "~/")`, `(spit "~/f" "")`, `(out "~/f")`, `(unlink "~/f")`, `(run "~/f" NIL NIL)`,
		`(fs:stat "~/f")`, `(fs:glob "~/*")`, `(fs:walk "~/")`, `(path:abs "~/f")`, `(fs:copy "~/f" "~/g")`, `(fs:remove "~/f")`}
	require.Equal(t, `"1\n"`, without.eval(`(get (proc:run '("/bin/sh" "-c" "echo $HOME$A") '((env (A . 1)))) 'out)`))
	require.Equal(t, fmt.Sprintf("(%q)", filepath.Join(home, "f")), with.eval(`(fs:glob "~/*")`))
	if _, err := os.Stat("/proc/self/environ"); err == nil {
		refused = append(refused, `(slurp "/proc/self/environ")`, `(hash:file 'md5 "/proc/self/environ")`,
			fmt.Sprintf(`(fs:copy "/proc/self/environ" %q)`, filepath.Join(home, "copy")))
	}
	for _, program := range refused {
		require.Contains(t, without.fails(value.IOError, "%s", program).Message, "does not allow the environment")
	}
}

func TestAGrantedFSHidesTheSystemsFiles(t *testing.T) {
	folder := t.TempDir()
	t.Chdir(folder)
	require.NoError(t, os.WriteFile("real", []byte("private"), 0o600))
	l := newLisp(t, host.Config{Grants: host.Grants{FS: fstest.MapFS{"d/a": {Data: []byte("one\ntwo")}, "b": {}}}})
	require.Equal(t, `("one\ntwo" "one" ("b" "d") ("a") T NIL)`,
		l.eval(`(list (slurp "./d/../d/a") (in "d/a" (readline)) (dir ".") (dir "d/") (exists? "b") (exists? ""))`))
	require.Equal(t, `(("b" "d/a") ("d/a") 7 "." NIL NIL)`,
		l.eval(`(list (fs:walk ".") (fs:glob "**/a") (get (fs:stat "d/a") 'size) (fs:cwd) (fs:stat "real") (fs:glob "../*"))`))
	both := newLisp(t, host.Config{Grants: host.Grants{Files: true, FS: l.Host.FS}})
	require.ErrorIs(t, both.fails(value.IOError, `(fs:copy "real" "copy")`), fs.ErrNotExist)
	both.eval(`(fs:copy "d/a" "copy")`)
	require.FileExists(t, "copy")
	for _, path := range []string{"real", filepath.Join(folder, "real"), "../" + filepath.Base(folder) + "/real", "~/real"} {
		require.Equal(t, "NIL", l.eval(`(exists? %q)`, path))
		require.ErrorIs(t, l.fails(value.IOError, `(slurp %q)`, path), fs.ErrNotExist)
	}
	for _, program := range []string{`(spit "real" "")`, `(out "real")`, `(unlink "real")`, `(fs:remove "real")`, `(fs:copy "b" "c")`, `(fs:mkdir "e")`} {
		require.ErrorIs(t, l.fails(value.IOError, "%s", program), fs.ErrPermission)
	}
}
