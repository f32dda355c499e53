# eval: choosing the stack
#
# `eval` uses the stack where it is written, or the one that it is given. In a function that takes forms unevaluated,
# as `run` does, it uses the caller's. So the `x` of `run` cannot capture the `x` of its user.

(setq x 'global)

(def run (x . forms)
  (eval (car forms)))

(let ((x . 'local))
  (prinl (eval 'x))
  (prinl (eval 'x NIL))
  (prinl (eval 'x '((x . given))))
  (run 'hidden (prinl x)))
