# The library's sort, on records, with a lambda to compare them.
(def records (n seed acc)
  (if (= n 0)
    acc
    (records (- n 1) (% (* seed 48271) 2147483647) (cons (cons seed n) acc))))

(def checksum (seed)
  (foldl (\ (sum (_ . id)) (% (+ (* sum 31) id) 1000003))
         0
         (sort (\ (a b) (< (car a) (car b))) (records 50000 seed NIL))))

(prinl (foldl + 0 (map checksum (range 1 11))))
