#!/usr/bin/env mnml
# Reshapes JSON: a list of orders becomes one summary for each customer.
#
#   mnml examples/reshape.l examples/data/orders.json

# Without a file name, in takes standard input.
(setq document (json:parse (in (cadr ARGV) (slurp))))

(unless (and (table? document) (has (keys document) "orders"))
  (error "the document has no \"orders\""))

(def whole-number (item key)
  (let ((n . (get item key)))
    (if (and (num? n) (<= n (floor n)))
      (floor n)
      (error key " must be a whole number in " (json:text item)))))

(def item-cents (item) (* (whole-number item "quantity") (whole-number item "cents")))

(def customer-of (order)
  (let ((name . (get order "customer")))
    (if (and name (str? name))
      (text:normalize 'nfc (trim name))
      (error "order " (get order "id") " has no customer"))))

(def summarise ((customer . orders))
  (table:of "customer" customer
            "orders" (len orders)
            "cents" (|> orders (seq:flat-map (seq:dig '("items"))) (map item-cents) seq:sum)
            "unpaid" (|> orders (filter (\ (order) (not (get order "paid")))) (map (seq:dig '("id"))))))

# With its last argument left out, each step is a function of the step before.
(|> (get document "orders")
    (seq:group-by customer-of)
    (map summarise)
    (seq:sort-by (\ (summary) (neg (get summary "cents"))))
    (\ (summaries) (prinl (json:text summaries 2))))
