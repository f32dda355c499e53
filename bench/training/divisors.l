# Tables used as arrays: sums of divisors, then flags for the sums of two abundant numbers.
(def divisor-sums (limit)
  (let ((sums . (table)) (d . 1))
    (while (<= (* d 2) limit)
      (let ((multiple . (* d 2)))
        (while (<= multiple limit)
          (put sums multiple (+ (get sums multiple 0) d))
          (<- 'multiple (+ multiple d))))
      (<- 'd (+ d 1)))
    sums))

(def mark-sums (flags a others limit)
  (when (and others (<= (+ a (car others)) limit))
    (put flags (+ a (car others)) T)
    (mark-sums flags a (cdr others) limit)))

(let ((sums . (divisor-sums 400000))
      (limit . 20000)
      (abundant . (filter (\ (n) (> (get sums n 0) n)) (range 1 limit)))
      (flags . (table)))
  (while abundant
    (mark-sums flags (car abundant) abundant limit)
    (<- 'abundant (cdr abundant)))
  (prinl (foldl (\ (total n) (if (get flags n) total (+ total n))) (get sums 360360) (range 1 limit))))
