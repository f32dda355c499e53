# Bounce, of "Are We Fast Yet": a hundred balls in a box.
(load 'control)

(def make-random ()
  (let ((seed . 74755))
    (\ () (<- 'seed (% (+ (* seed 1309) 13849) 65536)) seed)))

(def make-ball (random)
  (table:of 'x (% (random) 500) 'y (% (random) 500) 'vx (- (% (random) 300) 150) 'vy (- (% (random) 300) 150)))

(def bounce (ball)
  (let ((bounced . NIL))
    (put ball 'x (+ (get ball 'x) (get ball 'vx)))
    (put ball 'y (+ (get ball 'y) (get ball 'vy)))
    (when (> (get ball 'x) 500)
      (put ball 'x 500) (put ball 'vx (neg (abs (get ball 'vx)))) (<- 'bounced T))
    (when (< (get ball 'x) 0)
      (put ball 'x 0) (put ball 'vx (abs (get ball 'vx))) (<- 'bounced T))
    (when (> (get ball 'y) 500)
      (put ball 'y 500) (put ball 'vy (neg (abs (get ball 'vy)))) (<- 'bounced T))
    (when (< (get ball 'y) 0)
      (put ball 'y 0) (put ball 'vy (abs (get ball 'vy))) (<- 'bounced T))
    bounced))

(def count-bounces ()
  (let ((random . (make-random))
        (balls . (collect ((_ . (range 0 100))) (make-ball random)))
        (bounces . 0))
    (for ((_ . (range 0 50)) (ball . balls))
      (when (bounce ball) (<- 'bounces (+ bounces 1))))
    bounces))

(prinl (last (collect ((_ . (range 0 600))) (count-bounces))))
