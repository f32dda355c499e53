package analysis_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/host"
)

// at analyses a text in which ‸ marks a place.
func at(t *testing.T, marked string) (f *analysis.File, offset int) {
	t.Helper()
	before, after, _ := strings.Cut(marked, "‸")
	a := analysis.Of([]string{"main.l"}, analysis.Options{Texts: map[string][]byte{"main.l": []byte(before + after)}})
	require.Empty(t, a.Unreadable, marked)
	return a.File("./main.l"), len(before)
}

func mentionAt(t *testing.T, marked string) *analysis.Mention {
	t.Helper()
	f, offset := at(t, marked)
	m := f.MentionAt(offset)
	require.NotNil(t, m, marked)
	return m
}

func TestWhatIsVisible(t *testing.T) {
	for marked, want := range map[string]string{
		`(let ((a . 1) (b . 2)) ‸)`:                                  "b0 a0",
		`(let ((a . 1) (b . ‸) (c . 3)) c)`:                          "a0",
		`(let ((a . 1) (b . (\ (x) ‸)) (c . 3)) c)`:                  "x0 a1 c1 b1",
		`(let ((b . (map (\ (x) ‸) NIL)) (c . 3)) c)`:                "x0",
		`(let ((a . 1)) (def f (x) ‸))`:                              "x0",
		`(let ((a . 1)) (\ ((a . b)) (let () (list a‸))))`:           "b1 a1",
		`(let ((a . 1)) a) ‸`:                                        "",
		`‸(let ((a . 1)) a)`:                                         "",
		"(let ((a . 1)) (list `(car ‸)))":                            "",
		`(let ((a . 1)) '(x ‸))`:                                     "a0",
		`(let ((a . 1)) (when a (list 1 ‸2)))`:                       "a0",
		`(let ((a . 1)) (if a 1 2 ‸))`:                               "a0",
		`(load 'control) (for ((a . NIL) (b . ‸)) 1)`:                "a0",
		`(load 'control) (collect ((a . NIL) ((b . c) . a)) ‸)`:      "c0 b0 a1",
		`(load 'control) (escape done ‸)`:                            "done0",
		`(load 'control) (defn f (a &optional b (c . ‸) &rest d) 1)`: "b0 a1",
		`(load 'control) (module m () (def f (x) ‸) (setq n 1))`:     "x0 n1 f1",
		`(load 'control) (\ (x) (template (a ($ ‸))))`:               "x0",
		// These are not finished.
		`(load 'control) (for ((a . NIL) ‸`:       "a0",
		`(let ((a . 1) (b . ‸`:                    "a0",
		`(let ((a . 1) ‸) a)`:                     "a0",
		`(let ((a . 1) b) ‸)`:                     "a0",
		`(def f (x y) (list (‸`:                   "y0 x0",
		`(def f (x) (cond x (‸`:                   "x0",
		`(def f (x) (prinl "a‸`:                   "x0",
		`(def f (x) (<- '‸`:                       "x0",
		"(def f (x)\n  (list ‸\n(def g (y) y)":    "x0",
		"(def f (x)\n  (list\n(def g (y) (list ‸": "y0",
	} {
		f, offset := at(t, marked)
		var got []string
		for _, local := range f.ScopeAt(offset).Locals() {
			got = append(got, fmt.Sprint(local.Name, local.Distance))
		}
		assert.Equal(t, want, strings.Join(got, " "), marked)
	}
}

// withMentions writes a text with each mention of a binding in brackets: [] binds, {} assigns and <> reads.
func withMentions(b *analysis.Binding, f *analysis.File) (text string) {
	done := 0
	for _, m := range f.Mentions {
		if m.Binding == b {
			marks := map[analysis.Role]string{analysis.Binds: "[]", analysis.Assigns: "{}", analysis.Reads: "<>"}[m.Role]
			text, done = text+f.Text[done:m.Start]+marks[:1]+f.Text[m.Start:m.End]+marks[1:], m.End
		}
	}
	return text + f.Text[done:]
}

func TestWhoUsesABinding(t *testing.T) {
	for marked, want := range map[string]string{
		`(let ((‸a . 1)) (<- 'a a) (let ((a . a)) a) 'a)`:                  `(let (([a] . 1)) (<- '{a} <a>) (let ((a . <a>)) a) 'a)`,
		`(let ((f . (\ () (‸g))) (g . 1)) g)`:                              `(let ((f . (\ () (<g>))) ([g] . 1)) <g>)`,
		`(def f (f) f) (‸f) (fluid ((f . 1)) (setq f 2))`:                  `(def [f] (f) f) (<f>) (fluid (([f] . 1)) (setq [f] 2))`,
		`(load 'control) (module m (f) (def ‸f () (f)) (def g () f)) f`:    `(load 'control) (module m (<f>) (def [f] () (<f>)) (def g () <f>)) f`,
		`(load 'control) (fn (&optional ‸a (b . a)) (template (a ($ a))))`: `(load 'control) (fn (&optional [a] (b . <a>)) (template (a ($ <a>))))`,
		`(load 'control) (module m () (‸def f () 1))`:                      `(load 'control) (module m () (<def> f () 1))`,
		`(‸when 1 (when 2 '(when)))`:                                       `(<when> 1 (<when> 2 '(when)))`,
		"(\\ (x‸) (list x `x":                                              "(\\ ([x]) (list <x> `x",
	} {
		m := mentionAt(t, marked)
		assert.Equal(t, want, withMentions(m.Binding, m.File))
		assert.Len(t, m.Binding.Mentions, strings.Count(want, "[")+strings.Count(want, "{")+strings.Count(want, ">"), marked)
	}
}

func TestWhereANameIsBound(t *testing.T) {
	m := mentionAt(t, `(def f (n) (let ((n . n)) (\ (x) (let ((y . x)) ‸n))))`)
	assert.Equal(t, 2, m.Distance)
	assert.True(t, m.Captured)
	assert.Equal(t, "let", m.Binding.Frame.Form)
	assert.Equal(t, 18, m.Binding.Definitions()[0].Start)
	assert.Equal(t, "def", m.Binding.Shadows().Frame.Form)
	assert.Nil(t, m.Binding.Shadows().Shadows())
	assert.Equal(t, analysis.Library, mentionAt(t, `(\ (list) ‸list)`).Binding.Shadows().Kind)
	assert.Equal(t, analysis.Unbound, mentionAt(t, `(let ((a . ‸b) (b . 1)) a)`).Binding.Kind)
}

func TestAnExportLeadsToItsDefinition(t *testing.T) {
	global := mentionAt(t, `(load 'control) (module m (f) (def f () 1)) (‸m:f)`).Binding
	assert.Equal(t, 35, global.Definitions()[0].Start)
	assert.Same(t, global, global.Export.Export)
}

func TestWhatALambdaCaptures(t *testing.T) {
	f, _ := at(t, `(let ((a . 1) (b . 2) (c . 3)) (\ (x) (\ () (<- 'b (list a x b)))))`)
	names := func(bindings []*analysis.Binding) (all string) {
		for _, b := range bindings {
			all += b.Name
		}
		return all
	}
	for i, want := range []string{"ba", "bax"} {
		all, assigned := f.Functions[i].Captures()
		assert.Equal(t, want, names(all))
		assert.Equal(t, "b", names(assigned))
	}
}

func TestWhetherANameIsExposed(t *testing.T) {
	for marked, want := range map[string]string{
		`(let ((‸a . 1)) a)`:                                 "",
		`(let ((‸a . 1)) (list a 'a))`:                       "",
		`(def f (x) (eval x)) (let ((‸a . 1)) (f a))`:        "",
		`(with NIL (let ((‸a . 1)) a))`:                      "",
		`(let ((‸a . 1)) (eval (read)))`:                     "eval on line 1 may use a by its name",
		`(let ((‸a . 1)) (<- (read) 2))`:                     "<- on line 1 may use a by its name",
		`(let ((‸a . 1)) (with ENV a))`:                      "with may bind the a on line 1",
		`(def do forms forms) (let ((‸a . 1)) (do (car a)))`: "a is passed unevaluated on line 1, so eval may give it any meaning",
		`(def ‸f (x) x) (map 'f NIL)`:                        "f is also quoted, so eval or a function that takes a name may use it",
	} {
		assert.Equal(t, want, mentionAt(t, marked).Binding.Exposed(), marked)
	}
}

func TestWhetherANewNameWouldConflict(t *testing.T) {
	for marked, want := range map[string]string{
		`(let ((new . 1)) (list new (let ((‸a . new)) a)))`: "",
		`(let ((‸a . 1)) (list a (\ (new) new)))`:           "",
		`(let ((‸a . 1)) (\ (new) a))`:                      "the local new on line 1 would capture it",
		`(\ (‸a new) 1)`:                                    "the local new on line 1 would capture it",
		`(def ‸f () 1) (\ (new) (f))`:                       "the local new on line 1 would capture it",
		`(\ (new) (\ (‸a) new))`:                            "it would capture the new on line 1",
		`(def new () 1) (\ (‸a) (new))`:                     "it would capture the new on line 1",
		`(setq ‸a 1) (list new)`:                            "it would bind the new on line 1",
		`(def new () 1) (setq ‸a 1)`:                        "new is a global already",
	} {
		assert.Equal(t, want, mentionAt(t, marked).Binding.Conflict("new"), marked)
	}
	assert.Contains(t, mentionAt(t, `(def f (‸a) (list a 'b))`).Binding.Conflict("quote"), "capture")
}

func TestDescribe(t *testing.T) {
	for marked, want := range map[string]string{
		`(def area (w (h . _)) "Multiplies." (* w h)) (‸area)`:              "(area w (h . _)) Multiplies.",
		`(let ((f . (\ forms forms))) ‸f)`:                                  "(f . forms) ",
		`(load 'control) (module m (f) (defn f (a &rest b) "Doc." a)) ‸m:f`: "(m:f a &rest b) Doc.",
		`(‸ifs 1)`:      "(ifs [TEST EXPR ...] [ELSE]) Evaluates the EXPR of the first TEST that is not NIL, and otherwise ELSE.",
		`(setq n 1) ‸n`: " ",
		`(‸cons 1 2)`:   "(cons A B) Makes a pair.",
	} {
		usage, doc := mentionAt(t, marked).Binding.Describe()
		assert.Equal(t, want, usage+" "+doc)
	}
	assert.True(t, mentionAt(t, `(‸let () 1)`).Binding.IsForm())
	assert.False(t, mentionAt(t, `(‸car 1)`).Binding.IsForm())
}

func TestAnUnsavedTextWinsOverItsFile(t *testing.T) {
	dir := t.TempDir()
	main, util := filepath.Join(dir, "main.l"), filepath.Join(dir, "util.l")
	require.NoError(t, os.WriteFile(main, []byte(`(load "util.l") helper`), 0o600))
	require.NoError(t, os.WriteFile(util, []byte(`(def other () 1)`), 0o600))
	a := analysis.Of([]string{main}, analysis.Options{
		Grants: host.Grants{Files: true}, Texts: map[string][]byte{util: []byte(`(def helper () 1)`)},
	})
	assert.Same(t, a.File(util), a.File(main).MentionAt(16).Binding.Definitions()[0].File)
}

func TestNamesOfTheHost(t *testing.T) {
	a := analysis.Of([]string{"rule.l"}, analysis.Options{
		Texts:   map[string][]byte{"rule.l": []byte(`(load 'shop) (list price shop:tax bank:rate)`)},
		Defined: []string{"price"}, Modules: map[string][]string{"shop": {"shop:tax"}, "bank": {"bank:rate"}},
	})
	var kinds []analysis.Kind
	for _, m := range a.Files[0].Mentions {
		kinds = append(kinds, m.Binding.Kind)
	}
	assert.Equal(t, []analysis.Kind{analysis.Library, analysis.Library, analysis.Host, analysis.Host, analysis.Unbound}, kinds)
}

// FuzzQuestions holds that every question has an answer at every place of any
// text, and that the list of locals agrees with what each mention is tied to.
func FuzzQuestions(f *testing.F) {
	f.Add("(let ((a . 1) (f . (\\ (x) (g a x))) (g . `(b))) (with a (<- 'a (f")
	f.Add("(load 'control) (defn f (a &optional (b . a)) (for ((x . a)) (escape k (k x \"")
	f.Add("(load 'control) (module m (f) (setq n 0) (def f () (template (a ($ n))))) (m:f) ) . '")
	f.Fuzz(func(t *testing.T, text string) {
		if len(text) > 200 {
			return
		}
		a := analysis.Of([]string{"a.l"}, analysis.Options{Texts: map[string][]byte{"a.l": []byte(text)}})
		file := a.Files[0]
		for offset := range len(file.Text) + 1 {
			file.ScopeAt(offset).Locals()
		}
		for _, m := range file.Mentions {
			m.Binding.Exposed()
			m.Binding.Conflict("a")
			m.Binding.Describe()
			m.Binding.Shadows()
			if m.Role == analysis.Binds {
				continue
			}
			var listed *analysis.Binding
			for _, local := range m.Scope.Locals() {
				if local.Name == m.Binding.Name {
					listed = local.Binding
				}
			}
			if m.Binding.Made != nil {
				require.Same(t, m.Binding, listed)
			}
		}
		require.Empty(t, a.Unreadable)
	})
}
