package resolve_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/value"
)

// stacks returns tall stacks that share their lower frames. Most frames are empty, and a few are wide.
func stacks(random *rand.Rand, names []*value.Symbol) []*closure.Frame {
	all := []*closure.Frame{nil}
	for range 300 {
		outer := all[max(0, len(all)-1-random.IntN(3))]
		scope := &closure.Scope{Static: true, Outer: outer.ScopeOrNil()}
		for range []int{70, 3, 2, 0}[min(random.IntN(60), 3)] {
			scope.Names = append(scope.Names, names[random.IntN(len(names))])
		}
		scope.Visible = random.IntN(len(scope.Names) + 1)
		all = append(all, &closure.Frame{Scope: scope, Outer: outer, Values: make([]value.Value, len(scope.Names))})
	}
	return all
}

func TestANameIsResolvedToWhatTheCrawlFinds(t *testing.T) {
	m, random := session.New(session.Config{}).Machine, rand.New(rand.NewPCG(1, 2))
	var names []*value.Symbol
	for _, c := range "abcdefgh" {
		names = append(names, m.Intern(string(c)))
	}
	closure.Declare(names)
	for range 30 {
		all, survey := stacks(random, names), resolve.NewSurvey(m)
		for range 500 {
			stack, name := all[random.IntN(len(all))], names[random.IntN(len(names))]
			want, scope := stack.Find(&m.Heap, name), stack.ScopeOrNil()
			for _, unit := range []resolve.Unit{resolve.Form(m, name.Value(), scope, 0), survey.Form(name.Value(), scope, 0)} {
				got := unit.Root.(*resolve.Name)
				require.Equal(t, want.Frame == nil, got.IsGlobal())
				if want.Frame == nil {
					continue
				}
				place := got.Local
				if require.Equal(t, want.IsLater(), place == nil); place == nil {
					place = &got.Later[0]
				}
				require.True(t, *place == resolve.Place{Scope: want.Frame.Scope, Index: want.Index, Distance: want.Distance})
			}
		}
	}
}

// wideLet binds n functions, each of which reads the first binding, calls a global and is called once.
func wideLet(n int) []byte {
	var text strings.Builder
	text.WriteString("(def same (x) x) (let ((first . 1)")
	for i := range n {
		fmt.Fprintf(&text, ` (f%d . (\ () (same first))) (v%[1]d . (f%[1]d))`, i)
	}
	return []byte(text.String() + ") v0)")
}

func TestTheStepsForALetGrowWithItsSize(t *testing.T) {
	const size = 4000
	s := session.New(session.Config{Limits: budget.Limits{Steps: 200 * size}})
	v, err := s.EvalText(t.Context(), "a.l", wideLet(size))
	require.Nil(t, err)
	require.EqualValues(t, 1, v.Int())
}

func BenchmarkWideLet(b *testing.B) {
	for _, n := range []int{500, 2000, 8000, 32000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for text := wideLet(n); b.Loop(); {
				_, err := session.New(session.Config{}).EvalText(b.Context(), "a.l", text)
				require.Nil(b, err)
			}
		})
	}
}
