package trace

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/cases"
	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/internal/testbin"
)

func recordText(t *testing.T, text string) *Recording {
	t.Helper()
	recording, err := Record(t.Context(), Program{Name: "t.l", Text: []byte(text)})
	require.NoError(t, err)
	return recording
}

// recordLexical makes only one of the two runs, and with no limit of time, for programs that are slow to record.
func recordLexical(t *testing.T, text string) *Run {
	return record(t.Context(), Program{Name: "t.l", Text: []byte(text)}, placesOf([]byte(text)), false).run
}

func (run *Run) end() Step { return run.Steps[len(run.Steps)-1] }

func (run *Run) written() string {
	var all strings.Builder
	for _, output := range run.Output {
		all.WriteString(output.Text)
	}
	return all.String()
}

func (run *Run) cells(frame, now int) []int {
	cells := slices.Clone(run.Frames[frame].Values)
	for _, change := range run.Frames[frame].Changes {
		if change.Step <= now {
			cells[change.Index] = change.Value
		}
	}
	return cells
}

func (run *Run) items(id, now int) []int {
	items := slices.Clone(run.Values[id].Items)
	for _, edit := range run.Values[id].Edits {
		if edit.Step <= now {
			items = slices.Replace(items, edit.Index, edit.Index+edit.Drop, edit.Items...)
		}
	}
	return items
}

// show writes a value that has no cycle, with a function as the frame that it captured.
func (run *Run) show(id, now int) string {
	var parts []string
	for _, item := range run.items(id, now) {
		parts = append(parts, run.show(item, now))
	}
	switch v := run.Values[id]; v.Kind {
	case Atom:
		return v.Text
	case String:
		return parts[0]
	case Function:
		return fmt.Sprintf("λF%d", run.Stacks[v.Stack].Frame)
	case Pair:
		return "(" + strings.Join(parts, " . ") + ")"
	default:
		return "<" + strings.Join(append([]string{v.Text}, parts...), " ") + ">"
	}
}

// story writes the steps of some kinds, one a line.
func (run *Run) story(kinds ...StepKind) (lines []string) {
	for now, step := range run.Steps {
		if len(kinds) > 0 && !slices.Contains(kinds, step.Kind) {
			continue
		}
		words := []string{string(step.Kind), string(step.Detail), step.Text, run.show(step.Value, now)}
		if step.Frame != Globals {
			words = append(words, fmt.Sprintf("F%d", step.Frame))
		}
		lines = append(lines, strings.Join(strings.Fields(strings.Join(words, " ")), " "))
	}
	return lines
}

// livingAt returns the frames within reach at the step that writes a text.
func (run *Run) livingAt(t *testing.T, text string) (living []int) {
	i := slices.IndexFunc(run.Output, func(o Output) bool { return o.Text == text })
	require.GreaterOrEqual(t, i, 0, "nothing writes %q", text)
	for id, f := range run.Frames {
		if now := run.Output[i].Step; id != Globals && f.First <= now && now <= f.Last {
			living = append(living, id)
		}
	}
	return living
}

func TestSteps(t *testing.T) {
	run := recordText(t, `(def counter (n) (\ () (<- 'n (+ n 1)))) (setq a (counter 5)) (a)`).Lexical
	assert.Equal(t, []string{
		"start", "assign global counter λF0",
		"enter", "enter", "lookup counter λF0", "push F1", "capture λF1", "result λF1 F1", "assign global a λF1",
		"enter", "lookup a λF1", "push F2", "enter", "enter", "lookup n 5 F1", "result 6", "assign n 6 F1", "result 5 F2",
		"end 5",
	}, run.story())
}

func TestStepsOfEachKind(t *testing.T) {
	for name, c := range map[string]struct {
		program string
		kinds   []StepKind
		want    []string
	}{
		"a let binds in order": {
			`(let ((a . 1) ((b c) . '(2 3))) c)`, []StepKind{Push, Bind, Lookup},
			[]string{"push F1", "bind F1", "bind F1", "lookup c 3 F1"},
		},
		"a later binding": {
			`(let ((f . (\ () g)) (g . 1)) (f))`, []StepKind{Lookup},
			[]string{"lookup f λF1 F1", "lookup later g 1 F1"},
		},
		"the library and nothing": {
			`(list car nope)`, []StepKind{Lookup},
			[]string{"lookup library car <builtin car>", "lookup unbound nope NIL"},
		},
		"a head that some frame has bound": {
			`(let ((car . 1)) 2) (car NIL)`, []StepKind{Lookup}, []string{"lookup library car <builtin car>"},
		},
		"tail calls": {
			`(def f (n) (if (> n 0) (f (- n 1)) 'done)) (f 2)`, []StepKind{Push},
			[]string{"push F1", "push tail F2", "push tail F3"},
		},
		"callbacks are no tail calls": {`(map (\ (x) (+ x 1)) '(1 2))`, []StepKind{Push}, []string{"push F1", "push F2"}},
		"fluid": {
			`(setq a 1) (fluid ((a . 2) (b . 3)) a)`, []StepKind{Assign, Lookup},
			[]string{"assign global a 1", "assign fluid a 2", "assign fluid b 3", "lookup a 2", "assign restore a 1", "assign restore b"},
		},
		"fluid left by an error": {
			`(setq a 1) (catch car (fluid ((a . 2)) (throw '(5))))`, []StepKind{Assign, Unwind},
			[]string{"assign global a 1", "assign fluid a 2", "unwind", "assign restore a 1"},
		},
		"with and a given stack": {
			`(with '((a . 1)) (eval 'a '((a . 2))) a)`, []StepKind{Push, Lookup},
			[]string{"push F1", "lookup a 2 F2", "lookup a 1 F1"},
		},
		"a curried call": {
			`(def f (a b) a) ((f 1) 2)`, []StepKind{Push, Lookup}, []string{"lookup f λF0", "push F2", "lookup a 1 F1"},
		},
		"forms that are rewritten": {
			`(load '(control for)) (for ((i . (range 0 2))) (when i 1 i) 5)`, []StepKind{Push, Lookup, Result},
			[]string{
				"result (for . NIL)", "push F1", "lookup i 0 F1", "lookup i 0 F1", "result 0",
				"push F2", "lookup i 1 F2", "lookup i 1 F2", "result 1", "result NIL",
			},
		},
		"built code": {
			`(eval (list '+ 1 2))`, []StepKind{Result},
			[]string{"result (+ . (1 . (2 . NIL)))", "result (+ 1 2) 3", "result 3"},
		},
	} {
		t.Run(name, func(t *testing.T) { assert.Equal(t, c.want, recordText(t, c.program).Lexical.story(c.kinds...)) })
	}
}

func TestTitles(t *testing.T) {
	run := recordText(t, `(def f (g n) (g n)) (setq id (\ (x) x)) (id 1) ((f id) 2) (map id '(3)) (load 'control) (for ((i . '(4))) (let () (id i)))`).Lexical
	var titles []string
	for _, f := range run.Frames {
		titles = append(titles, f.Title)
	}
	assert.Equal(t, []string{
		"globals", "call of id", "curried call of f", "call of f", "call of g", "call of a lambda", "round of a loop", "let", "call of id",
	}, titles)
}

func TestLifetimes(t *testing.T) {
	const adder = `(def adder (n) (\ (x) (+ x n))) `
	for name, c := range map[string]struct {
		program string
		living  []int
	}{
		"a call that is over":      {`(def f (n) n) (f 1) (prin "?")`, nil},
		"a call that waits":        {`(def g () (prin "?")) (def f (n) (g) n) (f 1)`, []int{1, 2}},
		"a tail call":              {`(def g () (prin "?")) (def f (n) (g)) (f 1)`, []int{2}},
		"a global's closure":       {adder + `(setq a (adder 1)) (prin "?")`, []int{1}},
		"a closure that is let go": {adder + `(setq a (adder 1)) (setq a 0) (prin "?")`, nil},
		"a discarded closure":      {adder + `(prog (adder 1) (prin "?"))`, nil},
		"an operand":               {adder + `(nil? (cons (adder 1) (prin "?")))`, []int{1}},
		"in a list":                {adder + `(setq a (list 1 (list (adder 1)))) (prin "?")`, []int{1}},
		"in a table":               {adder + `(setq a (table)) (put a 1 (adder 1)) (prin "?")`, []int{1}},
		"replaced in a table":      {adder + `(setq a (table)) (put a 1 (adder 1)) (put a 1 0) (prin "?")`, nil},
		"joined to a list":         {adder + `(setq a (list 1)) (conc a (list (adder 1))) (prin "?")`, []int{1}},
		"in a curried builtin":     {adder + `(setq a (map (adder 1))) (prin "?")`, []int{1}},
		"a cycle":                  {`(let ((f . (\ () f))) 1) (prin "?")`, nil},
		"beneath a kept frame":     {`(let ((a . 1)) (let ((b . 2)) (setq f (\ () b)))) (prin "?")`, []int{1, 2}},
		"left by an error":         {`(def f (n) (throw n) 1) (catch (\ (e) (prin "?")) (f 1))`, []int{2}},
		"a callback that is over":  {`(map (\ (x) (if (= x 2) (prin "?"))) '(1 2))`, []int{2}},
	} {
		t.Run(name, func(t *testing.T) { assert.Equal(t, c.living, recordText(t, c.program).Lexical.livingAt(t, "?")) })
	}
}

func TestValuesThatChange(t *testing.T) {
	run := recordText(t, `(setq t (table)) (setq s (cons ^a NIL)) (setq all (list t s)) (prin 1) (put t 'k 5) (conc s "b") (prin 2)`).Lexical
	all := run.cells(Globals, len(run.Steps))[2]
	assert.Equal(t, `(<table> . ("a" . NIL))`, run.show(all, run.Output[0].Step))
	assert.Equal(t, `(<table k 5> . ("ab" . NIL))`, run.show(all, run.Output[1].Step))
}

func TestDifferences(t *testing.T) {
	for program, want := range map[string][]string{
		`(setq n 1) (def f () n) (let ((n . 2)) (f))`:           {"n"},
		`(def f () n) (let ((n . NIL)) (f))`:                    {"n"}, // the same value, from another binding
		`(def f () (car '(1))) (let ((car . cdr)) (f))`:         {"car"},
		`(let ((n . 1)) (setq f (\ () n))) (let ((n . 2)) (f))`: nil,
		// --compat evaluates these operands in the other order.
		`(def f (n) n) (def g (n) n) (list (f 1) (g 2))`: nil,
		// A local function calls itself, and a caller binds its name. Under --compat only a tail call keeps to it.
		`(def f () (let ((go . (\ (n) (if (> n 0) (list (go (- n 1))))))) (go 1))) (let ((go . 1)) (f))`: {"go"},
		`(def f () (let ((go . (\ (n) (if (> n 0) (go (- n 1)))))) (go 1))) (let ((go . 1)) (f))`:        nil,
	} {
		recording := recordText(t, program)
		var names []string
		for _, step := range recording.Differences {
			names = append(names, recording.Lexical.Steps[step].Text)
		}
		assert.Equal(t, want, names, program)
		last := recording.Matches[len(recording.Matches)-1]
		assert.Len(t, recording.Lexical.Steps, last.Lexical+last.Length, "the ends are paired")
		assert.Len(t, recording.Compat.Steps, last.Compat+last.Length, "the ends are paired")
	}
}

func TestPlacesCountAsJavaScriptDoes(t *testing.T) {
	recording := recordText(t, "\uFEFF# é \xff\r\n(list \"😀\" here)")
	text, err := json.Marshal(recording.Source)
	require.NoError(t, err)
	var source string
	require.NoError(t, json.Unmarshal(text, &source))
	lookup := recording.Lexical.Steps[2]
	assert.Equal(t, "here)", string(utf16.Decode(utf16.Encode([]rune(source))[lookup.At:])))
}

func TestProblems(t *testing.T) {
	const program = "(def f (a b) (list a b))\n(f 1)\n(def g () nope)\n(prnl 1)"
	run := recordText(t, program).Lexical
	require.Len(t, run.Problems, 3)
	for i, want := range []struct{ place, message string }{
		{"(f 1)", "warning: this call of f is missing b"},
		{"nope", "--check: nope is not bound"},
		{"(prnl", "unbound error: prnl is not bound"},
	} {
		assert.Equal(t, strings.Index(program, want.place), run.Problems[i].At)
		assert.Contains(t, run.Problems[i].Message, want.message)
	}
	assert.Contains(t, run.Problems[2].Hints[0], "prinl")
	assert.Equal(t, Failed, run.end().Detail)
}

func TestSandbox(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	run := recordLexical(t, fmt.Sprintf(`(out %q (prinl 1))`, path))
	assert.Contains(t, run.end().Text, "io error")
	assert.NoFileExists(t, path)
}

func TestLimits(t *testing.T) {
	for program, want := range map[string]string{
		`(while T (catch car (+ 1 2)))`:                  "at most 100,000 steps",
		`(def f (n) (+ 1 (f n))) (f 1)`:                  "at most 100,000 steps",
		`(while T (setq a (range 0 900)))`:               "too many to record",
		"(while T " + strings.Repeat("long", 9999) + ")": "too many to record",
		`(setq s (fmt "%9999s" 1)) (while T (prin s))`:   "wrote more than 256 KiB",
		`(setq s "ab") (while T (setq s (append s s)))`:  "it ", // runs out of memory, or of steps of work
	} {
		run := recordLexical(t, program)
		assert.Equal(t, Cut, run.end().Detail, program)
		assert.Contains(t, run.end().Text, want, program)
		assert.LessOrEqual(t, len(run.Steps), MaxSteps)
		assert.LessOrEqual(t, len(run.written()), maxOutput)
	}
	_, err := Record(t.Context(), Program{Text: make([]byte, MaxSource+1)})
	require.ErrorIs(t, err, ErrTooLong)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Record(ctx, Program{Text: []byte("(while T)")})
	require.ErrorIs(t, err, context.Canceled)
}

func TestSizeGrowsWithTheChanges(t *testing.T) {
	size := func(depth int) int {
		text, err := json.Marshal(recordLexical(t, fmt.Sprintf(
			`(def f (n all) (if (= n 0) 0 (+ 1 (f (- n 1) (cons (\ () n) all))))) (f %d NIL)`, depth)))
		require.NoError(t, err)
		return len(text)
	}
	assert.Less(t, size(800), size(200)*9/2)
}

// Recording must not change what a program does, and each recording must agree with itself.
func TestConformanceCases(t *testing.T) {
	all, err := cases.Load(os.DirFS(filepath.Join(testbin.Root(), "conformance")))
	require.NoError(t, err)
	files := []string{"calls.txt", "closures.txt", "control.txt", "forms.txt", "scope.txt", "values.txt"}
	checked := 0
	for _, c := range all {
		if !slices.Contains(files, filepath.Base(c.File)) || strings.Contains(c.Source, "000") || strings.Contains(c.Source, "(break") {
			continue // Long loops would only be cut, slowly. A break prints nothing here.
		}
		checked++
		t.Run(c.Title, func(t *testing.T) {
			recording := recordText(t, c.Source)
			for compat, run := range map[bool]*Run{false: recording.Lexical, true: recording.Compat} {
				if run.end().Detail != Cut {
					assertSameAsUnrecorded(t, c.Source, compat, run)
					assertConsistent(t, run)
				}
			}
		})
	}
	assert.Greater(t, checked, 100)
}

func assertSameAsUnrecorded(t *testing.T, program string, compat bool, run *Run) {
	var output strings.Builder
	s := session.New(session.Config{Host: host.Config{Stdout: &output, Stderr: &output, Args: []string{"t.l"}}, Crawl: true, Compat: compat})
	_, err := s.EvalText(t.Context(), "t.l", []byte(program))
	assert.Equal(t, output.String(), run.written())
	if err != nil && err.Kind.Catchable() {
		assert.Equal(t, err.Error(), run.end().Text)
	} else {
		assert.Empty(t, run.end().Detail, run.end().Text)
	}
}

// assertConsistent searches at every step for what can be reached, which the recorder is careful not to do.
func assertConsistent(t *testing.T, run *Run) {
	for now, step := range run.Steps[:min(len(run.Steps), 500)] {
		frames := run.reachable(now)
		for id, f := range run.Frames {
			isLiving := f.First <= now && now <= f.Last
			require.True(t, isLiving || !frames[id], "step %d reaches the frame %d, %+v", now, id, f)
		}
		if step.Kind == Assign || step.Kind == Lookup && (step.Detail == "" || step.Detail == Later) {
			require.Equal(t, step.Text, run.Frames[step.Frame].Names[step.Index], "step %d", now)
			require.Equal(t, step.Value, run.cells(step.Frame, now)[step.Index], "step %d", now)
			require.True(t, frames[step.Frame], "step %d", now)
		}
	}
}

// reachable returns the frames that the globals, the stack and the value of a step lead to.
func (run *Run) reachable(now int) map[int]bool {
	frames, values := map[int]bool{}, map[int]bool{}
	var visitValues func(ids []int)
	visitStack := func(id int) {
		for more := true; more; more, id = id != EmptyStack, run.Stacks[id].Beneath {
			if frame := run.Stacks[id].Frame; !frames[frame] {
				frames[frame] = true
				visitValues(run.cells(frame, now))
			}
		}
	}
	visitValues = func(ids []int) {
		for _, id := range ids {
			if !values[id] {
				values[id] = true
				visitStack(run.Values[id].Stack)
				visitValues(run.items(id, now))
			}
		}
	}
	visitStack(run.Steps[now].Stack)
	visitValues([]int{run.Steps[now].Value})
	return frames
}
