# fluid: dynamic scope on request
#
# A caller's `let` is invisible to `show`, whose frame stands on the globals. `fluid` pushes no frame: it changes the
# global, and puts the old value back when it is left. Under `--compat` the `let` reaches `show` too.

(setq depth 0)
(def show () (prinl depth))

(let ((depth . 1))
  (show))

(fluid ((depth . 2))
  (show))

(show)
