# Conway's Life on a ring of flags, with nested loops, ifs and an early exit.
(load 'control)
(setq side 48)

(def alive? (cells x y) (get cells (+ (* (% (+ y side) side) side) (% (+ x side) side))))

(def neighbours (cells x y)
  (let ((count . 0))
    (for ((dx . (range -1 2)) (dy . (range -1 2)))
      (when (and (or (<> dx 0) (<> dy 0)) (alive? cells (+ x dx) (+ y dy)))
        (<- 'count (+ count 1))))
    count))

(def generation (cells)
  (let ((next . (vec:make 0 NIL)))
    (for ((y . (range 0 side)) (x . (range 0 side)))
      (let ((count . (neighbours cells x y)))
        (vec:push next (ifs (= count 3) T (= count 2) (alive? cells x y) NIL))))
    next))

(def first-alive (cells y)
  (escape return
    (for ((x . (range 0 side))) (when (alive? cells x y) (return x)))
    side))

(let ((cells . (vec:of (collect ((i . (range 0 (* side side)))) (< (% (* i i 7) 101) 40))))
      (check . 0))
  (for ((_ . (range 0 130)))
    (<- 'cells (generation cells))
    (for ((y . (range 0 side))) (<- 'check (+ check (first-alive cells y)))))
  (prinl check))
