(load "journal.l" "./money.l" "query.l"
      "@lib/isort.l" "@lib/iter.l" "@lib/replc.l" "@lib/strlt.l" "@lib/term.l" "@lib/manips.l"
      'io 'math 'std)

# A missing balance is NIL, which counts as 0.
(def report:post (account change)
  (let ((sum . (+ (assoc account books) change)))
    (<- 'books (if (assoc account books) (replc account sum books) (cons (cons account sum) books)))))

(def report:transfer (entry)
  (report:post (entry:from entry) (neg (entry:amount entry)))
  (report:post (entry:to entry) (entry:amount entry)))

(def report:balances (entries)
  (let ((books . NIL))
    (iter 'report:transfer entries)
    (isort '(\ ((a . _) (b . _)) (strlt (str a) (str b))) books)))

(def report:total (entries)
  (foldl + 0 (map entry:amount entries)))

# The width is whatever the caller has bound.
(def report:line ((account . amount))
  (prinl (term:left width (str account)) (term:right width (money:show amount))))

(def report:print (entries)
  (let ((width . 10))
    (iter report:line (report:balances entries))))

(def report:checksum (text)
  (foldl (\ (hash c) (+ (* hash 1099511628211) c)) 1 text))
