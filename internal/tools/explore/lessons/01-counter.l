# A counter
#
# Each call of `counter` pushes a frame with its own `n`. The lambda captures that frame, and keeps it alive after the
# call is over. Jump from one assignment to the next, and see which `n` changes.

(def counter (n)
  (\ ()
    (<- 'n (+ n 1))
    n))

(setq tick (counter 0))
(setq tock (counter 100))

(prinl (tick))
(prinl (tick))
(prinl (tock))
