# Storage, of "Are We Fast Yet": trees of arrays, to keep the collector busy.
(load 'control)

(def random () (setq seed (% (+ (* seed 1309) 13849) 65536)))

(def build (depth)
  (setq nodes (+ nodes 1))
  (if (= depth 1)
    (vec:make (+ (% (random) 10) 1) NIL)
    (let ((node . (vec:make 4 NIL)))
      (for ((i . (range 0 4))) (put node i (build (- depth 1))))
      node)))

(for ((_ . (range 0 100)))
  (setq seed 74755)
  (setq nodes 0)
  (setq tree (build 7)))
(prinl nodes)
