#!/usr/bin/env mnml
# A ledger in the style of programs for the C interpreter. It needs --compat, and lib/ in MNML_SCRIPT_PATH.

# There is no plugins.l, and load goes on without it.
(load "@lib/test.l" "src/report.l" "src/query.l" "src/plugins.l" "src/journal.l" 'io 'std)

(setq march (journal:read "data/march.txt"))

# Input is this file, so the form after a read is data.
(setq saved-queries (read))
((large? . "amount > 499.99")
 (meals? . "to = food | from = food")
 (early-cash? . "day < 10 & (from = wallet | to = wallet) & ! amount > 50.00"))

# One ) too many, as old programs have.
(iter (\ ((name . text)) (query:define name text)) saved-queries))

(def days (wanted) (map 'entry:day (query:select wanted march)))

(def count-down (n) (if (= n 0) origin (count-down (- n 1))))

(report:print march)

(test:run
  "ledger"
  ("the program's own library is loaded often" . (assert:predicate '(< 10) own-loads))
  ("and is the one that runs"
   . (let ((before . own-steps))
       (foldl + 0 '(1 2 3))
       (assert:equal 4 (- own-steps before))))
  ("its append takes two lists only" . (assert:equal NIL (append "a" "b" "c")))
  ("records"
   . (prog (record 'point x y)
           (assert:equal '(point 3 4) (make-point 3 4))
           (assert:equal 4 (point:y (make-point 3 4)))
           (assert:predicate 'point? (make-point 0 0))
           (assert:equal NIL (entry? (make-point 0 0)))))
  ("constructors curry" . (assert:equal '((point 1 2) (point 1 3)) (map (make-point 1) '(2 3))))
  ("money"
   . (|> T
         (and (assert:equal '(1205 -50 700) (map 'money:read '("12.05" "-0.50" "7"))))
         (and (assert:equal '("12.05" "-0.50" "7.00") (map money:show '(1205 -50 700))))))
  ("the journal"
   . (prog (assert:equal 8 (len march))
           (assert:equal '(entry 1 employer bank 250000 "salary for March") (car march))))
  ("a journal that is not there" . (assert:equal NIL (journal:read "data/april.txt")))
  ("tokens" . (assert:equal '("!" "(" "day" "<" "3" ")") (query:tokens "!(day<3 )")))
  ("& binds tighter than |"
   . (assert:equal '(or (= (entry:day entry) 1) (and (> (entry:day entry) 2) (= (entry:to entry) 'rent)))
                   (query:parse "day = 1 | day > 2 & to = rent")))
  ("saved queries"
   . (assert:equal '((1 2 28) (5 9 15) (5)) (map days '(large? meals? early-cash?))))
  ("a quoted lambda sees the caller's names"
   . (let ((limit . 2000))
       (assert:equal '(5 15) (days '(\ (entry) (< (entry:amount entry) limit))))))
  ("the books balance" . (assert:equal 0 (foldl + 0 (map cdr (report:balances march)))))
  ("turnover" . (assert:equal 412239 (report:total march)))
  ("the checksum wraps" . (assert:equal -5199805529342371442 (report:checksum "ledger")))
  ("a long loop keeps its caller"
   . (let ((origin . 'here)) (assert:equal 'here (count-down 50000)))))
