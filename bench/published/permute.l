# Permute, of "Are We Fast Yet": counts the calls that go through the orders of six things.
(load 'control)

(def swap (v i j)
  (let ((kept . (get v i)))
    (put v i (get v j))
    (put v j kept)))

(def permute (v n)
  (setq calls (+ calls 1))
  (when (> n 0)
    (permute v (- n 1))
    (let ((i . (- n 1)))
      (while (>= i 0)
        (swap v (- n 1) i)
        (permute v (- n 1))
        (swap v (- n 1) i)
        (<- 'i (- i 1))))))

(for ((_ . (range 0 400)))
  (setq calls 0)
  (permute (vec:make 6 0) 6))
(prinl calls)
