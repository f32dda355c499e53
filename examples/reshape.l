#!/usr/bin/env mnml
# Reshapes JSON: a list of orders becomes one summary for each customer.
#
#   mnml examples/reshape.l examples/data/orders.json

# Without a file name, in takes standard input.
(setq document (json:parse (in (cadr ARGV) (slurp))))

(unless (and (table? document) (has (keys document) "orders"))
  (error "the document has no \"orders\""))

(def group-by (key-of items)
  "Returns an alist of each key and its items, in the order of their first appearance."
  (let ((groups . (table)))
    (iter (\ (item) (put groups (key-of item) (cons item (get groups (key-of item))))) items)
    (map (\ ((key . group)) (cons key (rev group))) (pairs groups))))

(def sum (numbers) (foldl + 0 numbers))

(def whole-number (item key)
  (let ((n . (get item key)))
    (if (and (num? n) (<= n (floor n)))
      (floor n)
      (error key " must be a whole number in " (json:text item)))))

(def order-cents (order)
  (sum (map (\ (item) (* (whole-number item "quantity") (whole-number item "cents")))
            (get order "items"))))

# An empty list is NIL, which is written as null. The one that was read from [] is written as [].
(def array (items) (<|> items (json:parse "[]")))

(def summarise ((customer . orders))
  (let ((unpaid . (filter (\ (order) (not (get order "paid"))) orders)))
    (table (list (cons "customer" customer)
                 (cons "orders" (len orders))
                 (cons "cents" (sum (map order-cents orders)))
                 (cons "unpaid" (array (map (\ (order) (get order "id")) unpaid)))))))

(def spent-more? (a b) (> (get a "cents") (get b "cents")))

# With its last argument left out, each step is a function of the step before.
(|> (get document "orders")
    (group-by (\ (order) (get order "customer")))
    (map summarise)
    (sort spent-more?)
    array
    (\ (summaries) (prinl (json:text summaries 2))))
