package interp_test

import (
	"fmt"
	"io"
	"io/fs"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/interp"
)

// TestEachGrantOnItsOwn tries everything with each grant, on a folder, a program and a server of its own.
func TestEachGrantOnItsOwn(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("TMPDIR", t.TempDir())
	t.Setenv("MNML_TEST_GRANT", "seen")
	self, err := os.Executable()
	require.NoError(t, err)
	server := httptest.NewServer(http.NotFoundHandler())
	defer server.Close()
	port := server.Listener.Addr().(*net.TCPAddr).Port

	reads := []string{
		`(slurp "a.l")`, `(load "a.l")`, `(in "a.l" (read))`, `(dir ".")`, `(exists? "a.l")`,
		"'`(slurp \"a.l\")", `'(~(load "a.l"))`, `(eval '(slurp "a.l") NIL)`,
		`(fs:stat "a.l")`, `(fs:read "a.l")`, `(fs:glob "*.l")`, `(fs:walk ".")`, `(fs:cwd)`, `(path:abs "a.l")`, `(hash:file 'md5 "a.l")`,
	}
	writes := []string{
		`(spit "b" "1")`, `(out "b" (prin 1))`, `(out "+b" (prin 1))`, `(unlink "old")`,
		`(fs:mkdir "d")`, `(fs:copy "a.l" "d/a")`, `(fs:move "d/a" "d/b")`, `(fs:remove "d" '((recursive . T)))`, `(fs:with-temp list)`,
	}
	processes := []string{
		`(run self '("-test.run=^$") NIL)`, `(wait (spawn self '("-test.run=^$") NIL))`, `(pipe)`,
		`(proc:run (list self "-test.run=^$"))`, `(proc:kill (spawn self '("-test.run=^$") NIL))`,
	}
	network := []string{
		`(close (listen 0))`, fmt.Sprintf(`(close (connect "127.0.0.1" "%d"))`, port),
		fmt.Sprintf(`(http/get "127.0.0.1" "%d" "/" list)`, port), fmt.Sprintf(`(http:request "GET" "%s")`, server.URL),
	}
	tried := strings.Join(slices.Concat(reads, writes, processes, network), " ")
	for _, name := range builtins.Names() {
		if module, _, _ := strings.Cut(name, ":"); slices.Contains([]string{"fs", "proc", "http"}, module) {
			assert.Contains(t, tried, "("+name, "a name of the system needs a row here")
		}
	}
	for name, grant := range map[string]struct {
		config  interp.Config
		allowed [][]string
	}{
		"none":        {},
		"files":       {interp.Config{Files: true}, [][]string{reads, writes}},
		"fs":          {interp.Config{FS: fstest.MapFS{"a.l": {Data: []byte("1")}}}, [][]string{reads}},
		"processes":   {interp.Config{Processes: true}, [][]string{processes}},
		"network":     {interp.Config{Network: true}, [][]string{network}},
		"environment": {config: interp.Config{Environment: true}},
	} {
		t.Run(name, func(t *testing.T) {
			require.NoError(t, os.RemoveAll("b"))
			require.NoError(t, os.WriteFile("a.l", []byte("1"), 0o600))
			require.NoError(t, os.WriteFile("old", nil, 0o600))
			in := withGlobals(t, grant.config, map[string]any{"self": self})
			for _, group := range [][]string{reads, writes, processes, network} {
				for _, text := range group {
					if contains(grant.allowed, text) {
						eval(t, in, text)
						continue
					}
					refusal := failure(t, in, text)
					assert.ErrorIs(t, refusal, interp.IOError, text)
					assert.ErrorIs(t, refusal, fs.ErrPermission, text)
				}
			}
			_, err := os.Stat("b")
			assert.Equal(t, grant.config.Files, err == nil)
			assert.Equal(t, grant.config.Environment, !eval(t, in, "ENV").IsNil())
			assert.Equal(t, grant.config.Environment, as[string](t, in, `(assoc "MNML_TEST_GRANT" ENV)`) == "seen")
			assert.Equal(t, interp.IOError, failure(t, in, `(exec self '("-test.run=^$") NIL)`).Kind)
			assert.NoError(t, in.Close())
		})
	}
}

func contains(groups [][]string, text string) bool {
	return slices.Contains(slices.Concat(groups...), text)
}

func TestClockChanceAndPathsNeedNoGrant(t *testing.T) {
	const text = `(time:now) (time:sleep 0) (rand:token 4) (hash:text 'md5 "a") (url:parse "a?b=c")
		(list (time:format "%H" 0 "Asia/Tokyo") (path:base (path:join "a" "b")))`
	assert.Equal(t, `("09" "b")`, eval(t, interp.New(interp.Config{}), text).String())
}

func TestSandboxKeepsTheBuiltInLibrary(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "mine.l"), []byte("42"), 0o600))
	t.Setenv("MNML_SCRIPT_PATH", dir)
	inEachMode(t, interp.Config{}, func(t *testing.T, config interp.Config) {
		assert.Equal(t, "T", eval(t, interp.New(config), `(load "@lib/test.l" 'math) (assert:equal 2 (+ 1 1))`).String())
	})
	for _, config := range []interp.Config{{}, {Files: true}, {Environment: true}} {
		assert.Equal(t, interp.IOError, failure(t, interp.New(config), `(load "@lib/mine.l")`).Kind)
	}
	assert.Equal(t, 42, as[int](t, interp.New(interp.Config{Files: true, Environment: true}), `(load "@lib/mine.l")`))
}

func TestFSIsAllThatIsSeen(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.MkdirAll(filepath.Join(dir, "granted", "lib"), 0o700))
	for name, text := range map[string]string{
		"outside.l": "1", "granted/top.l": "2", "granted/lib/a.l": `(load "../top.l")`,
		"granted/lib/up.l": `(load "../../outside.l")`, "granted/lib/bad.l": "\n (car 1 2)",
	} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	t.Chdir(dir)
	in := withGlobals(t, interp.Config{FS: os.DirFS("granted")}, map[string]any{"absolute": filepath.Join(dir, "outside.l")})
	assert.Equal(t, 2, as[int](t, in, `(load "lib/a.l")`))
	assert.Equal(t, "lib/bad.l:2:2", filepath.ToSlash(failure(t, in, `(load "lib/bad.l")`).Position.String()))
	assert.ErrorIs(t, failure(t, in, `(slurp "outside.l")`), fs.ErrNotExist)
	for _, text := range []string{`(slurp "../outside.l")`, `(slurp absolute)`, `(load absolute)`, `(load "lib/up.l")`, `(dir "..")`} {
		assert.Equal(t, interp.IOError, failure(t, in, text).Kind, text)
	}
}

func TestCloseClosesWhatAProgramLeftOpen(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer func() { assert.NoError(t, listener.Close()) }()
	_, port, _ := strings.Cut(listener.Addr().String(), ":")
	in := withGlobals(t, interp.Config{Network: true}, map[string]any{"port": port})
	eval(t, in, `(out (connect "127.0.0.1" port) (prin "hi"))`)
	require.NoError(t, in.Close())
	connection, err := listener.Accept()
	require.NoError(t, err)
	text, err := io.ReadAll(connection)
	require.NoError(t, err)
	assert.Equal(t, "hi", string(text))
	assert.NoError(t, connection.Close())
	assert.Equal(t, 3, as[int](t, in, "(+ 1 2)"))
}
