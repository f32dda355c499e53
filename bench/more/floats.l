# Float arithmetic: the points of a grid that lie in the Mandelbrot set.
(def inside? (cr ci zr zi n)
  (let ((rr . (* zr zr)) (ii . (* zi zi)))
    (if (> (+ rr ii) 4.0)
      NIL
      (if (= n 0)
        T
        (inside? cr ci (+ (- rr ii) cr) (+ (* 2.0 zr zi) ci) (- n 1))))))

(let ((size . 500) (count . 0) (y . 0))
  (while (< y size)
    (let ((ci . (- (/ (* 2.0 y) size) 1.0)) (x . 0))
      (while (< x size)
        (when (inside? (- (/ (* 2.0 x) size) 1.5) ci 0.0 0.0 100)
          (<- 'count (+ count 1)))
        (<- 'x (+ x 1))))
    (<- 'y (+ y 1)))
  (prinl count))
