# Sieve, of "Are We Fast Yet": counts the primes up to 5,000.
(load 'control)

(def sieve (size)
  (let ((flags . (vec:make size T)) (primes . 0))
    (for ((i . (range 2 (+ size 1))))
      (when (get flags (- i 1))
        (<- 'primes (+ primes 1))
        (let ((k . (+ i i)))
          (while (<= k size)
            (put flags (- k 1) NIL)
            (<- 'k (+ k i))))))
    primes))

(prinl (last (collect ((_ . (range 0 1800))) (sieve 5000))))
