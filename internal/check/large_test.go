package check

import (
	"fmt"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// numbered writes a text n times, with %d counting from 0.
func numbered(format string, n int) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(strings.ReplaceAll(format, "%d", fmt.Sprint(i)))
	}
	return text.String()
}

type largeSource struct {
	name     string
	text     func(n int) string
	problems func(n int) int
}

func largeSources() []largeSource {
	one, each := func(int) int { return 1 }, func(n int) int { return n + 1 }
	nested := func(name, opening, closing string, problems func(int) int) largeSource {
		return largeSource{name, func(n int) string {
			return "(\\ (x) " + numbered(opening, n) + "(list x missing)" + strings.Repeat(closing, n) + ")"
		}, problems}
	}
	repeated := func(name, before, item, after string, problems func(int) int) largeSource {
		return largeSource{name, func(n int) string { return before + numbered(item, n) + after + " missing" }, problems}
	}
	return []largeSource{
		nested("calls", "(car ", ")", one),
		nested("heads", "(", ")", one),
		nested("lets", "(let ((a%d . x)) (eval a%d) ", ")", one),
		nested("initialisers", "(let ((y . (prog y ", "))) y)", each),
		nested("lambdas", "(\\ forms x ", ")", one),
		nested("defs", "(def f%d (x) ", ")", one),
		nested("loops", "(while (<- 'x x) ", ")", one),
		nested("malformed forms", "(if 1 2 3 ", ")", each),
		repeated("top-level forms", "", "(def f%d (a) (f0 a))\n", "", one),
		repeated("bindings", "(let ((x . 1) ", "(a%d . (\\ () (list x a%d))) ", "))", one),
		repeated("misspelt names on one line", "", "(setq name%d nmae%d) ", "", each),
		repeated("callers", "(def f0 () 1)", "(def f%d (a%d) (f0) b%d (\\ (b%d) 1))\n", "", each),
		repeated("syntax errors", "", "(a . b c)\n(list))\n", "", func(n int) int { return 2*n + 1 }),
		repeated("definitions of a module", "(load 'control) (module m (f0) ", "(defn f%d (a) (for ((b . a)) (f0 b))) ", ")", one),
		repeated("results that lead to each other", "(setq v (+ 1))", "(def f%d () v) (setq v (f%d)) (prinl (f%d))\n", "", one),
		repeated("loads", "'(", "load ", ")", one),
	}
}

// A quadratic step would take minutes at these sizes. BenchmarkLarge shows the growth.
func TestLargeSources(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(4 << 20))
	for _, source := range largeSources() {
		t.Run(source.name, func(t *testing.T) {
			n := 20_000
			if source.name == "calls" || source.name == "heads" || source.name == "lambdas" {
				n = 100_000
			} else if strings.HasPrefix(source.name, "definitions") || strings.HasPrefix(source.name, "results") {
				n = 6_000 // Each of their items is many forms.
			}
			result := checkText(source.text(n), Options{})
			assert.Empty(t, result.Stderr)
			assert.Equal(t, source.problems(n), strings.Count(result.Stdout, ": error: "))
			assert.Equal(t, 1, strings.Count(result.Stdout, "missing is not bound"))
		})
	}
}

func TestDeepPattern(t *testing.T) {
	const depth = 100_000
	pattern := strings.Repeat("(", depth) + "x x" + strings.Repeat(")", depth)
	assert.Equal(t, "main.l:1:100006: error: x is bound twice in one parameter list; the first is on line 1\n",
		checkText(`(\ `+pattern+" x)", Options{}).Stdout)
}

func TestTooDeep(t *testing.T) {
	assert.Equal(t, "main.l:1:131073: error: forms are nested more than 131072 levels deep\nmain.l:2:2: error: missing is not bound\n",
		checkText(strings.Repeat("(", 200_000)+"\n(missing)", Options{}).Stdout)
}

func BenchmarkLarge(b *testing.B) {
	for _, source := range largeSources() {
		for _, n := range []int{10_000, 40_000} {
			b.Run(fmt.Sprint(source.name, "/", n), func(b *testing.B) {
				for text := source.text(n); b.Loop(); {
					checkText(text, Options{})
				}
			})
		}
	}
}
