(load "iterators.l" '(logic =) '(std car cdr def if let nil?))

(def assoc (key alist)
  (if (nil? alist)
    NIL
    (let ((((k . v) . others) . alist))
      (if (= k key) v (assoc key others)))))

(def cadr (lst) (car (cdr lst)))
