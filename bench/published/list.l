# List, of "Are We Fast Yet": Takeuchi's function on linked records.
(load 'control)

(def make-list (length)
  (when (> length 0) (table:of 'value length 'next (make-list (- length 1)))))

(def length (element) (if element (+ 1 (length (get element 'next))) 0))

(def shorter? (x y)
  (ifs (not y) NIL (not x) T (shorter? (get x 'next) (get y 'next))))

(def tail (x y z)
  (if (shorter? y x)
    (tail (tail (get x 'next) y z) (tail (get y 'next) z x) (tail (get z 'next) x y))
    z))

(prinl (last (collect ((_ . (range 0 800))) (length (tail (make-list 15) (make-list 10) (make-list 6))))))
