# Dynamic programming: the lines that two versions of a file have in common, and the best places to break a paragraph.
(load 'control)

(def make-version (count skip)
  (vec:of (collect ((i . (filter (\ (i) (<> (% i skip) 0)) (range 0 count))))
            (append "line " (ntoa (% (* i i) 211))))))

(def common-lengths (old new)
  (let ((lengths . (vec:of (collect ((_ . (range 0 (+ (len old) 1)))) (vec:make (+ (len new) 1) 0)))))
    (for ((i . (range 0 (len old))))
      (let ((above . (get lengths i)) (row . (get lengths (+ i 1))) (line . (get old i)))
        (for ((j . (range 0 (len new))))
          (put row (+ j 1)
               (if (= line (get new j))
                 (+ (get above j) 1)
                 (max (get above (+ j 1)) (get row j)))))))
    lengths))

(def changes (old new)
  (let ((lengths . (common-lengths old new)) (i . (len old)) (j . (len new)) (script . NIL))
    (while (or (> i 0) (> j 0))
      (ifs (and (> i 0) (> j 0) (= (get old (- i 1)) (get new (- j 1))))
           (prog (<- 'i (- i 1)) (<- 'j (- j 1)))
           (and (> j 0) (or (= i 0) (>= (get (get lengths i) (- j 1)) (get (get lengths (- i 1)) j))))
           (prog (<- 'j (- j 1)) (<- 'script (cons (append "+" (get new j)) script)))
           (prog (<- 'i (- i 1)) (<- 'script (cons (append "-" (get old i)) script)))))
    script))

# The least sum of the squares of the space that is left on each line.
(def raggedness (widths limit)
  (let ((known . (table))
        (from . (\ (start)
                  (ifs (= start (len widths)) 0
                       (get known start) (get known start)
                       (let ((best . 1000000000) (end . start) (used . (get widths start)))
                         (while (and (< end (len widths)) (<= used limit))
                           (<- 'end (+ end 1))
                           (<- 'best (min best (+ (* (- limit used) (- limit used)) (from end))))
                           (<- 'used (+ used 1 (get widths end 0))))
                         (put known start best)
                         best)))))
    (from 0)))

(let ((script . (changes (make-version 1700 7) (make-version 1700 11)))
      (widths . (vec:of (collect ((i . (range 0 150))) (+ 2 (% (* i i) 11))))))
  (prinl (len script) " " (len (join script "\n")) " "
         (seq:sum (collect ((limit . (range 40 240))) (raggedness widths limit)))))
