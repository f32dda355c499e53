# Dynamic programming on vectors: a knapsack, and the longest rising subsequence.
(load 'control)

(def best-load (items capacity)
  (let ((best . (vec:make (+ capacity 1) 0)))
    (for (((weight . worth) . items))
      (let ((room . capacity))
        (while (>= room weight)
          (put best room (max (get best room) (+ worth (get best (- room weight)))))
          (<- 'room (- room 1)))))
    (get best capacity)))

(def longest-rise (numbers)
  (let ((lengths . (vec:make (len numbers) 1)))
    (for ((i . (range 1 (len numbers))) (j . (range 0 i)))
      (when (and (< (get numbers j) (get numbers i)) (>= (get lengths j) (get lengths i)))
        (put lengths i (+ (get lengths j) 1))))
    (foldl max 0 lengths)))

(prinl (best-load (collect ((i . (range 0 400))) (cons (+ 5 (% (* i 37) 90)) (% (* i i) 211))) 9000)
       " " (longest-rise (vec:of (collect ((i . (range 0 3500))) (% (* i i 31) 10007)))))
