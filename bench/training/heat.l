# Vectors of vectors of floats: heat spreads over a plate, and a system of equations is solved.
(load 'control)

(def make-grid (size f)
  (vec:of (collect ((i . (range 0 size))) (vec:of (collect ((j . (range 0 size))) (f i j))))))

(def relax (plate size)
  (for ((i . (range 1 (- size 1))))
    (let ((above . (get plate (- i 1))) (row . (get plate i)) (below . (get plate (+ i 1))))
      (for ((j . (range 1 (- size 1))))
        (put row j (* 0.25 (+ (get above j) (get below j) (get row (- j 1)) (get row (+ j 1)))))))))

(def eliminate (m size)
  (for ((k . (range 0 size)) (i . (range (+ k 1) size)))
    (let ((factor . (/ (get (get m i) k) (get (get m k) k))))
      (for ((j . (range k size)))
        (put (get m i) j (- (get (get m i) j) (* factor (get (get m k) j))))))))

(let ((plate . (make-grid 100 (\ (i _) (if (= i 0) 100.0 0.0))))
      (system . (make-grid 220 (\ (i j) (if (= i j) 300.0 (/ (% (* i j) 17) 16.0)))))
      (trace . 0.0))
  (for ((_ . (range 0 400))) (relax plate 100))
  (eliminate system 220)
  (for ((i . (range 0 220))) (<- 'trace (+ trace (get (get system i) i))))
  (prinl (floor (* 1000 (get (get plate 20) 50))) " " (floor trace)))
