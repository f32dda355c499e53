package suggest

import (
	"slices"
	"strings"
)

// translations say what other Lisps, Lua and Python call the things of the
// library. A line has their names, and after the arrow a name or a call of ours.
// A name that differs from ours only by a prefix, such as mkdir, needs no line.
const translations = `
 nil Nil null false None False → NIL
 t true True → T
 begin progn → prog
 null? empty? endp → nil?
 eq eq? eql eqv? equal equal? == string= string=? char=? → =
 != /= not= ~= → <>
 && → and
 || → or
 ! → not
 -> ->> → |>
 mod modulo → math:mod
 rem remainder → %
 quotient quot div // → /
 expt ** → pow
 ceiling → math:ceil
 negate → neg
 zero? zerop → (= 0 N)
 even? evenp → (= 0 (% N 2))
 odd? oddp → (<> 0 (% N 2))
 1+ add1 inc → (+ N 1)
 1- sub1 dec → (- N 1)
 logand bitwise-and band → bit:and
 logior bitwise-or bitwise-ior bor → bit:or
 logxor bitwise-xor bxor → bit:xor
 ash arithmetic-shift << >> → bit:shift
 random randint randrange rand → rand:int
 choice rand-nth → rand:pick
 first head → car
 rest tail → cdr
 second → cadr
 third → caddr
 length string-length vector-length hash-count hash-table-count → len
 list-ref elt string-ref → (nth N LST)
 list-tail nthcdr → (drop N LST)
 list-head → (take N LST)
 iota → (range FROM TO)
 make-list repeat → (rep N X)
 reverse reversed → rev
 mapcar → map
 for-each foreach mapc → iter
 fold fold-left reduce → (foldl F ACC LST)
 fold-right → (foldr F LST ACC)
 remove-if-not keep → filter
 find-if → find
 some any ormap → any?
 every every? all andmap → all?
 member memq memv contains contains? includes? → (has LST X)
 assq assv alist-get → assoc
 sorted → (sort LESS? LST)
 sum → seq:sum
 count-if → seq:count
 position position-if index-of → seq:index
 enumerate ipairs map-indexed → seq:numbered
 distinct unique remove-duplicates delete-duplicates → seq:uniq
 frequencies Counter → seq:tally
 groupby → seq:group-by
 mapcat mapcan append-map → seq:flat-map
 partition-all batched → seq:chunks
 get-in → seq:dig
 substring substr subseq subs sublist string.sub → (seq:slice FROM TO SEQ)
 string-append concat concatenate strcat .. → append
 string-join table.concat → (join PARTS SEP)
 string-split → (text:split SEP S)
 splitlines split-lines → text:lines
 string-trim strip → trim
 lstrip → triml
 rstrip → trimr
 string-upcase upcase upper-case char-upcase → upper
 string-downcase downcase lower-case char-downcase → lower
 string<? string< string-lessp → strlt
 startswith starts-with? string-prefix? → (text:starts? PART S)
 endswith ends-with? string-suffix? → (text:ends? PART S)
 string-contains string-contains? → (text:has? PART S)
 string-search string.find → (text:index PART S)
 string-replace → (text:replace OLD NEW S)
 gsub re.sub regexp-replace → re:replace
 gmatch findall re-seq → re:all
 re.search re.match string.match re-find regexp-match → re:find
 number->string → ntoa
 string->number tonumber parse-integer parse-long int float → num
 tostring to-string → text:of
 symbol->string symbol-name → str
 string->symbol intern → sym
 integer->char code-char → chr
 char->integer char-code ord → (+ CHAR 0)
 number? numberp integer? integerp → num?
 string? stringp → str?
 symbol? symbolp → sym?
 char? characterp → chr?
 list? listp pair? consp → lst?
 atom atom? → atm?
 procedure? functionp fn? callable → fun?
 vector? vectorp → vec?
 make-hash-table make-hash hash-map dict → table
 gethash hash-ref hash-table-ref vector-ref aref → (get TABLE KEY)
 puthash hash-set! hash-table-set! vector-set! table-set! → (put TABLE KEY VALUE)
 remhash hash-remove! hash-table-delete! dissoc → (del TABLE KEY)
 hash-keys hash-table-keys → keys
 hash-values hash-table-values vals → table:values
 hash->list hash-table->alist → pairs
 make-vector make-array → vec:make
 vector list->vector → vec:of
 vector->list → vec:list
 vector-push table.insert → vec:push
 heappush → heap:push
 heappop → heap:pop
 display princ io.write → prin
 println displayln newline terpri puts console.log → prinl
 prn pprint prin1 → printl
 format printf → (prinl (fmt "%d items" N))
 sprintf string.format → fmt
 read-line io.read → readline
 io.lines → each-line
 read-file file->string → slurp
 write-file → spit
 open open-input-file with-open-file → (in PATH BODY)
 file-exists? probe-file exists → exists?
 listdir directory-list → dir
 makedirs make-directory → fs:mkdir
 delete-file os.remove rmtree → fs:remove
 rename rename-file → fs:move
 copy-file → fs:copy
 getcwd current-directory → fs:cwd
 basename → path:base
 dirname → path:dir
 getenv → (assoc "NAME" ENV)
 argv command-line → ARGV
 system os.execute popen subprocess.run sh → proc:run
 current-seconds current-time os.time time.time → time:now
 strftime os.date → time:format
 strptime → time:parse
 json.loads json.decode → json:parse
 json.dumps json.encode → json:text
 urlopen fetch requests.get → http:request
 raise → throw
 exit → quit
 require import dofile → load
 apropos → doc:search
 help → doc
`

// Translation returns the name or the call that means here what name means in other languages, or "".
func Translation(name string) string {
	for _, spelling := range []string{name, strings.ReplaceAll(name, "_", "-")} {
		at := strings.Index(translations, " "+spelling+" ")
		if at < 0 {
			continue
		}
		line, _, _ := strings.Cut(translations[at+len(spelling)+1:], "\n")
		if _, ours, found := strings.Cut(line, " → "); found {
			return ours
		}
	}
	return ""
}

// Meaning returns how to say here what name means in other languages, as a clause, or "".
// If one name of ours can simply take its place, that is the replacement.
func Meaning(name string) (advice, replacement string) {
	switch ours := Translation(name); {
	case strings.HasPrefix(ours, "("):
		return name + " is written " + ours + " here", ""
	case ours != "":
		return name + " is written " + ours + " here", ours
	case strings.HasPrefix(name, ",") && name != ",":
		return NoQuasiquote, ""
	case strings.HasSuffix(name, ","):
		return "a comma is part of a name here; separate with spaces", ""
	case strings.HasPrefix(name, "[") || strings.HasPrefix(name, "{"):
		return "brackets and braces are parts of names here; every list is written with ( )", ""
	case strings.Contains(name, ";"):
		return "; is part of a name here; comments start with #", ""
	case strings.HasPrefix(name, `\`) && len(name) > 1:
		return `a lambda is written (\ (x) x), and a character ^a`, ""
	}
	advice, _ = form(name)
	return advice, ""
}

// NoQuasiquote is the advice for a backquote or a comma that was meant for a template.
const NoQuasiquote = "there is no quasiquote; build code with list and cons, or with template after (load 'control)"

// Binds reports whether name is a form of another language that binds names or quotes its operands.
func Binds(name string) bool {
	_, binds := form(name)
	return binds
}

// form knows the special forms of other languages.
func form(name string) (advice string, binds bool) {
	switch name {
	case "lambda", "λ", "function":
		return name + ` is written \ here: (\ (x) (+ x 1))`, true
	case "define":
		return "define a function with (def NAME (ARG ...) BODY), and a global with (setq NAME VALUE)", true
	case "defun", "de":
		return name + " is written def here: (def NAME (ARG ...) BODY)", true
	case "defvar", "defparameter", "defconstant":
		return "set a global with (setq NAME VALUE)", true
	case "local", "var":
		return "bind a local with (let ((NAME . VALUE)) BODY)", true
	case "set!", "setf", "set", "incf", "+=":
		return "change a binding with (<- 'NAME VALUE), or set a global with (setq NAME VALUE)", false
	case "let*", "letrec", "letrec*", "labels", "flet":
		return "let binds in order, and its lambdas can call each other: (let ((a . 1) (b . (+ a 1))) b)", true
	case "defmacro", "define-syntax", "define-macro":
		return "there are no macros; (def NAME FORMS BODY) receives its arguments unevaluated, for eval", true
	case "else", "otherwise":
		return "the clause that always matches is (_ . EXPR)", false
	case "elif", "elseif":
		return "several tests are written (ifs TEST EXPR ... ELSE), after (load 'control)", false
	case "case", "switch":
		return name + " is written match here: (match X (1 . EXPR) (_ . EXPR))", true
	case "funcall":
		return "a function value is called directly: (F ARG ...)", false
	case "do", "loop", "dolist", "dotimes", "doseq":
		return "loop with (while C BODY), (iter F LST), or for after (load 'control); (prog ...) is a sequence", true
	case "try", "pcall", "unwind-protect", "handler-case", "guard":
		return "handle errors with (catch HANDLER BODY), and clean up with (finally CLEANUP BODY)",
			name == "handler-case" || name == "guard"
	case "return", "return-from", "call/cc":
		return "a function gives the value of its last form; leave early with (escape NAME BODY), after (load 'control)", false
	}
	return "", false
}

// Prefixed returns the candidates that are name with another prefix: fs:mkdir
// for mkdir or os.mkdir, and upper for string.upper. One with a like prefix stands alone.
func Prefixed(name string, candidates []string) (found []string) {
	name = strings.ReplaceAll(name, "_", "-")
	at := strings.LastIndexAny(name, ".:/")
	stem := name[at+1:]
	for _, candidate := range candidates {
		prefix, rest, prefixed := strings.Cut(candidate, ":")
		switch {
		case stem == "" || candidate == name:
		case prefixed && rest == stem && at > 0 && strings.HasSuffix(name[:at], prefix):
			return []string{candidate}
		case prefixed && rest == stem && prefix != "term", candidate == stem && at > 0:
			found = append(found, candidate)
		}
	}
	slices.Sort(found)
	return found
}

// The advice for the forms that other Lisps write in another way.
const (
	Cond = "cond tests one value: (cond X (PRED . EXPR) (_ . EXPR)); " +
		"for unrelated tests, nest if, or write (ifs TEST EXPR ... ELSE) after (load 'control)"
	Sequence = "the first element of a list is called; for a sequence of forms, write (prog FORM ...)"
)

// ForText returns what does for strings what a builtin does for numbers, or "".
func ForText(builtin string) string {
	switch builtin {
	case "<", "<=", ">", ">=":
		return "strings are ordered by strlt, as in (sort strlt LST)"
	case "min", "max":
		return "strings are ordered by strlt; num reads a number from one"
	case "+":
		return "append joins strings, and num reads a number from one"
	case "-", "*", "/", "%":
		return "num reads a number from a string"
	}
	return ""
}
