//go:build linux

package repl_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/mnml/mnml/internal/scopes"
	"github.com/mnml/mnml/internal/testbin"
)

func TestCompletion(t *testing.T) {
	p := start(t, setup{files: map[string]string{"some dir/prog(1.l": "42", "quo\"te": ""}})
	completes := func(prompt, typed, want string) {
		t.Helper()
		p.send(typed)
		p.edits(prompt + typed)
		p.send("\t")
		p.edits(prompt + want)
		p.send(ctrlU)
		p.edits(prompt)
	}
	p.enter("(setq größe-total 1)")
	completes(": ", "(+ 'é größ", "(+ 'é größe-total")
	completes(": ", "(flatt", "(flatten")
	completes(": ", ":he", ":help")
	completes(": ", ":doc flatt", ":doc flatten")
	completes(": ", `(load "so`, `(load "some dir/`)
	completes(": ", `(load "some dir/p`, `(load "some dir/prog(1.l`)
	completes(": ", `(load "~/q`, `(load "~/quo\"te`)
	completes(": ", ":load some dir/p", ":load some dir/prog(1.l")
	completes(": ", "(+ 1", "(+ 1  ")
	completes(": ", "(let (((zebra . _) . 1)) zeb", "(let (((zebra . _) . 1)) zebra")

	p.enter("(def f (zucchini)")
	completes(". ", "zuc", "zucchini")
	p.enter("(break))", "(f 1)")
	completes("break: ", "zuc", "zucchini")

	p.send("fold\t\t")
	p.see("foldl foldr")
}

func TestManyCompletionsAreCounted(t *testing.T) {
	p := start(t, setup{})
	p.enter(`(iter (\ (n) (eval (list 'setq (sym (fmt "many%d" n)) n))) (range 100 300))`)
	p.send("many\t\t")
	p.see("many…(101 more)")
	p.edits(": many")
	assert.Equal(t, "> NIL", p.enter(""))
}

func TestLongResults(t *testing.T) {
	p := start(t, setup{width: 50})
	for _, entry := range []string{"(range 0 100000)", "(rep 100000 ^x)", "(pow 7 20000)", "(foldl list 0 (range 0 50000))"} {
		lines := strings.Split(p.enter(entry), "\n")
		assert.Len(t, lines, 31, entry)
		assert.Equal(t, "… cut after 30 lines; (printl @) shows it all", lines[len(lines)-1])
	}
	for line := range strings.Lines(p.enter("(range 1000 1100)")) {
		assert.Regexp(t, `^(> \(|   )\d{4}( \d{4})*\)?\n?$`, line)
	}
	assert.Equal(t, "> 100", p.enter("(len @)"))
}

func TestPicturesAreBounded(t *testing.T) {
	p := start(t, setup{width: 50})
	p.enter(`(def name (n) (sym (fmt "v%d" n)))`, `(def wide (n) (cons (name n) (range 0 99)))`,
		`(def nest (form n) (list 'with '@ form))`, `(map wide (range 0 70))`)
	picture := p.enter(`:env (eval (foldl nest '(\ ()) (range 0 45)))`)
	assert.Contains(t, picture, "… 10 more names")
	assert.Contains(t, picture, "… 5 more frames")
	for line := range strings.Lines(picture) {
		if strings.HasPrefix(line, "│") {
			assert.Equal(t, 50, scopes.Columns(line), line)
			assert.True(t, strings.HasSuffix(line, "│\n"), line)
		}
	}
}

func TestLoadTimeAndStaying(t *testing.T) {
	files := map[string]string{"first.l": `(def double (n) (* 2 n)) (prin "loaded")`, "my (2.l": "(double 4)"}
	p := start(t, setup{args: []string{"-i", "first.l"}, files: files})
	p.see("loaded\n")
	assert.Equal(t, "> 8", p.enter(":load my (2.l"))
	assert.Equal(t, "> 8", p.enter(`:load "~/my (2.l"`))
	assert.Regexp(t, `^> 16\ntook [\d.]+(ns|µs|ms|s)$`, p.enter(":time (double", "@)"))
}

func TestSandboxHoldsAtThePrompt(t *testing.T) {
	p := start(t, setup{args: []string{"--sandbox"}, files: map[string]string{"a.l": "1"}})
	assert.Contains(t, p.enter(":load a.l"), "io error")
}

func TestTimeoutEndsOnlyTheForm(t *testing.T) {
	p := start(t, setup{args: []string{"--timeout", "50ms"}})
	assert.Contains(t, p.enter("(while T)"), "the time is up")
	p.send(ctrlD)
	assert.Zero(t, p.exit())
}

func TestDeepBacktrace(t *testing.T) {
	p := start(t, setup{})
	p.enter(`(def down (n) (if (= n 0) (break) (+ 1 (down (- n 1)))))`, "(down 100)")
	assert.Regexp(t, `(?s)^  in \(down 0\).*\n  … \d+ more calls\n  in the top level at repl:2:1$`, p.enter(":bt"))
}

const pausedScript = `(def f (n)
  (out "log" (break) (prin "n is " n)))
(finally (prinl "cleaned") (f 1) (prinl (slurp "log")))`

func TestBreakInAScript(t *testing.T) {
	onBothEvaluators(t, func(t *testing.T, flags []string) {
		script := setup{args: append(flags, "s.l"), files: map[string]string{"s.l": pausedScript}}
		p := start(t, script)
		p.see("break at s.l:2:14")
		assert.Equal(t, "1\n> 1", p.enter("(prinl (<- 'n 2))"))
		for _, round := range []string{"one", "two", "three"} {
			p.send("(prog (prinl '" + round + " '!) (while T))\r")
			p.see(round + "!")
			assert.Contains(t, p.press(ctrlC), "interrupted")
		}
		p.send(":continue\r")
		assert.Zero(t, p.exit())
		p.see("n is 2\ncleaned\n")

		for keys, status := range map[string]int{ctrlD: 0, ":quit\r": 0, "(quit 3)\r": 3, ":abort\r": 130} {
			p := start(t, script)
			p.send(keys)
			assert.Equal(t, status, p.exit(), "%q", keys)
			p.see("cleaned\n")
			assert.Equal(t, keys == ctrlD, strings.Contains(p.text(0), "n is 1"))
		}
	})
}

func TestBreakLeavesRedirectedOutputAlone(t *testing.T) {
	var output strings.Builder
	p := launch(t, setup{
		args:   []string{"-e", `(let ((n . 1)) (prin "a") (break) (prin n))`},
		adjust: func(cmd *exec.Cmd) { cmd.Stdout = &output },
	})
	p.edits("break: ")
	p.send("(<- 'n 2)\r")
	p.see("> 1\nbreak:")
	p.send(":continue\r")
	assert.Zero(t, p.exit())
	assert.Equal(t, "a2", output.String())
}

func TestBreakWithoutATerminal(t *testing.T) {
	onBothEvaluators(t, func(t *testing.T, flags []string) {
		got := testbin.Run(t, "data\n", append(flags, "-p", "(let ((n . 2)) (list (break) (readline)))")...)
		assert.Equal(t, "(NIL \"data\")\n", got.Stdout)
		assert.Contains(t, got.Stderr, "break at -p:1:22\n")
		assert.Contains(t, got.Stderr, "│ n  integer  2 ")
	})
}
