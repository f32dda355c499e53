# The upward funarg
#
# A function is returned up from the call that made it, and still needs that call's `n`. So a frame lives for as long
# as something can reach it, not for as long as its call. The last line lets go of the function, and of the frame.

(def adder (n)
  (\ (x) (+ x n)))

(setq add2 (adder 2))
(prinl (add2 40))

(setq add2 'gone)
