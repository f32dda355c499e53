# A pricing rule for main.go, which calls price with each order.

(load 'shop)

(def cost (item) (* (get item "count") (shop:price (get item "name"))))

(def price (order)
  (let ((cents . (seq:sum (map cost (get order "items"))))
        (pieces . ((get order "Pieces"))))
    (if (< pieces 3)
      (table:of 'cents cents 'note (fmt "for %s" (get order "customer")))
      (table:of 'cents (/ (* cents 9) 10) 'note (fmt "a tenth off %d pieces" pieces)))))
