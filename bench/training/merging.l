# Lists taken apart and consed up: a merge sort, subsets, pipelines of curried functions, and lazy streams.
(def halves (items left right)
  (if items (halves (cdr items) (cons (car items) right) left) (cons left right)))

(def merged (a b)
  (if (and a b)
    (if (< (car b) (car a)) (cons (car b) (merged a (cdr b))) (cons (car a) (merged (cdr a) b)))
    (<|> a b)))

(def merge-sort (items)
  (if (cdr items)
    (let (((left . right) . (halves items NIL NIL))) (merged (merge-sort left) (merge-sort right)))
    items))

(def subsets (items)
  (if items
    (let ((others . (subsets (cdr items)))) (append (map (cons (car items)) others) others))
    (list NIL)))

(def from (n) (cons n (\ () (from (+ n 1)))))
(def stream-map (f (head . later)) (cons (f head) (\ () (stream-map f (later)))))
(def stream-sum (n stream sum) (if (= n 0) sum (stream-sum (- n 1) ((cdr stream)) (+ sum (car stream)))))

(def one-round (round)
  (+ (nth 100 (merge-sort (map (\ (i) (% (* i i round) 1009)) (range 0 500))))
     (|> (subsets (range round (+ round 9))) (map (foldl + 0)) (filter (\ (sum) (= (% sum 3) 0))) len)
     (stream-sum 1000 (stream-map (* 3) (from round)) 0)))

(prinl (foldl + 0 (map one-round (range 1 130))))
