# The downward funarg
#
# The lambda is passed down to `try`, which has an `n` too. Its call stands on the stack that it captured, while the
# frame of `try` only waits. Press First difference: under `--compat` that frame is on the stack, and answers instead.

(def try (f n)
  (prinl (f n)))

(setq n 100)

(try (\ (x) (+ x n)) 1)
