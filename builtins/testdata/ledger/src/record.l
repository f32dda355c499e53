# (record NAME FIELD ...) builds the defs of a constructor, a predicate and the accessors.

(load "@lib/append.l" "@lib/iterators.l" 'logic 'std)

(def record:accessor (path field)
  (eval (list 'def (sym ($+ (str kind) ":" (str field))) '(it) (list 'car path)))
  (list 'cdr path))

(def record (kind-form . fields)
  (let ((kind . kind-form))
    (eval (list 'def (sym (append "make-" (str kind))) fields
                (cons 'list (cons (cons 'quote kind) fields))))
    (eval (list 'def (sym (append (str kind) "?")) '(it)
                (list '= '(car it) (cons 'quote kind))))
    (foldl record:accessor '(cdr it) fields)
    kind))
