# Counting in a table under scattered keys, with deletions.
(let ((counts . (table)) (seed . 1) (i . 0))
  (while (< i 5000000)
    (<- 'seed (% (* seed 48271) 2147483647))
    (let ((key . (* 7919 (% seed 50000))) (count . (get counts key)))
      (match count
        (NIL . (put counts key 1))
        (9 . (del counts key))
        (_ . (put counts key (+ count 1)))))
    (<- 'i (+ i 1)))
  (prinl (foldl (\ (sum (_ . count)) (+ sum count)) 0 (pairs counts))))
