# Recursion that is no tail call, 100,000 deep.
(def build (n)
  (if (= n 0) NIL (cons n (build (- n 1)))))

(def total (items)
  (if items (+ (car items) (total (cdr items))) 0))

(def go (i sum)
  (if (= i 0) sum (go (- i 1) (% (+ sum (total (build (+ 100000 i)))) 1000003))))

(prinl (go 40 0))
