# A query language: tokens, a parser that advances its caller's list of them, and a compiler to a def.
#
#   query := all ("|" all)*      all := unit ("&" unit)*
#   unit  := "!" unit | "(" query ")" | FIELD OPERATOR VALUE

(load "journal.l" "money.l" "@lib/has.l" "@lib/manips.l" "@lib/append.l" 'logic 'math 'std)

(setq query:marks "|&!()<>=")

(def query:flush ()
  (when word
    (<- 'found (cons (rev word) found))
    (<- 'word NIL)))

(def query:tokens (text)
  (let ((word . NIL) (found . NIL))
    (while text
      (cond (car text)
        ((= ^ ) . (query:flush))
        ((has query:marks) . (prog (query:flush) (<- 'found (cons (list (car text)) found))))
        (_ . (<- 'word (cons (car text) word))))
      (<- 'text (cdr text)))
    (query:flush)
    (rev found)))

(def query:next () (car (<- 'tokens (cdr tokens))))

(def query:chain (mark tag operand)
  (let ((left . (operand)))
    (if (= (car tokens) mark)
      (prog (query:next) (cons tag (cons left (list (query:chain mark tag operand)))))
      left)))

(def query:any () (query:chain "|" 'or 'query:all))
(def query:all () (query:chain "&" 'and 'query:unit))

(def query:unit ()
  (let ((token . (query:next)))
    (match token
      ("!" . (list 'not (query:unit)))
      ("(" . (let ((inner . (query:any))) (query:next) inner))
      (_ . (query:comparison token (query:next) (query:next))))))

(def query:comparison (field operator text)
  (list (sym operator)
        (list (sym (append "entry:" field)) 'entry)
        (match field
          ("day" . (aton text))
          ("amount" . (money:read text))
          (_ . (cons 'quote (sym text))))))

(def query:parse (text)
  (let ((tokens . (query:tokens text)))
    (query:any)))

(def query:define (name text)
  (eval (list 'def name '(entry) (query:parse text))))

(def query:select (wanted entries)
  (filter (\ (entry) (not (wanted entry))) entries))
