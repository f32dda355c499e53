package conform

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/mnml/mnml/internal/analysis/outline"
	"github.com/mnml/mnml/internal/cases"
)

// pipeGrace is how long the output is waited for, once the command itself has ended.
const pipeGrace = time.Second

// runCommand runs a case as a script of another implementation.
func (r *Runner) runCommand(ctx context.Context, c cases.Case, scratch string) (Verdict, error) {
	path, folder := filepath.Join(scratch, "case.l"), filepath.Join(scratch, "work")
	if err := errors.Join(os.WriteFile(path, []byte(script(r.Prelude, c.Source)), 0o600), os.Mkdir(folder, 0o700)); err != nil {
		return Verdict{}, err
	}
	var stdout, stderr capture
	cmd := exec.CommandContext(ctx, "sh", "-c", anchored(r.Command)+" "+quoted(absolute(path)))
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = folder, strings.NewReader(c.Input), &stdout, &stderr, pipeGrace
	endAll := inOwnGroup(cmd)
	if err := cmd.Start(); err != nil {
		return Verdict{}, err
	}
	_ = cmd.Wait() // The state tells all that the error would.
	endAll()
	complaint, _, _ := strings.Cut(strings.TrimSpace(stderr.String()), "\n")
	if status := cmd.ProcessState.ExitCode(); (status == 126 || status == 127) && strings.HasPrefix(complaint, "sh: ") {
		return Verdict{}, fmt.Errorf("cannot run the command of --with: %s", complaint)
	}
	return judgeProcess(c, cmd.ProcessState, strings.ReplaceAll(stdout.String(), "\r\n", "\n"), complaint), ctx.Err()
}

// script makes a program that prints the last value of a case, on a line of its own.
func script(prelude, source string) string {
	if prelude != "" {
		prelude += "\n"
	}
	forms := outline.Parse(source).Items
	for len(forms) > 0 && forms[len(forms)-1].Kind == outline.Close { // The C interpreter skips these.
		forms = forms[:len(forms)-1]
	}
	for _, form := range forms {
		if form.Unfinished || form.Head() == "~" { // A list around it could mend what the case means to be wrong.
			return prelude + source
		}
	}
	last := outline.Span{Start: len(source), End: len(source)}
	before, after := "(printl ", ")"
	if len(forms) > 0 {
		last = forms[len(forms)-1].Span
	} else {
		before += "NIL"
	}
	// The C interpreter has a failing status when the last value is NIL, so the script ends with T.
	return prelude + source[:last.Start] + before + source[last.Start:last.End] + after + source[last.End:] + "\nT\n"
}

func judgeProcess(c cases.Case, state *os.ProcessState, output, complaint string) (v Verdict) {
	ending := strings.TrimSuffix(state.String()+": "+complaint, ": ")
	printed := strings.TrimSuffix(output, "\n")
	if c.HasOutput && strings.HasPrefix(printed, c.Output) {
		printed = printed[len(c.Output):]
	} else {
		printed = printed[strings.LastIndexByte(printed, '\n')+1:]
	}
	switch {
	case crashed(state):
		v.compare(false, c.Want, "a crash, "+ending)
	case !state.Success():
		v.compare(strings.HasPrefix(c.Want, "!! "), c.Want, ending)
	case output == "":
		v.compare(false, c.Want, "no output")
	default:
		v.compareValue(c.Want, printed)
	}
	// An implementation may write its complaint to standard output, so only the start is compared.
	if c.HasOutput && !strings.HasPrefix(output, c.Output) {
		v.compareOutput(c.Output, output)
	}
	return v
}

// anchored rewrites the words of a shell command that name files here, as in
// "python3 lisp.py", so that they still do in the empty folder of a case.
func anchored(command string) string {
	var words []string
	for rest := strings.TrimSpace(command); rest != ""; rest = strings.TrimLeft(rest, " \t") {
		word, plain := shellWord(rest)
		rest = rest[len(word):]
		// Without a slash, the first word is looked for in PATH, and one that a folder has is more likely a subcommand.
		info, err := os.Stat(plain)
		if err == nil && !filepath.IsAbs(plain) && (strings.Contains(plain, "/") || len(words) > 0 && !info.IsDir()) {
			word = quoted(absolute(plain))
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

// shellWord returns the first word of a command as it is written, and without its quotes.
func shellWord(command string) (word, plain string) {
	var text []byte
	var quote byte
	i := 0
	for ; i < len(command) && (quote != 0 || command[i] != ' ' && command[i] != '\t'); i++ {
		switch c := command[i]; {
		case c == '\\' && quote != '\'' && i+1 < len(command):
			i++
			text = append(text, command[i])
		case quote != 0 && c == quote:
			quote = 0
		case quote == 0 && (c == '\'' || c == '"'):
			quote = c
		default:
			text = append(text, c)
		}
	}
	return command[:i], string(text)
}

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return path
}

func quoted(word string) string { return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'" }
