#!/usr/bin/env mnml
# Adds up a CSV file of sales by region. The file may be of any size, and saved by any spreadsheet.
#
#   mnml examples/sales-report.l examples/data/sales.csv

(load 'control)

(setq options
  (args:options '("Adds up the column amount by the column region."
                  ("--sep" text "The separator, if it is not found." NIL)
                  ("--skip" integer "How many lines stand above the header." NIL)
                  ("--encoding" text "Such as windows-1252, if it is not Unicode." NIL)
                  ("file" text "The sales; by default, standard input." NIL))))

(def plain (text)
  "Evens out what people type differently: case, accents, spaces, a period at the end."
  (re:replace "\.$" "" (join (text:words (upper (text:normalize 'nfkc text))) " ")))

# What is worked out once: the header's spelling of a column, and the plain form of a region.
(setq columns (table))
(setq regions (table))

(def cell (sale name)
  (unless (get columns name)
    (let ((found . (filter (\ (key) (= (plain key) (plain name))) (keys sale))))
      (unless (= 1 (len found))
        (error "one column must be named " name ", but the header has " (join (keys sale) ", ")))
      (put columns name (car found))))
  (get sale (get columns name)))

(def region-of (sale)
  (let ((typed . (cell sale "region")))
    (unless (get regions typed) (put regions typed (plain typed)))
    (get regions typed)))

(def reading (text point group)
  "Returns the number that TEXT spells with these marks for decimals and thousands, or NIL."
  (when (re:find (fmt "^[-+−]?(\d*[%s]?\d+(E.+)?|[1-9]\d{0,2}([ %s]\d{3})+([%s]\d+)?)$" point group point) text)
    (|> text (text:replace " " "") (text:replace group "") (text:replace point ".") text:number)))

(setq currencies (table))

(def formatted-amount (sale)
  (let ((text . (plain (cell sale "amount")))
        # Accountants write -5 as (5) or 5-.
        (digits . (|> text (re:replace " ?\p{Sc} ?" "") (re:replace "^\((.*)\)$|^(.*)-$" "-$1$2")))
        (readings . (seq:uniq (filter num? (list (reading digits "." ",") (reading digits "," "."))))))
    (for ((sign . (re:all "\p{Sc}" text))) (put currencies sign T))
    (ifs (> (len currencies) 1) (error "the amounts are in " (join (keys currencies) " and "))
         (nil? readings) (error "the amount is no number in " (json:text sale))
         (cdr readings) (error text " could be " (join (map ntoa readings) " or ") "; give amounts two decimals")
         (car readings))))

(def amount-of (sale)
  (let ((text . (cell sale "amount")))
    (if (re:find "^-?\d+(?:[.,]\d\d?)?$" text) (num (text:replace "," "." text)) (formatted-amount sale))))

# Each region has a total, (SALES . AMOUNT).
(setq totals (table))

(def add-totals ((sales . sum) (more-sales . more)) (cons (+ sales more-sales) (+ sum more)))

(def total? (label) (has '("TOTAL" "GRAND TOTAL") label))

(def add-sale (sale)
  (let ((region . (region-of sale)))
    (ifs (and region (not (total? region))) (table:update totals region '(0 . 0) (add-totals (cons 1 (amount-of sale))))
         (any? total? (map plain (table:values sale))) (out 2 (prinl "a row of totals is left out"))
         (error "there is no region in " (json:text sale)))))

(let ((file . (get options 'file)))
  (catch (\ ((_ . message)) (out 2 (prinl message)) (quit 1))
    (in file (csv:each add-sale (del options 'file)))))

(when (= 0 (len totals)) (out 2 (prinl "there are no sales")))

(setq width (apply max (cons 6 (map len (keys totals)))))

(def print-row ((region sales . sum)) (prinl (fmt "%-*s %6d %12.2f" width region sales sum)))

(prinl (fmt "%-*s %6s %12s" width "region" "sales" "amount"))
(iter print-row (seq:sort-by (\ (row) (neg (cddr row))) totals))
(print-row (cons "(all)" (foldl add-totals '(0 . 0) (table:values totals))))
