package agreement

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// The fast path has a generic body for each kind of node, instantiated for every combination of operand shapes.
// Coverage cannot tell the instances apart, so these tests write out every combination.

// shapePrelude defines try, which runs a function on pairs of values, each held in every way that an operand can be.
const shapePrelude = `
(def id (v) v)
(setq tried NIL)
(setq samples '((7 . 2) (2 . 7) (3 . 3) (-7 . 2) (7 . -2) (0 . 0) (4611686018427387903 . 1) (-4611686018427387904 . -1)
  (4611686018427387903 . 4611686018427387903) (4611686018427387904 . 3) (2147483648 . 2147483648) (1.5 . 0.5) (0.5 . 1.5)
  (0.0 . -0.0) (2 . 2.0) (2.5 . 1) (1e308 . 1e308) (^a . ^b) (^a . 97) (NIL . 1) (one . one) ((1) . (1))))
(def try-on (make (v . w))
  (setq global-v v) (setq global-w w) (setq global-r 0)
  (setq tables (table '((0 . 0)))) (put tables 1 v) (put tables 2 w) (setq index-v 1) (setq index-w 2)
  (catch id ((make v w 0) v w (cons v v) (cons w w) 0 (table:of 'v v 'w w) (vec:of (list 0 v w)))))
(def try (make) (setq tried (cons make tried)) (map (try-on make) samples))
`

// spellings returns the ways to write the operand v or w.
func spellings(name string, constants ...string) []string {
	templates := "@|captured-@|global-@|(id @)|(car pair-@)|(cdr pair-@)|(+ @ 1)|(- @ 1)|" +
		"(+ @ w)|(- @ global-w)|(* @ w)|(* @ 0.5)|(get record '@)|(get vector index-@)|(get tables index-@)"
	return append(strings.Split(strings.ReplaceAll(templates, "@", name), "|"), constants...)
}

// requireAgreement tries each body, and then again after the builtins have been redefined.
func requireAgreement(t *testing.T, definitions string, bodies []string, builtins ...string) {
	t.Helper()
	var source strings.Builder
	source.WriteString(shapePrelude + definitions + "\n")
	for _, body := range bodies {
		fmt.Fprintf(&source, "(try (\\ (captured-v captured-w captured-r) (\\ (v w pair-v pair-w r record vector) %s)))\n", body)
	}
	for _, name := range builtins {
		fmt.Fprintf(&source, "(setq %[1]s (`\\ forms (prin '%[1]s) (eval (`cons `%[1]s forms))))\n", name)
	}
	source.WriteString(strings.Repeat("(printl (try-on (car tried) '(7 . 2))) (nil? (setq tried (`cdr tried)))\n", len(bodies)))
	p := program{source: source.String()}
	difference, crawled := compare(p)
	if difference != "" {
		t.Fatal(explain(p))
	}
	require.Nil(t, crawled.exceeded)
	for _, o := range crawled.outcomes {
		require.Empty(t, o.kind, o.result)
	}
}

func combinations(contexts []string, operator string) (bodies []string) {
	for _, left := range spellings("v", "7", "2.5") {
		for _, right := range spellings("w", "0", "1", "3", "-2", "0.5", "NIL", "'one") {
			for _, context := range contexts {
				bodies = append(bodies, fmt.Sprintf(context, "("+operator+" "+left+" "+right+")"))
			}
		}
	}
	return bodies
}

func TestEveryShapeOfArithmetic(t *testing.T) {
	contexts := []string{"%s", "(list (<- 'r %s) r)", "(list (<- 'captured-r %s) captured-r)", "(list (setq global-r %s) global-r)"}
	for _, operator := range strings.Fields("+ - * / %") {
		t.Run(operator, func(t *testing.T) { requireAgreement(t, "", combinations(contexts, operator), operator) })
	}
}

func TestEveryShapeOfEntry(t *testing.T) {
	objects := strings.Split("record|vector|tables|v|(id vector)|(get holder 'record)|(get holders one)|(table:of 'w w \"s\" v)", "|")
	var bodies []string
	for _, object := range objects {
		for _, key := range spellings("v", "1", "'w", "'absent", `"s"`, "one", "(+ one 1)", "(- one 2)") {
			for _, access := range []string{"(get %s %s)", "(get %s %s w)", "(put %s %s (id w))", "(list (+ (get %s %s) w))"} {
				bodies = append(bodies, "(let ((holder . (table:of 'record record)) (holders . (vec:make 2 vector)) (one . 1)) "+
					fmt.Sprintf(access, object, key)+")")
			}
		}
	}
	requireAgreement(t, "", bodies, "get", "put", "table:of")
}

func TestEveryShortCutOfABuiltin(t *testing.T) {
	var bodies []string
	for _, name := range strings.Fields("abs neg sqrt floor round math:ceil len chr") {
		bodies = append(bodies, "("+name+" v)", "(map "+name+" (list v vector record))")
	}
	for _, name := range strings.Fields("+ - * / min max bit:and bit:or bit:xor") {
		for _, operands := range strings.Split("v w|v w v|v 0.5 w|0.5 v w|v w v w|w 2 v 0.5|v w 1 2 3", "|") {
			bodies = append(bodies, "("+name+" "+operands+")")
		}
	}
	bodies = append(bodies, "(bit:shift v (% w 70))", "(bit:shift v 61)", "(bit:shift v -64)", "(vec:push (vec:push vector v) w)",
		`(list (len "héllo") (len (cdr long)) (len long) (len (cdr long)) (len (cdr accents)) (len accents) (len (cdr accents)))`,
		"(cond v ((< w) . 1) ((= w) . 2) (_ . 3))", "(|> v (+ w) (max 3))", "(|> 1 (get vector))")
	definitions := `(setq long (join (rep 40 "ab") "")) (setq accents (join (rep 40 "aé") ""))`
	requireAgreement(t, definitions, bodies, "abs", "+", "len", "max", "<")
}

func TestEveryWayToMakeARecord(t *testing.T) {
	bodies := []string{
		"(table (list (cons 'a v) (cons \"b\" (id w))))",
		"(table (list (cons 'a v) (cons 'a w)))",
		"(table (list (cons 'a v) (cons w v)))",
		"(put (put (put (table) 'a v) 'b w) 'a w)",
		"(put (put (put (table) 'a v) 'c w) 'b v)",
		`(let ((t . (table:of "k" v)) (read . (\ () (get t "k")))) (list (read) (read) (conc (car (keys t)) "x") (read)))`,
		"(table (list (cons 'a (nil? (setq cons (`\\ (x y) (prin 'cons) (`cons x y))))) (cons 'b v)))",
	}
	requireAgreement(t, "", bodies, "table", "list")
}

func TestEveryShapeOfComparison(t *testing.T) {
	contexts := []string{"%s", "(if %s v (id captured-w))", "(if %s (id w) captured-v)"}
	for _, operator := range strings.Fields("< <= > >= = <>") {
		t.Run(operator, func(t *testing.T) { requireAgreement(t, "", combinations(contexts, operator), operator) })
	}
}

func TestEveryShapeOfCons(t *testing.T) {
	requireAgreement(t, "", combinations([]string{"%s"}, "cons"), "car", "cons")
}

func TestEveryShapeOfTest(t *testing.T) {
	var bodies []string
	predicates := strings.Fields("not nil? num? chr? sym? lst? atm?")
	for _, operand := range spellings("v", "7", "NIL", "'one") {
		bodies = append(bodies, "(if "+operand+" v w)", "(match "+operand+" (7 . v) (_ . w))", "(match "+operand+" (one . v) (_ . w))")
		for _, predicate := range predicates {
			bodies = append(bodies, "(if ("+predicate+" "+operand+") v w)", "(cond "+operand+" ("+predicate+" . v))")
		}
	}
	requireAgreement(t, "", bodies, append(predicates, "match")...)
}

func TestEveryShapeOfCall(t *testing.T) {
	definitions := "(def f0 () 0) (def f1 (a) (list a)) (def f2 (a b) (list a b)) (def f3 (a b c) (list a b c))"
	calls := []string{"(f0)"}
	for _, first := range spellings("v", "7") {
		calls = append(calls, "(f1 "+first+")")
		for _, second := range spellings("w", "7") {
			calls = append(calls, "(f2 "+first+" "+second+")")
			for _, third := range []string{"r", "(cdr pair-v)", "(cdr v)", "(+ w 2)", "(id w)"} {
				calls = append(calls, "(f3 "+first+" "+second+" "+third+")")
			}
		}
	}
	for count := 4; count <= 14; count++ {
		parameters := strings.Join(strings.Fields("a b c d e f g h i j k l m n")[:count], " ")
		definitions += fmt.Sprintf("(def f%d (%s) (list %[2]s))", count, parameters)
		calls = append(calls, fmt.Sprintf("(f%d %s)", count, strings.Join(spellings("v", "w", "7")[:count], " ")))
	}
	for _, operator := range strings.Fields("+ - * / % < <= > >= = <> cons") {
		calls = append(calls, "((id "+operator+") v w)", "(("+operator+" v) w)", "(map ("+operator+" v) (list w))", "(foldl "+operator+" v (list w))")
	}
	var bodies []string
	for _, call := range calls {
		bodies = append(bodies, call, "(cons "+call+" v)")
	}
	requireAgreement(t, definitions, bodies, "+", "-", "*", "cdr")
}

func TestEveryShapeOfBinding(t *testing.T) {
	var bodies []string
	for _, operand := range spellings("v", "7", "'one") {
		for _, context := range []string{
			"(let ((a . @)) a)", "(let ((a . @) (b . (list a))) b)", "(let ((a . @) (b . w) (c . @)) (list a b c))",
			"(list (<- 'r @) r)", "(list (<- 'captured-r @) captured-r)", "(list (setq global-r @) global-r)",
		} {
			bodies = append(bodies, strings.ReplaceAll(context, "@", operand))
		}
	}
	requireAgreement(t, "", bodies, "get", "cdr", "+", "*")
}

func TestEveryShapeOfLoop(t *testing.T) {
	var bodies []string
	for _, counter := range [][2]string{{"v", "<- 'v"}, {"captured-v", "<- 'captured-v"}, {"global-v", "setq global-v"}, {"global-v", "<- 'global-v"}} {
		for _, test := range []string{"(< r 3)", "(>= 2 r)", "(< r (id 3))"} {
			for _, change := range []string{"(+ @ 1)", "(- @ 2)", "(+ w 1)", "(* @ 2)"} {
				loop := fmt.Sprintf("(list (while %s (<- 'r (+ r 1)) (%s %s)) @)", test, counter[1], change)
				bodies = append(bodies, strings.ReplaceAll(loop, "@", counter[0]))
			}
		}
	}
	bodies = append(bodies, "(prog (for ((i . (range 0 3))) (<- 'r (cons i r)) (<- 'i v)) r)")
	for count := range 9 {
		forms := strings.Repeat("(<- 'r (cons w r)) ", count)
		bodies = append(bodies, "(list (prog "+forms+") r)", "(let ((x . v)) "+forms+")", "(escape out "+forms+"(out r) "+forms+")")
	}
	requireAgreement(t, "(load 'control)", bodies, "+", "-", "<")
}
