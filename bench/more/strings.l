# Walking text a character at a time, with cond and an association list.
(setq weights '((^a . 1) (^e . 2) (^i . 3) (^o . 4) (^u . 5)))

(def space? (c) (= c ^ ))

(def weigh (text sum)
  (if text
    (weigh (cdr text)
           (cond (car text)
             (space? . (% (* sum 3) 1000003))
             (_ . (+ sum (<|> (assoc (car text) weights) 0)))))
    sum))

(def go (i sum)
  (if (= i 0)
    sum
    (go (- i 1) (weigh "a quick movement of the enemy will jeopardize five gunboats" sum))))

(prinl (go 150000 0))
