package report

import "strings"

// Habit returns how to say here what name means in other Lisps, or "".
func Habit(name string) string {
	if spelling := respelt(name); spelling != "" {
		return name + " is written " + spelling + " here"
	}
	switch {
	case strings.HasPrefix(name, ",") && name != ",":
		return "there is no quasiquote; build code with list and cons"
	case strings.HasSuffix(name, ","):
		return "a comma is part of a name here; separate with spaces"
	case strings.HasPrefix(name, "[") || strings.HasPrefix(name, "{"):
		return "brackets and braces are parts of names here; every list is written with ( )"
	case strings.Contains(name, ";"):
		return "; is part of a name here; comments start with #"
	case strings.HasPrefix(name, `\`) && len(name) > 1:
		return `a lambda is written (\ (x) x), and a character ^a`
	}
	return advice(name)
}

// respelt knows the names that differ only in spelling.
func respelt(name string) string {
	switch name {
	case "nil", "Nil", "null", "false":
		return "NIL"
	case "t", "true":
		return "T"
	case "begin", "progn":
		return "prog"
	case "null?", "empty?", "endp":
		return "nil?"
	case "eq", "eq?", "eql", "eqv?", "equal", "equal?", "==", "string=", "string=?":
		return "="
	case "!=", "/=", "not=":
		return "<>"
	case "mod", "modulo", "rem", "remainder":
		return "%"
	case "first":
		return "car"
	case "rest":
		return "cdr"
	case "second":
		return "cadr"
	case "length", "string-length":
		return "len"
	case "reverse":
		return "rev"
	case "mapcar":
		return "map"
	case "for-each", "mapc":
		return "iter"
	case "fold", "fold-left", "reduce":
		return "(foldl F ACC LST)"
	case "string-append", "concat", "concatenate":
		return "append"
	case "display", "princ":
		return "prin"
	case "println", "displayln", "newline", "terpri":
		return "prinl"
	case "format", "printf":
		return `(prinl (fmt "%d items" N))`
	case "number?", "numberp":
		return "num?"
	case "string?", "stringp":
		return "str?"
	case "symbol?", "symbolp":
		return "sym?"
	case "list?", "listp", "pair?", "consp":
		return "lst?"
	case "atom", "atom?":
		return "atm?"
	case "procedure?", "functionp":
		return "fun?"
	case "zero?", "zerop":
		return "(= 0 N)"
	case "1+", "add1", "inc":
		return "(+ N 1)"
	case "1-", "sub1", "dec":
		return "(- N 1)"
	case "expt":
		return "pow"
	case "number->string":
		return "ntoa"
	case "string->number":
		return "num"
	case "member":
		return "(has LST X)"
	case "read-line":
		return "readline"
	case "raise":
		return "throw"
	case "exit":
		return "quit"
	case "require", "import":
		return "load"
	}
	return ""
}

func advice(name string) string {
	switch name {
	case "lambda", "fn", "λ":
		return name + ` is written \ here: (\ (x) (+ x 1))`
	case "define":
		return "define a function with (def NAME (ARG ...) BODY), and a global with (setq NAME VALUE)"
	case "defun", "defn", "de":
		return name + " is written def here: (def NAME (ARG ...) BODY)"
	case "defvar", "defparameter", "defconstant":
		return "set a global with (setq NAME VALUE)"
	case "set!", "setf", "set":
		return "change a binding with (<- 'NAME VALUE), or set a global with (setq NAME VALUE)"
	case "let*", "letrec", "letrec*", "labels", "flet":
		return "let binds in order, and its lambdas can call each other: (let ((a . 1) (b . (+ a 1))) b)"
	case "defmacro", "define-syntax", "define-macro":
		return "there are no macros; (def NAME FORMS BODY) receives its arguments unevaluated, for eval"
	case "else", "otherwise":
		return "the clause that always matches is (_ . EXPR)"
	case "case":
		return "case is written match here: (match X (1 . EXPR) (_ . EXPR))"
	case "funcall":
		return "a function value is called directly: (F ARG ...)"
	case "do", "loop", "for", "dolist", "dotimes":
		return "loop with (while C BODY), (iter F LST) or a tail call; (prog ...) is a sequence"
	case "try", "handler-case", "guard", "unwind-protect":
		return "handle errors with (catch HANDLER BODY), and clean up with (finally CLEANUP BODY)"
	case "return":
		return "there is no return; a function gives the value of its last form"
	}
	return ""
}
