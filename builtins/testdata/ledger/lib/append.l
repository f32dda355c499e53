(load "@lib/iterators.l" '(std cons def eval \))

(def append (front back)
  "Only two lists, unlike the built-in append."
  (foldr cons front back))

# The forms are evaluated on this function's own stack, hence the odd names.
(def $+ %forms
  (foldr (\ (%form %acc) (append (eval %form) %acc)) %forms NIL))
