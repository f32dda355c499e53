# Closures made in a loop
#
# The `while` changes one `i`, and both of its lambdas capture the frame that holds it, so both see the last value.
# With `map` each round is a call, and each lambda captures a frame of its own.

(let ((i . 0) (fs . NIL))
  (while (< i 2)
    (<- 'fs (cons (\ () i) fs))
    (<- 'i (+ i 1)))
  (setq same fs))

(setq own
  (map (\ (i) (\ () i)) '(0 1)))

(printl ((car same)) ((cadr same)))
(printl ((car own)) ((cadr own)))
