# Rays against spheres: short-lived records of floats, small functions, and methods kept in tables.
(load 'control)

(def point (x y z) (table:of 'x x 'y y 'z z))
(def minus (a b) (point (- (get a 'x) (get b 'x)) (- (get a 'y) (get b 'y)) (- (get a 'z) (get b 'z))))
(def scaled (k a) (point (* k (get a 'x)) (* k (get a 'y)) (* k (get a 'z))))
(def dot (a b) (+ (* (get a 'x) (get b 'x)) (* (get a 'y) (get b 'y)) (* (get a 'z) (get b 'z))))
(def unit (a) (scaled (/ 1 (sqrt (dot a a))) a))

(def hit-sphere (self from way)
  (let ((offset . (minus (get self 'centre) from))
        (along . (dot offset way))
        (gap . (- (* (get self 'radius) (get self 'radius)) (- (dot offset offset) (* along along)))))
    (when (> gap 0) (- along (sqrt gap)))))

(def hit-floor (self from way)
  (when (< (get way 'y) -0.001) (/ (- (get self 'level) (get from 'y)) (get way 'y))))

(setq scene (cons (table:of 'level -2.0 'hit hit-floor)
                  (collect ((i . (range 0 5)))
                    (table:of 'centre (point (- (* i 1.5) 3) (* 0.3 i) (+ 6.0 i)) 'radius 0.9 'hit hit-sphere))))

(defn brightness (from way &optional (nearest . 50.0))
  (for ((thing . scene))
    (let ((distance . ((get thing 'hit) thing from way)))
      (when (and distance (< distance nearest)) (<- 'nearest distance))))
  (floor (* 255 (- 1 (/ nearest 50)))))

(let ((eye . (point 0.0 0.0 0.0)) (sum . 0))
  (for ((row . (range 0 300)) (column . (range 0 300)))
    (<- 'sum (+ sum (brightness eye (unit (point (- (/ column 300.0) 0.5) (- 0.5 (/ row 300.0)) 1.0))))))
  (prinl sum))
