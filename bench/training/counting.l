# Plain recursion and loops on integers: partitions, binomials, common divisors and digits.
(def partitions (n largest)
  (if (= n 0) 1
    (if (or (< n 0) (= largest 0)) 0
      (+ (partitions (- n largest) largest) (partitions n (- largest 1))))))

(def choose (n k)
  (if (< k 1) 1 (if (= k n) 1 (+ (choose (- n 1) (- k 1)) (choose (- n 1) k)))))

(def gcd (a b) (if (= b 0) a (gcd b (% a b))))

(def coprimes (n i count)
  (if (> i n) count (coprimes n (+ i 1) (if (= (gcd n i) 1) (+ count 1) count))))

(setq digits 0)
(setq i 0)
(while (< i 400000)
  (setq rest i)
  (while (> rest 0)
    (setq digits (+ digits (% rest 10)))
    (setq rest (/ rest 10)))
  (setq i (+ i 1)))

(prinl (+ (partitions 45 45) (choose 23 11) (coprimes 300007 1 0) digits))
