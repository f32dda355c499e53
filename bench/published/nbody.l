# NBody, of "Are We Fast Yet": the orbits of the four outer planets.
(load 'control)
(setq solar-mass (* 4 math:pi math:pi))
(setq year 365.24)

(def make-body (x y z vx vy vz mass)
  (table:of 'x x 'y y 'z z 'vx (* vx year) 'vy (* vy year) 'vz (* vz year) 'mass (* mass solar-mass)))

(def make-system ()
  (let ((sun . (make-body 0.0 0.0 0.0 0.0 0.0 0.0 1.0))
        (planets . (list (make-body 4.8414314424647209 -1.16032004402742839 -0.103622044471123109
                                    0.00166007664274403694 0.00769901118419740425 -0.0000690460016972063023 0.000954791938424326609)
                         (make-body 8.34336671824457987 4.12479856412430479 -0.403523417114321381
                                    -0.00276742510726862411 0.00499852801234917238 0.0000230417297573763929 0.000285885980666130812)
                         (make-body 12.894369562139131 -15.1111514016986312 -0.223307578892655734
                                    0.00296460137564761618 0.0023784717395948095 -0.0000296589568540237556 0.0000436624404335156298)
                         (make-body 15.3796971148509165 -25.9193146099879641 0.179258772950371181
                                    0.00268067772490389322 0.00162824170038242295 -0.000095159225451971587 0.0000515138902046611451))))
    (for ((axis . '(vx vy vz)) (planet . planets))
      (put sun axis (- (get sun axis) (/ (* (get planet axis) (get planet 'mass)) solar-mass))))
    (vec:of (cons sun planets))))

(def advance (bodies dt)
  (for ((i . (range 0 (len bodies))) (j . (range (+ i 1) (len bodies))))
    (let ((a . (get bodies i)) (b . (get bodies j))
          (dx . (- (get a 'x) (get b 'x))) (dy . (- (get a 'y) (get b 'y))) (dz . (- (get a 'z) (get b 'z)))
          (squared . (+ (* dx dx) (* dy dy) (* dz dz)))
          (size . (/ dt (* squared (sqrt squared)))))
      (put a 'vx (- (get a 'vx) (* dx (get b 'mass) size)))
      (put a 'vy (- (get a 'vy) (* dy (get b 'mass) size)))
      (put a 'vz (- (get a 'vz) (* dz (get b 'mass) size)))
      (put b 'vx (+ (get b 'vx) (* dx (get a 'mass) size)))
      (put b 'vy (+ (get b 'vy) (* dy (get a 'mass) size)))
      (put b 'vz (+ (get b 'vz) (* dz (get a 'mass) size)))))
  (for ((body . bodies))
    (put body 'x (+ (get body 'x) (* dt (get body 'vx))))
    (put body 'y (+ (get body 'y) (* dt (get body 'vy))))
    (put body 'z (+ (get body 'z) (* dt (get body 'vz))))))

(def squares (x y z) (+ (* x x) (* y y) (* z z)))

(def energy (bodies)
  (let ((total . 0.0))
    (for ((i . (range 0 (len bodies))))
      (let ((a . (get bodies i)))
        (<- 'total (+ total (* 0.5 (get a 'mass) (squares (get a 'vx) (get a 'vy) (get a 'vz)))))
        (for ((j . (range (+ i 1) (len bodies))))
          (let ((b . (get bodies j))
                (distance . (sqrt (squares (- (get a 'x) (get b 'x)) (- (get a 'y) (get b 'y)) (- (get a 'z) (get b 'z))))))
            (<- 'total (- total (/ (* (get a 'mass) (get b 'mass)) distance)))))))
    total))

(let ((bodies . (make-system)))
  (for ((_ . (range 0 100000))) (advance bodies 0.01))
  (prinl (fmt "%.9f" (energy bodies))))
