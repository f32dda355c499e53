package closure_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/seeded"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/value"
)

var names = []string{"a", "b", "c", "d", "e"}

// model is what each name means on a stack, worked out from the bottom up: whatever is bound last wins.
type model struct{ visible, later map[string]*value.Value }

func (m model) place(name string) *value.Value {
	if place := m.visible[name]; place != nil {
		return place
	}
	return m.later[name]
}

// drawStack makes a stack in which every binding has a value of its own.
func drawStack(t *rapid.T, s *session.Session, withLater bool) (stack *closure.Frame, m model) {
	m = model{map[string]*value.Value{}, map[string]*value.Value{}}
	for range rapid.IntRange(0, 40).Draw(t, "frames") {
		bound := rapid.SliceOfN(rapid.SampledFrom(names), 0, 6).Draw(t, "names")
		scope, made := &closure.Scope{Origin: closure.Let, Visible: len(bound)}, len(bound)
		if withLater {
			scope.Visible = rapid.IntRange(0, len(bound)).Draw(t, "visible")
			made = rapid.IntRange(scope.Visible, len(bound)).Draw(t, "made")
		}
		stack = closure.New(&s.Heap, scope, stack, len(bound))
		closure.Unmake(stack.Values[made:])
		for i, name := range bound {
			scope.Names = append(scope.Names, s.Intern(name))
			if i < scope.Visible {
				m.visible[name] = &stack.Values[i]
			} else if i < made {
				m.later[name] = &stack.Values[i]
			}
			if i < made {
				stack.Values[i] = value.Int(int64(s.NewStamp()))
			}
		}
		closure.Declare(scope.Names)
	}
	return stack, m
}

func find(s *session.Session, stack *closure.Frame, name string) *value.Value {
	if found := stack.Find(&s.Heap, s.Intern(name)); found.Frame != nil {
		return found.Place()
	}
	return nil
}

func TestFindTakesTheFirstMatchAndThenTheLaterBindings(t *testing.T) {
	seeded.Check(t, 500, func(t *rapid.T) {
		s := session.New(session.Config{})
		stack, m := drawStack(t, s, true)
		for _, name := range names {
			require.Same(t, m.place(name), find(s, stack, name), name)
			if found := stack.Find(&s.Heap, s.Intern(name)); found.Frame != nil {
				require.Equal(t, m.visible[name] == nil, found.IsLater())
				require.Same(t, found.Frame, stack.Up(found.Distance))
				require.Same(t, found.Frame, stack.Far(found.Distance))
			}
		}
	})
}

func TestAStackMadeFromAViewIsACopyThatMeansTheSame(t *testing.T) {
	seeded.Check(t, 500, func(t *rapid.T) {
		s := session.New(session.Config{})
		stack, m := drawStack(t, s, true)
		mentioned := map[*value.Symbol]bool{}
		for _, name := range names {
			mentioned[s.Intern(name)] = true
		}
		view := stack.View(&s.Heap, mentioned)
		copied, ok := closure.FromList(&s.Heap, view)
		require.True(t, ok)
		require.True(t, s.Equal(view, copied.View(&s.Heap, nil)))
		for _, name := range names {
			if want, got := m.place(name), find(s, copied, name); want == nil {
				require.Nil(t, got)
			} else {
				require.NotSame(t, want, got)
				require.Equal(t, want.Int(), got.Int())
			}
		}
	})
}

func TestOverSharesTheCapturedBindingsAndThenTheCallers(t *testing.T) {
	seeded.Check(t, 500, func(t *rapid.T) {
		s := session.New(session.Config{})
		captured, first := drawStack(t, s, false)
		caller, second := drawStack(t, s, false)
		stack := closure.Over(&s.Heap, &closure.Scope{}, captured, caller)
		for _, name := range names {
			require.Same(t, model{first.visible, second.visible}.place(name), find(s, stack, name), name)
			require.Same(t, first.place(name), find(s, captured, name), "the captured stack is as it was")
		}
	})
}

func TestOverKeepsARecursionsStackShort(t *testing.T) {
	s := session.New(session.Config{})
	push := func(name string, outer *closure.Frame) *closure.Frame {
		scope := &closure.Scope{Names: []*value.Symbol{s.Intern(name)}, Visible: 1}
		closure.Declare(scope.Names)
		return closure.New(&s.Heap, scope, outer, 1)
	}
	first := push("first", nil)
	stack := first
	for range 10_000 {
		stack = push("n", closure.Over(&s.Heap, &closure.Scope{}, nil, stack))
	}
	found := stack.Find(&s.Heap, s.Intern("first"))
	require.Same(t, &first.Values[0], found.Place())
	require.Less(t, found.Distance, 100)
}
