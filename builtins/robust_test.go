package builtins_test

import (
	"fmt"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/lib"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// The samples use the library on inputs of N items, and each gives T.
const sampleInputs = `
(setq XS (range 0 N))
(setq PAIRS (zip XS XS))
(setq TEXT (join (rep (/ N 2) "a,") NIL))
(setq CHARS (rev (rev TEXT)))
(setq SUM (/ (* N (- N 1)) 2))
(setq END (- N 1))
(setq MANY-TESTS (cons '("chosen" . T) (rep END '("other" . NIL))))`

func samples() []string {
	all := []string{
		`(= SUM (foldl + 0 XS))`, `(= SUM (foldr + XS 0))`, `(= N (last (map (+ 1) XS)))`, `(= 0 (last (map2 - XS XS)))`,
		`(= N (len (zip XS XS)))`, `(= END (assoc END PAIRS))`, `(= N (len (rep N 1)))`, `(= XS (truncl N XS))`,
		`(= '(0 1 0 (1 2)) (list (caar PAIRS) (cadr XS) (cdar PAIRS) (list (cadar (list XS)) (car (cddr XS)))))`,
		`(= 5 (+ (caddr XS) (cadddr XS)))`, `(= N (len (append XS NIL)))`, `(= (* 2 N) (len ($+ TEXT TEXT)))`,
		`(= END (car (rev XS)))`, `(= XS (flatten (list XS)))`, `(= '(1) (flatten (foldl (\ (inner _) (list inner)) 1 XS)))`, `(has XS END)`,
		`(= N (iter (+ 1) XS))`, `(= 0 (iter2 - XS XS))`, `(= (cdr XS) (truncr END XS))`, `(= END (len (erase 0 PAIRS)))`,
		`(= 7 (assoc END (replc END 7 PAIRS)))`, `(= N (last (insert < N XS)))`, `(= XS (isort < XS))`,
		`(= N (len (dedup (\ (a _) (cons 'APPEND a)) XS)))`, `(= XS (merge rev cons XS NIL))`, `(= N (len (<|> XS 1)))`,
		`(= (/ N 2) (len (split TEXT ^,)))`, `(= (list (cdr XS)) (split XS 0))`, `(= 2 (len (split (append CHARS '(1) ",a" '(2)) 1)))`,
		`(= (+ N N 1) (len (join (list XS XS) 0)))`, `(= TEXT (trim (triml (trimr (append " " CHARS)))))`,
		`(whitespace? (car " "))`, `(strlt CHARS (append TEXT "a"))`, `(= N (aton (append (rep N ^0) (ntoa N))))`,
		`(= N (+ (len (filter num? XS)) (len (filter nil? XS))))`, `(num? (time (slabinfo)))`,
		`(= (+ N 8) (len (term:esc 1 CHARS)))`, `(= TEXT (term:left N (term:left (+ N 1) CHARS)))`,
		`(= TEXT (term:right N (term:right (+ N 1) CHARS)))`,
		`(fluid ((ARGV . (cons "script" (rep N "-v")))) (= N (len (args:parse (list (cons "-v" (\ () T)))))))`,
		`(fluid ((ARGV . '("script" "-o" "a" "b"))) (= '("-o") (args:parse (list (cons "-o" list) (cons _ list)))))`,
		`(fluid ((ARGV . '("script" "-t" "chosen"))) (eval (cons test:run (cons "suite" MANY-TESTS))))`,
		`(test:run "suite" ("a" . (and (assert:equal XS (range 0 N)) (assert:predicate str? CHARS))))`, `(= 0 (test:slabdelta))`,
		`(= SUM (apply + XS))`, `(= END (nth END XS))`, `(= XS (append (take END XS) (drop END XS)))`,
		`(= END (find (= END) XS))`, `(and (any? (= END) XS) (all? num? XS))`, `(= END (car (sort > XS)))`,
		`(= N (len (conc (range 0 END) '(0))))`, `(= TEXT (str (sym CHARS)))`, `(= TEXT (lower (upper CHARS)))`,
		`(= XS (json:parse (json:text XS)))`, `(= TEXT (fmt "%s" CHARS))`,
	}
	for _, name := range builtins.Names() {
		if strings.HasPrefix(name, "term:") && !slices.Contains([]string{"term:esc", "term:left", "term:right"}, name) {
			all = append(all, "(< N (len ("+name+" TEXT)))")
		}
	}
	return all
}

func symbolsIn(source string) []string {
	return regexp.MustCompile(`[^\s()"'#^]+`).FindAllString(source, -1)
}

func TestTheSamplesCoverTheLibraryOfMinimal(t *testing.T) {
	used := symbolsIn(strings.Join(samples(), " "))
	for _, module := range strings.Fields("sys iterators manips sequences strings filter args term test") {
		assert.Subset(t, used, symbolsIn(newLisp(t, session.Config{}).outcome("(load '"+module+")")))
	}
}

func withSampleInputs(t *testing.T, config session.Config, n int) *lisp {
	l := newLisp(t, config)
	require.Equal(t, "T", l.outcome(fmt.Sprintf("(load 'test) (setq N %d) %s T", n, sampleInputs)))
	return l
}

func TestAMillionItems(t *testing.T) {
	// Collecting at the usual pace, with the inputs alive, would take most of the time.
	defer debug.SetGCPercent(debug.SetGCPercent(200))
	// The mode matters only where Lisp code runs.
	runsLisp := regexp.MustCompile(`dedup|term:left|term:esc|args:|test:`)
	for _, compat := range []bool{false, true} {
		l := withSampleInputs(t, session.Config{Compat: compat}, 1_000_000)
		for _, sample := range samples() {
			if !compat || runsLisp.MatchString(sample) {
				assert.Equal(t, "T", l.outcome(sample), "%s, compat: %t", sample, compat)
			}
		}
	}
}

func TestNoNameOfTheUsersBreaksTheLibrary(t *testing.T) {
	inEachMode(t, func(t *testing.T, config session.Config) {
		config.Strict = true
		l := withSampleInputs(t, config, 8)
		var junk value.ListBuilder
		for _, name := range append(builtins.Names(), symbolsIn(lib.Args+lib.Term+lib.Test)...) {
			if name != "ARGV" && name != "N" {
				l.SetGlobal(l.Intern(name), value.Int(99))
				junk.Add(&l.Heap, l.Cons(l.Symbol(name), value.Int(98)))
			}
		}
		l.SetGlobal(l.Intern("JUNK"), junk.List())
		for _, sample := range samples() {
			got := l.show(l.Do(t.Context(), func() value.Value {
				form, _ := l.NewReader(reader.FromBytes([]byte("(with JUNK "+sample+")")), nil).Read()
				return l.EvalTop(l.withoutLibraryNames(form))
			}))
			assert.Equal(t, "T", got, sample)
		}
	})
}

// withoutLibraryNames puts the library's functions themselves in the place of their names.
func (l *lisp) withoutLibraryNames(form value.Value) value.Value {
	switch {
	case form.Is(value.KindPair):
		return l.Cons(l.withoutLibraryNames(l.Car(form)), l.withoutLibraryNames(l.Cdr(form)))
	case form.Is(value.KindSymbol) && !form.Symbol().Library.IsNil():
		return form.Symbol().Library
	}
	return form
}
