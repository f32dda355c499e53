# spectral-norm, of the Benchmarks Game: the greatest singular value of an infinite matrix, by the power method.
(load 'control)

(def entry (i j) (/ 1.0 (+ (/ (* (+ i j) (+ i j 1)) 2) i 1)))

(def times (u transposed)
  (vec:of (collect ((i . (range 0 (len u))))
            (let ((sum . 0.0))
              (for ((j . (range 0 (len u))))
                (<- 'sum (+ sum (* (get u j) (if transposed (entry j i) (entry i j))))))
              sum))))

(def times-both (u) (times (times u NIL) T))

(let ((u . (vec:make 400 1.0)) (v . NIL))
  (for ((_ . (range 0 10)))
    (<- 'v (times-both u))
    (<- 'u (times-both v)))
  (prinl (fmt "%.9f" (sqrt (/ (seq:sum (map2 * u v)) (seq:sum (map2 * v v)))))))
