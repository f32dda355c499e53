package agreement

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/reader"
)

// interruptible are bodies in which each ~ marks a point where something can happen while the form is running.
var interruptible = []string{
	`(let ((t . (table:of 'a ~v 'b ~w 'c 1))) (put ~t 'a ~w) (list (get ~t 'b ~0) (+ ~v (get t 'a)) (get (put t ~1 ~2) 1) (abs ~v) (max ~v w)))`,
	`(escape out (for ((i . (range ~0 2)) (x . ~xs)) ~i (when (> ~x 2) (out (collect ((y . xs)) ~y)))) 0)`,
	`(if (and (< ~v 9) (not ~NIL) (or (nil? ~v) (= ~w 'one) (num? ~w))) (+ ~v (* ~w 2)) 0)`,
	`(list (and ~v (> ~w 0)) (or (lst? ~v) (<> ~v 1)) (not (<= ~v 1)) (= ~'one 'one))`,
	`(let ((i . ~0)) (while (< ~i 3) (<- 'r (+ ~r i)) (setq g (- ~g 1)) (<- 'i (+ i 1))) (list r g))`,
	`(let ((a . (car ~xs)) ((b . c) . (cdr ~xs))) ~a (let ((d . (cons ~a b))) (list ~d (cadr xs) c)))`,
	`(let ((f . (\ () (<- 'z (+ ~z 1)) (<- 'z 5))) (z . ~1)) ~z (list (f) (f) z (\ () 1)))`,
	`(prog ~v (when ~v (unless ~NIL (% ~v 3))) (/ ~v 2) (+ ~v ~w (- v 1)) (prog 1 2))`,
	`(list ~v (match ~v (7 . (+ ~v 1)) (_ . 0)) (match ~xs ((1 . _) . (car ~xs)) (NIL . 1) (_ . 0)))`,
	`(list ~v (cond ~v (sym? . 0) (~num? . (|> ~v ~neg (+ ~1) neg))) (len ~xs))`,
	`(three ~v (cdr xs) (+ v 1)) (three (- v 1) ~w (cdr xs)) (three ~1 (if (= (car xs) 1) 2 3) (+ w 1))`,
	`(list ~v (eval '(+ ~v (eval 'w))) (with ~'((k . 1)) (+ ~k v)) (def local () 1) (closure))`,
	`(list ~v (catch ~car (finally (prin ~v) (fluid ((g . ~1)) (/ ~g 0)))) (twice (+ ~v 1)))`,
	`(list (+ ~v (* v w)) (< ~v (+ v w)) (= ~1 (car xs)) (% (+ ~v (* w 3)) 5) (<- 'r (% (* ~v w) 5)) (- (* v 2) ~w))`,
	`(if (= ~r 3) (+ v w) (body (+ v 1) (- ~w 1) (cdr xs) (+ r 1)))`,
	`(if (< ~r 2) (+ (body v w xs (+ ~r 1)) (small v)) (small ~w))`,
}

func TestRedefinitionAtEveryPoint(t *testing.T) {
	// ! stands for a backquote, which keeps the redefinition from using itself.
	const prelude = `(load 'control) (setq g 0) (setq armed NIL) (def three (a b c) (list a b c)) (def small (a) (* a a))
(def twice forms (eval (car forms)) (eval (car forms)))
(def happen (v) (when armed (setq armed NIL) (setq %[1]s (\ forms (!prin (!quote . %[1]s)) (eval (!cons !%[1]s forms))))) v)
(def body (v w xs r) %[2]s)
(body 7 2 '(1 2 3) 0) (setq armed T) (body 7 2 '(1 2 3) 0) (body 7 2 '(1 2 3) 0)`
	for _, body := range interruptible {
		tokens := tokenPattern.FindAllString(body, -1)
		for point, token := range tokens {
			if token != "~" {
				continue
			}
			end := formEnd(tokens, point)
			marked := join(slices.Concat(tokens[:point], []string{"(", "happen"}, tokens[point:end], []string{")"}, tokens[end:]))
			marked = strings.ReplaceAll(marked, "~", "")
			for _, name := range heads(tokens) {
				p := program{source: fmt.Sprintf(strings.ReplaceAll(prelude, "!", "`"), name, marked)}
				difference, crawled := compare(p)
				if difference != "" {
					t.Fatal(explain(p))
				}
				require.Nil(t, crawled.exceeded, p)
			}
		}
	}
}

// heads returns quote, and the names that start a list, but for eval, on which the redefinitions rely.
func heads(tokens []string) []string {
	names := []string{"quote"}
	for i, token := range tokens[1:] {
		if tokens[i] == "(" && reader.IsSymbol(token) && token != "eval" && !slices.Contains(names, token) {
			names = append(names, token)
		}
	}
	return names
}
