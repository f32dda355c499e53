# A long chain of composed closures and curried functions.
(def compose (f g) (\ (x) (f (g x))))

(def scale (k x) (% (* k x) 1000003))

(def chain (n f)
  (if (= n 0)
    f
    (chain (- n 1) (compose (if (= (% n 2) 0) (+ n) (scale n)) f))))

(let ((f . (chain 200 (\ (x) x))) (i . 0) (x . 1))
  (while (< i 40000)
    (<- 'x (f (+ x i)))
    (<- 'i (+ i 1)))
  (prinl x))
