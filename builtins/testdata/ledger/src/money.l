# Amounts are whole cents.

(load "@lib/append.l" "@lib/ntoa.l" "@lib/aton.l" "@lib/split.l" "../lib/manips.l" 'math 'std)

(def money:read (text)
  (if (= (car text) ^-)
    (neg (money:read (cdr text)))
    (let (((whole cents) . (split text ^.)))
      (+ (* 100 (aton whole)) (aton cents)))))

(def money:show (amount)
  (if (< amount 0)
    (cons ^- (money:show (neg amount)))
    (let ((cents . (% amount 100)))
      ($+ (ntoa (/ amount 100)) (if (< cents 10) ".0" ".") (ntoa cents)))))
