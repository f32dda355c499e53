//go:build linux

package repl_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"golang.org/x/sys/unix"

	"github.com/mnml/mnml/internal/testbin"
)

// spin prints "spinning" from text that does not hold that word, and never ends.
const spin = `(prog (prinl "spin" "ning") (while T))`

func TestLeavingRestoresTheTerminal(t *testing.T) {
	for keys, status := range map[string]int{ctrlD: 0, "x\x7f" + ctrlD: 0, ":quit\r": 0, "(quit 7)\r": 7, "(list 1\r" + ctrlD: 0} {
		p := start(t, setup{})
		assert.NotEqual(t, p.mode, p.currentMode())
		p.send(keys)
		assert.Equal(t, status, p.exit(), "%q", keys)
	}
}

func TestSignalsRestoreTheTerminal(t *testing.T) {
	for _, args := range [][]string{nil, {"-e", "(break)"}} {
		for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGHUP} {
			p := start(t, setup{args: args})
			assert.NoError(t, p.cmd.Process.Signal(signal))
			assert.Equal(t, 128+int(signal), p.exit())
		}
	}
	p := start(t, setup{})
	assert.NoError(t, p.cmd.Process.Signal(syscall.SIGQUIT))
	assert.NotZero(t, p.exit())
}

func TestTerminationCleansUp(t *testing.T) {
	p := start(t, setup{})
	p.send(`(finally (prinl "clean" "ed") ` + spin + ")\r")
	p.see("spinning")
	assert.NoError(t, p.cmd.Process.Signal(syscall.SIGTERM))
	assert.Equal(t, 143, p.exit())
	p.see("cleaned")
}

func TestCtrlCDropsTheEntry(t *testing.T) {
	p := start(t, setup{})
	p.enter("(setq a")
	p.send("1")
	p.edits(". 1")
	p.press(ctrlC)
	assert.Equal(t, "> NIL", p.enter("a"))

	prompts := p.prompts
	assert.NoError(t, p.cmd.Process.Signal(syscall.SIGINT))
	p.awaitPrompt(prompts)
	assert.Equal(t, "> 3", p.enter("(+ 1 2)"))
}

func TestCtrlCInterruptsAndKeepsDefinitions(t *testing.T) {
	onBothEvaluators(t, func(t *testing.T, flags []string) {
		p := start(t, setup{args: flags})
		p.enter("(def keep () 42)")
		for round := range 3 {
			p.send(bracketed(fmt.Sprintf("(finally (setq cleaned %d) (prinl \"round \" %[1]d) (while T))\n(def keep () 0)\n", round)))
			p.see(fmt.Sprintf("round %d\n", round))
			assert.Contains(t, p.press(ctrlC), "interrupted")
			assert.Equal(t, fmt.Sprintf("> (42 %d)", round), p.enter("(list (keep) cleaned)"))
		}
	})
}

func TestProgramsReadTheTerminal(t *testing.T) {
	p := start(t, setup{})
	ask := func(n int) {
		p.send(fmt.Sprintf("(prog (prinl 'ask %d) (readline))\r", n))
		p.see(fmt.Sprintf("ask%d\n", n))
	}
	ask(1)
	assert.Equal(t, p.mode, p.currentMode())
	assert.Equal(t, `> "Ann"`, p.press("Anx\x7fn\r"))
	ask(2)
	p.press(ctrlD)
	p.see("> EOF")
	ask(3)
	assert.Contains(t, p.press(ctrlC), "interrupted")
	assert.Equal(t, "> 3", p.enter("(+ 1 2)"), "the read that was interrupted takes no line")
}

func TestKeysTypedAheadAreKept(t *testing.T) {
	p := start(t, setup{})
	p.send(`(prog (prinl "wait" "ing") (while (not (exists? "go"))))` + "\r")
	p.see("waiting")
	p.send("(+ 20 22)\r" + ctrlD)
	p.see("(+ 20 22)")
	assert.NoError(t, os.WriteFile(filepath.Join(p.home, "go"), nil, 0o600))
	assert.Zero(t, p.exit())
	p.see("> 42")
}

func TestPaste(t *testing.T) {
	const program = "(def\tadd (a\tb)\n\t(+\ta\tb))\n(setq s \"x\ty\n\tz\")\n(list (add 1\t2) s)\n"
	for name, keys := range map[string]string{
		"bracketed": bracketed(strings.ReplaceAll(program, "\n", "\r")),
		"plain":     strings.ReplaceAll(program, "\n", "\r"),
		"CRLF":      strings.ReplaceAll(program, "\n", "\r\n"),
	} {
		t.Run(name, func(t *testing.T) {
			p := start(t, setup{})
			p.press(keys)
			p.see(`> (3 "x\ty\n\tz")`)
		})
	}
}

func TestPastedLineStaysEditable(t *testing.T) {
	p := start(t, setup{})
	p.send("(list ")
	p.edits(": (list ")
	assert.Equal(t, `> ("a\t↵␀\eb")`, p.press(bracketed("\"a\t↵␀\x1bb\"")+")\r"))
	assert.Equal(t, "> 3", p.press("(+ 1\t2)\r"))
}

func TestLongPaste(t *testing.T) {
	var program strings.Builder
	program.WriteString("(setq sum 0)\r")
	for i := range 500 {
		fmt.Fprintf(&program, "(setq\tsum\r\t(+ sum\t%d))\r", i)
	}
	program.WriteString(`(list 'total sum (len "` + strings.Repeat("x", 10000) + "\"))\r")
	p := start(t, setup{})
	p.press(bracketed(program.String()))
	p.see("> (total 124750 10000)")
}

func TestEditingWrappedAndWideText(t *testing.T) {
	p := start(t, setup{width: 20})
	p.send(`len "` + strings.Repeat("漢", 20) + `")`)
	p.see(`")`)
	p.press(ctrlA + "(\r")
	p.see(": (len \"漢漢漢漢漢漢\n漢漢漢漢漢漢漢漢漢漢\n漢漢漢漢\")\n> 20\n")
}

func TestSearchFindsTextThatIsNotASCII(t *testing.T) {
	p := start(t, setup{})
	p.enter(`"ééé x"`)
	assert.Equal(t, `> "ééé xZ"`, p.press(ctrlR+"x\x06Z\r"))
	p.enter(`"日本語 x"`)
	p.send(ctrlR + "x")
	p.see(": (reverse-i-search)`x': \"日本語 x\"\n")
	assert.Equal(t, `> "日本語 x"`, p.press("\r"))
	assert.Equal(t, `> "日本-語 x"`, p.press(ctrlR+"語\x06\x02-\r"))
	p.send(ctrlD)
	assert.Zero(t, p.exit())
}

func TestSearchKeys(t *testing.T) {
	const ctrlG, ctrlS = "\x07", "\x13"
	for keys, want := range map[string]string{
		ctrlR + "a" + ctrlR + ctrlR + ctrlR: "> a1", ctrlR + "a" + ctrlR + ctrlR + ctrlS: "> a2", ctrlR + "ab\x7f" + ctrlR: "> a2",
		"'ke" + ctrlR + "a" + ctrlG + "pt": "> kept", "'kept" + ctrlR: "> kept", ctrlR + "none": "", ctrlR + "1\x1b[Fx": "> a1x",
	} {
		p := start(t, setup{files: map[string]string{historyFile: "# mnml history 1\n'a1\n'a2\n'b\n'a3\n"}})
		assert.Equal(t, want, p.press(keys+"\r"), "%q", keys)
	}
}

func TestASignalEndsASearch(t *testing.T) {
	p := start(t, setup{})
	p.send(ctrlR + "é")
	p.see("`é':")
	assert.NoError(t, p.cmd.Process.Signal(syscall.SIGTERM))
	assert.Equal(t, 143, p.exit())
}

func TestUnknownKeysInsertNothing(t *testing.T) {
	p := start(t, setup{})
	for _, sequence := range []string{
		"[1;3C", "[1;2A", "[3;5~", "[15;2~", "[27;5;13~", "[97;5u", "O2P", "OM", "[[A", "[2$", "[I", "[<0;1;1M", "[?1;2c",
		"x", "é", "\x1b[C", "]11;rgb:0/0/0\a", "P>|term\x1b\\", "[1;",
	} {
		assert.Equal(t, "> 12", p.press("12\x1b"+sequence+"\r"), "%q", sequence)
	}
	assert.Equal(t, "> (1 32 4)", p.press("list 1 2 4\x1b[H(\x1b[4~)\x1b[1;3D\x1bOD\x1b[D3\r"))
}

// Liner gives up on a terminal that has no columns, and leaves its reader running.
func TestThePromptOutlivesAFailureOfTheEditor(t *testing.T) {
	p := start(t, setup{})
	resize := func(width uint16) {
		assert.NoError(t, unix.IoctlSetWinsize(int(p.slave.Fd()), unix.TIOCSWINSZ, &unix.Winsize{Row: 24, Col: width}))
	}
	p.enter("'remembered")
	p.send("(lost")
	p.edits(": (lost")
	resize(0)
	p.see("the line editor failed, and has dropped this entry\n:")
	resize(80)
	p.press("1\r")
	for range 3 {
		assert.Equal(t, "> remembered", p.press(ctrlR+"mem\r"))
	}
	p.send(ctrlD)
	assert.Zero(t, p.exit())
}

func TestCtrlZWithoutAShellGoesOn(t *testing.T) {
	p := start(t, setup{})
	p.send("(+ 1")
	p.see(": (+ 1") // liner shows its prompt just before it takes Ctrl-Z from the terminal
	p.send(ctrlZ + " 2)\r")
	p.see("> 3")
}

func TestTerminalsWithoutEditing(t *testing.T) {
	for name, s := range map[string]setup{"dumb": {env: []string{"TERM=dumb"}}, "no size": {width: -1, env: []string{"NO_COLOR=1"}}} {
		t.Run(name, func(t *testing.T) {
			p := launch(t, s)
			p.edits(": ")
			p.send("(+ 1\t2\r")
			p.edits(". ")
			p.send(")\r")
			p.see("> 3\n:")
			p.send(ctrlC)
			p.see("^C\n:")
			p.send(spin + "\r")
			p.see("spinning")
			p.send(ctrlC)
			p.see("interrupted")
			p.edits(": ")
			p.send(ctrlD)
			assert.Zero(t, p.exit())
			assert.NotContains(t, string(p.raw), "\x1b")
		})
	}
}

func TestColour(t *testing.T) {
	for noColour, coloured := range map[string]bool{"": true, "1": false} {
		p := start(t, setup{env: []string{"NO_COLOR=" + noColour}})
		for _, entry := range []string{"(setq a 1)", "(nope)", ":env", ":why a", ":help", "(break)"} {
			before := len(p.raw)
			p.enter(entry)
			assert.Equal(t, coloured, strings.Contains(string(p.raw[before:]), "\x1b[0m"), entry)
		}
	}
}

func TestPipedInput(t *testing.T) {
	got := testbin.Run(t, "(+ a\r\n 1)\n(readline)\ndata\n(nope)\n:why a\n(list", "-i", "-e", "(setq a 1)")
	assert.Equal(t, "> 2\n> \"data\"\n  globals: found\na is 1, from the globals, at distance 0.\n", got.Stdout)
	assert.Contains(t, got.Stderr, "repl:4:1: unbound error")
	assert.Contains(t, got.Stderr, "repl:6:1: syntax error")
	assert.Zero(t, got.Status)
}
