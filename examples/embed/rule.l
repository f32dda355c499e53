# A pricing rule for main.go. Its last value is the function that Go calls with each order.

(def total (items)
  (foldl (\ (sum (item . count)) (+ sum (* count (price-of item)))) 0 (pairs items)))

(let ((served . 0))
  (\ (order)
    (<- 'served (+ served 1))
    (let ((cents . (total (get order "items"))))
      (if (< cents 5000)
        (list (cons 'cents cents) (cons 'note (fmt "order %d" served)))
        (list (cons 'cents (/ (* cents 9) 10)) (cons 'note (fmt "order %d, a tenth off" served)))))))
