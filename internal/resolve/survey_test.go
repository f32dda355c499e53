package resolve_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/value"
)

// scopeTree returns the stages of some lets that stand on each other at random.
func scopeTree(random *rand.Rand, names []*value.Symbol) []*closure.Scope {
	scopes := []*closure.Scope{nil}
	for range 12 {
		outer, frame := scopes[random.IntN(len(scopes))], make([]*value.Symbol, random.IntN(4))
		for i := range frame {
			frame[i] = names[random.IntN(len(names))]
		}
		for visible := range len(frame) + 1 {
			scopes = append(scopes, &closure.Scope{Names: frame, Visible: visible, Static: true, Outer: outer})
		}
	}
	return scopes
}

func laterScopes(name *resolve.Name) (scopes []*closure.Scope) {
	for _, place := range name.Later {
		scopes = append(scopes, place.Scope)
	}
	return slices.Compact(scopes)
}

func TestSurveyFindsWhatTheCrawlFinds(t *testing.T) {
	m, random := session.New(session.Config{}).Machine, rand.New(rand.NewPCG(1, 2))
	names := []*value.Symbol{m.Intern("a"), m.Intern("b"), m.Intern("c")}
	closure.Declare(names)
	for range 100 {
		scopes, survey := scopeTree(random, names), resolve.NewSurvey(m)
		for range 200 {
			scope, name := scopes[random.IntN(len(scopes))], names[random.IntN(len(names))].Value()
			want := resolve.Form(m, name, scope, 0).Root.(*resolve.Name)
			got := survey.Form(name, scope, 0).Root.(*resolve.Name)
			require.Equal(t, want.Local == nil, got.Local == nil)
			require.True(t, want.Local == nil || *want.Local == *got.Local)
			require.True(t, slices.Equal(laterScopes(want), laterScopes(got)))
		}
	}
}
