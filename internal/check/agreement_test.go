package check

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/value"
)

// generator writes programs in which every form is evaluated once, and a lambda that has a name only once all the lets around it are complete.
type generator struct {
	*rand.Rand
	functions int
	inInit    bool
}

func (g *generator) form(depth int) string {
	names := []string{"a", "b", "c", "global"}
	g.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	if depth == 0 {
		return []string{"1", "'" + names[0], "global", names[0]}[g.IntN(4)]
	}
	inner := func() string { return g.form(g.IntN(depth)) }
	initialiser := func() string {
		defer func(outer bool) { g.inInit = outer }(g.inInit)
		g.inInit = true
		return inner()
	}
	g.functions++
	f := fmt.Sprint("f", g.functions)
	switch g.IntN(7) {
	case 0:
		return fmt.Sprintf("(let ((%s . %s) ((%s . _) . %s)) %s)", names[0], initialiser(), names[1], initialiser(), inner())
	case 1:
		if g.inInit {
			break
		}
		return fmt.Sprintf(`(let ((%s . (\ () %s)) (%s . %s)) (%[1]s))`, f, inner(), names[0], initialiser())
	case 2:
		return fmt.Sprintf(`((\ (%s %s) %s) %s %s)`, names[0], names[1], inner(), inner(), inner())
	case 3:
		return fmt.Sprintf("(prog (def %s (a global) %s) (%[1]s 1 %[3]s))", f, inner(), inner())
	case 4:
		return fmt.Sprintf("(<- '%s %s)", names[0], inner())
	case 5:
		return fmt.Sprintf("(match %s (%s . 1) (_ . %s))", "(list "+inner()+")", names[0], inner())
	}
	return fmt.Sprintf("(list %s %s)", inner(), inner())
}

func TestAgreesWithStrictRuns(t *testing.T) {
	g, failures := generator{Rand: rand.New(rand.NewPCG(1, 2))}, 0
	const programs = 2000
	for range programs {
		text := "(setq global 1) " + g.form(5)
		_, err := session.New(session.Config{Crawl: true, Strict: true}).EvalText(t.Context(), "main.l", []byte(text))
		result := checkText(text, Options{})
		if err == nil {
			require.Equal(t, 0, result.Status, "%s\n%s", text, result.Stdout)
			continue
		}
		failures++
		require.Equal(t, value.UnboundError, err.Kind, text)
		require.Equal(t, 1, result.Status, text)
		require.True(t, strings.Contains(result.Stdout, " "+err.Name+" ") || strings.Contains(result.Stdout, " "+err.Name+","),
			"%s\n%s", text, result.Stdout)
	}
	assert.InDelta(t, programs/2, failures, programs*0.4, "both outcomes are tried")
}
