# Control structures written in the language, which eval their operands, in a hot loop.
(def repeat (n . body)
  (while (> n 0)
    (iter eval body)
    (<- 'n (- n 1))))

(def either (test . forms)
  (eval (if test (car forms) (cadr forms))))

(let ((i . 0) (sum . 0))
  (repeat 4000000
    (<- 'i (+ i 1))
    (either (= (% i 3) 0)
      (<- 'sum (% (+ sum i) 1000003))
      (<- 'sum (+ sum 1))))
  (prinl sum))
