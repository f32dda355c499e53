# Local mutual recursion
#
# When `even?` is made, `odd?` is not there yet. A name that no frame shows is looked for among the later bindings of
# the `let`, before the globals. Each tail call takes the place of the frame before it.

(let ((even? . (\ (n)
                 (if (= n 0)
                   T
                   (odd? (- n 1)))))
      (odd? . (\ (n)
                (if (= n 0)
                  NIL
                  (even? (- n 1))))))
  (printl (even? 2)))
