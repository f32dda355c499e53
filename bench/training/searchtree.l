# A balanced search tree whose nodes are records, made and dropped all the time.
(load 'control)

(def height (node) (if node (get node 'height) 0))

(def measured (node)
  (put node 'height (+ 1 (max (height (get node 'left)) (height (get node 'right))))))

(def rotate (node from to)
  (let ((top . (get node from)))
    (put node from (get top to))
    (measured (put top to (measured node)))))

(def lift (node from to)
  (let ((child . (get node from)))
    (when (< (height (get child from)) (height (get child to)))
      (put node from (rotate child to from)))
    (rotate node from to)))

(def balanced (node)
  (let ((tilt . (- (height (get node 'left)) (height (get node 'right)))))
    (ifs (> tilt 1) (lift node 'left 'right)
         (< tilt -1) (lift node 'right 'left)
         (measured node))))

(def add (node key)
  (ifs (not node) (table:of 'key key 'count 1 'height 1 'left NIL 'right NIL)
       (< key (get node 'key)) (balanced (put node 'left (add (get node 'left) key)))
       (> key (get node 'key)) (balanced (put node 'right (add (get node 'right) key)))
       (put node 'count (+ (get node 'count) 1))))

(def weigh (node depth)
  (if node
    (+ (* depth (get node 'count)) (weigh (get node 'left) (+ depth 1)) (weigh (get node 'right) (+ depth 1)))
    0))

(prinl (seq:sum (collect ((round . (range 1 61)))
                  (weigh (foldl (\ (tree i) (add tree (% (* i i round) 4099))) NIL (range 0 1500)) 1))))
