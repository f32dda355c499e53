# Symbolic rewriting with match and patterns: derivatives, simplified.
(def derive (e)
  (match e
    (x . 1)
    ((+ _ _) . (let (((_ a b) . e)) (list '+ (derive a) (derive b))))
    ((* _ _) . (let (((_ a b) . e))
                 (list '+ (list '* a (derive b)) (list '* (derive a) b))))
    (_ . 0)))

(def reduce (e)
  (match e
    ((+ 0 _) . (caddr e))
    ((+ _ 0) . (cadr e))
    ((* 0 _) . 0)
    ((* _ 0) . 0)
    ((* 1 _) . (caddr e))
    ((* _ 1) . (cadr e))
    (_ . e)))

(def simplify (e)
  (if (atm? e)
    e
    (let (((op a b) . e)) (reduce (list op (simplify a) (simplify b))))))

(def size (e)
  (cond e
    (atm? . 1)
    (_ . (+ 1 (size (cadr e)) (size (caddr e))))))

(def polynomial (n)
  (if (= n 0) 1 (list '+ n (list '* 'x (polynomial (- n 1))))))

(def go (i sum)
  (if (= i 0)
    sum
    (go (- i 1) (+ sum (size (simplify (derive (derive (polynomial (+ 6 (% i 5)))))))))))

(prinl (go 2500 0))
