# Towers, of "Are We Fast Yet": the towers of Hanoi, with disks that are linked records.
(load 'control)

(def push-disk (piles disk pile)
  (let ((top . (get piles pile)))
    (when (and top (>= (get disk 'size) (get top 'size))) (error "a disk on a smaller one"))
    (put disk 'next top)
    (put piles pile disk)))

(def pop-disk (piles pile)
  (let ((top . (get piles pile)))
    (unless top (error "an empty pile"))
    (put piles pile (get top 'next))
    (put top 'next NIL)))

(def move-top (piles from to)
  (push-disk piles (pop-disk piles from) to)
  (setq moves (+ moves 1)))

(def move-disks (piles count from to)
  (if (= count 1)
    (move-top piles from to)
    (let ((other . (- 3 from to)))
      (move-disks piles (- count 1) from other)
      (move-top piles from to)
      (move-disks piles (- count 1) other to))))

(for ((_ . (range 0 250)))
  (let ((piles . (vec:make 3 NIL)))
    (for ((i . (range 0 14))) (push-disk piles (table:of 'size (- 13 i) 'next NIL) 0))
    (setq moves 0)
    (move-disks piles 13 0 1)))
(prinl moves)
