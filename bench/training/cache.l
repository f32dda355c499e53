# A cache that forgets its oldest entry, under scattered integer keys, and a set of places keyed by pairs.
(def fetch (cache ring key at)
  (if (get cache key)
    NIL
    (prog (del cache (get ring at -1))
          (put ring at key)
          (put cache key (* key 2)))))

(def misses (count size)
  (let ((cache . (table)) (ring . (table)) (seed . 11) (missed . 0))
    (while (> count 0)
      (<- 'seed (% (* seed 16807) 2147483647))
      (when (fetch cache ring (+ (* 1000 (% seed 173)) (* 1000003 (% (/ seed 173) 120))) (% missed size))
        (<- 'missed (+ missed 1)))
      (<- 'count (- count 1)))
    missed))

(def wander (steps)
  (let ((seen . (table)) (x . 0) (y . 0) (seed . 5))
    (iter (\ (_)
            (<- 'seed (% (* seed 16807) 2147483647))
            (match (% (/ seed 64) 4)
              (0 . (<- 'x (+ x 1))) (1 . (<- 'x (- x 1))) (2 . (<- 'y (+ y 1))) (_ . (<- 'y (- y 1))))
            (put seen (cons x y) T))
          (range 0 steps))
    (len seen)))

(prinl (misses 1500000 15000) " " (wander 200000))
