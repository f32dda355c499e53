(load "./iterators.l" "append.l" "@lib/term.l" 'io '(logic . T) 'std)

# An assertion finds the test's name and its verdict in its caller's scope.
(def assert:equal (%want %got)
  (unless (= %want %got)
    (<- '%sound NIL)
    (prin %name ": wanted ")
    (printl %want 'got %got))
  %sound)

(def assert:predicate (%accepts %got)
  (assert:equal T (%accepts %got)))

(def test:one (%all (%name . %form))
  (let ((%sound . T)
        (%result . (eval %form)))
    (prinl (term:left 44 %name) (if (and %sound %result) "ok" "FAILED"))
    (and %all (and %sound %result))))

(def test:run (%suite . %tests)
  (prinl "== " %suite " ==")
  (foldl 'test:one T %tests))
