package interp_test

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/interp"
)

// samples make one value of every kind, and the ones that are hard to walk.
var samples = []string{
	"NIL", "T", "_", "0", "2", "-1", "4611686018427387903", "-9223372036854775808", "(pow 10 40)", "1.5", "-1e300",
	"^a", "(chr 56575)", "'name", `(append "a%d(" NIL)`, "(list ^a ^b)", "(list 1 2)", "(cons 1 2)", "(cons ^a 2)",
	"(list (cons 'k 1))", `(list (cons "k" "v"))`, "(table '((1 . 2)))", `(json:parse "false")`,
	"car", "if", "eval", "(+ 1)", `(\ (x) x)`, `(\ (a b) a)`, `(\ X X)`,
	"(ring (list 1 2))", "(ring (list ^a))", "(ring (list (cons 'k 1)))", "(let ((l . (list 'list))) (conc l (list l)))",
	"(let ((t . (table))) (put t 1 t))", `(let ((f . (\ () f))) f)`, "(share 40 1)", "(share 40 'k)", "(nest 40 1)",
	"(vec:of '(1 2))", "(let ((v . (vec:of NIL))) (vec:push v v))", "(heap:make <)", "go-struct", `(get go-struct "Lines")`, "go-nil",
}

// plausible values stand beside each sample, so that it gets past the checks of the other arguments.
var plausible = []string{"2", `"a"`, "'(1 2)", "list", "index"}

// argumentLists returns each subject in each place: among plausible values, and in all places at once.
func argumentLists(count int, subjects []string) (lists [][]string) {
	others := [][]string{nil}
	for i := 1; i < count; i++ {
		var longer [][]string
		for _, list := range others {
			for j, v := range plausible {
				if i <= 2 || j == len(longer)%len(plausible) {
					longer = append(longer, append(slices.Clip(list), v))
				}
			}
		}
		others = longer
	}
	for _, subject := range subjects {
		lists = append(lists, slices.Repeat([]string{subject}, count))
		for place := 0; place < count && count > 1; place++ {
			for _, list := range others {
				lists = append(lists, slices.Insert(slices.Clone(list), place, subject))
			}
		}
	}
	return lists
}

// callsOf returns calls of a predefined name with the globals that subjects names. A name
// that takes forms also gets each value as its form, put there while reading.
func callsOf(t *testing.T, name string, subjects []string) (calls []string, takesForms bool) {
	m := session.New(session.Config{}).Machine
	fn := m.Intern(name).Global
	if !kit.IsCallable(fn) {
		require.Contains(t, []string{"ARGV", "ENV", "CONFIG", "math:pi"}, name)
		return nil, false
	}
	arity := machine.ArityOf(fn)
	takesForms = arity.TakesForms || m.SpecialForm(fn, m.List(fn, fn)) != nil
	most := arity.Max
	if most < 0 || arity.TakesForms {
		most = max(arity.Min+1, 2)
	}
	calls = []string{"(" + name + ")", "(" + name + strings.Repeat(" 1", most+1) + ")"}
	for count := max(arity.Min, 1); count <= min(most, 4); count++ {
		for _, list := range argumentLists(count, subjects) {
			calls = append(calls, fmt.Sprintf("(%s %s)", name, strings.Join(list, " ")))
			if takesForms {
				calls = append(calls, fmt.Sprintf("(%s `%s)", name, strings.Join(list, " `")))
			}
		}
	}
	for _, subject := range subjects {
		calls = append(calls, fmt.Sprintf("(%s . `%s)", name, subject))
	}
	return calls, takesForms
}

func defineSamples(t *testing.T, in *interp.Interp, makers []string) (names []string) {
	eval(t, in, shapes+"(setq index (table))")
	require.NoError(t, in.Define("go-struct", interp.Ref{To: newCart()}))
	require.NoError(t, in.Define("go-nil", interp.Ref{To: (*cart)(nil)}))
	for i, maker := range makers {
		names = append(names, fmt.Sprintf("sample-%d", i))
		eval(t, in, fmt.Sprintf("(setq %s %s)", names[i], maker))
	}
	return names
}

func requireLispOutcome(t *testing.T, in *interp.Interp, call string) {
	ctx := t.Context()
	if strings.HasPrefix(call, "(time:sleep ") { // Waiting takes no steps, so only a context ends it.
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Millisecond)
		defer cancel()
	}
	_, err := in.Eval(ctx, call)
	if failed, ok := errors.AsType[*interp.Error](err); err != nil && (!ok || failed.Kind == interp.InternalError) {
		t.Errorf("%s: %v", call, err)
	}
}

// The step budget ends a call that has no end, so a loop that takes no steps shows as a hang.
func TestEveryBuiltinWithEveryKindOfValue(t *testing.T) {
	inEachMode(t, interp.Config{MaxSteps: 500}, func(t *testing.T, config interp.Config) {
		for _, name := range builtins.Names() {
			in := interp.New(config)
			calls, takesForms := callsOf(t, name, defineSamples(t, in, samples))
			if config.Crawl && !takesForms {
				continue // the other two modes cover both evaluators' calls of a function
			}
			for _, call := range calls {
				requireLispOutcome(t, in, call)
			}
		}
	})
}

// With Go's limit lowered, a builtin that recurses over its argument ends the test with a stack overflow.
func TestEveryBuiltinWithADeepValue(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	in := interp.New(interp.Config{MaxSteps: 200_000})
	eval(t, in, shapes+"(setq index (table)) (setq deep (nest 20000 1))")
	for _, name := range builtins.Names() {
		calls, takesForms := callsOf(t, name, []string{"deep"})
		if takesForms || name == "conc" { // they could change deep, and deep code is TestNestingInSource's
			continue
		}
		for _, call := range calls[:min(len(calls), 5)] {
			requireLispOutcome(t, in, call)
		}
	}
}
