# Suggestions for misspelt words: distances worked out in rows that are lists, and anagrams under string keys.
(def next-row (row letter word left)
  (when word
    (let ((cost . (min (+ left 1) (+ (cadr row) 1) (+ (car row) (if (= letter (car word)) 0 1)))))
      (cons cost (next-row (cdr row) letter (cdr word) cost)))))

(def distance (a b)
  (last (foldl (\ (row letter) (cons (+ (car row) 1) (next-row row letter b (+ (car row) 1))))
               (range 0 (+ (len b) 1)) a)))

(def make-word (n)
  (map (\ (i) (chr (+ 97 (% (/ (* (+ n 3) (+ i 11) 7919) 13) 9)))) (range 0 (+ 5 (% n 6)))))

(setq words (map make-word (range 0 40000)))
(setq anagrams (table))
(iter (\ (word) (let ((key . (sort < word))) (put anagrams key (+ 1 (get anagrams key 0))))) words)

(setq known (take 300 words))
(prinl (len anagrams) " "
       (foldl + 0 (map (\ (word) (foldl min 99 (map (distance (rev word)) known))) (take 100 (drop 500 words)))))
